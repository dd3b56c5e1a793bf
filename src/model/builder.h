/* The stages that turn a case into a model. */
#ifndef SF_MODEL_BUILDER_H
#define SF_MODEL_BUILDER_H

#include "input/mesh/builder.h"
#include "input/spec.h"
#include "model/implicit.h"
#include "model/nearest.h"
#include "text/phrase.h"

typedef struct {
  double low[3], high[3];
  double tolerance; /* positions closer than this count as the same */
} sf_extent;

/* Sets of elements that are joined by nodes. */
typedef struct {
  int count;
  int *of_node; /* NULL for an implicit mesh */
} sf_pieces;

/* What keeps many selections of nodes from each going through the whole mesh. Made when it is needed. */
typedef struct {
  int searches;          /* by position, so far */
  sf_seed_tree tree;     /* of the nodes */
  int *found;            /* room for every node */
  bool *marked;          /* of each node; all false between selections */
  double *longest_edges; /* of the elements at each node */
} sf_node_finder;

typedef struct {
  const sf_case *input;
  sf_model *model;
  sf_arena scratch; /* freed once the model is built */
  sf_extent extent; /* of the mesh, or once it is tied, of its periodic cell */
  sf_extent bounds; /* of the mesh, which reaches beyond its cell unless its sides are flat */
  double *volumes;  /* of the elements; NULL for an implicit mesh */
  sf_pieces pieces;
  struct sf_linkage *linkage;       /* NULL where there can be no mechanism */
  unsigned char *outer_faces;       /* as sf_mesh_outer_faces gives them; NULL until a load needs them */
  sf_mesh_extras file;              /* all zero for a generated mesh */
  sf_index node_sets, element_sets; /* by name */
  sf_node_finder finder;
  double (*centroids)[3]; /* of the elements; NULL until some are picked by position */
  sf_error *error;
} sf_builder;

/* The text must belong to the model. */
sf_status sf_add_notice(sf_builder *builder, const char *text);
sf_status sf_notice(sf_builder *builder, sf_place place, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Nodes, elements and the shape's own sets, for a box, a cylinder or an annulus. */
sf_status sf_mesh_generate(const sf_mesh_spec *spec, sf_mesh *mesh, sf_error *error);
/* The same for a block, a pillar or a disc. */
sf_status sf_mesh_generate_graded(const sf_mesh_spec *spec, sf_arena *scratch, sf_mesh *mesh,
                                  sf_error *error);
/* For `element_count` elements of one type, all but the entries of the connectivity. */
sf_status sf_mesh_allocate_elements(sf_mesh *mesh, const sf_element_type *type, sf_error *error);
/* The direction at part/whole of a turn. Exact on the axes, and mirror images agree to the last bit. */
void sf_direction_at(long part, long whole, double direction[2]);

sf_status sf_import_mesh(sf_builder *builder);
/* Replaces a mesh of triangles and quadrilaterals by one layer of solids. */
sf_status sf_raise_layer(sf_builder *builder);
/* Renumbers and measures a file's elements if all are inside out, and then sets `unsound` to -1. */
sf_status sf_mend_mirrored(sf_builder *builder, int *unsound);
/* For voxels, which have at most three edges to a node, and no node sets. */
sf_status sf_add_midside_nodes(sf_builder *builder, const sf_element_type *type);

sf_extent sf_mesh_extent(const sf_mesh *mesh);
/* The shortest edge that is not collapsed, and the longest. */
void sf_mesh_edge_range(const sf_mesh *mesh, int element, double *shortest, double *longest);
/* Sets the mesh's volume, and each element's unless `volumes` is NULL. Returns the first element that is flat
 * or inverted at an integration point, or -1. */
int sf_mesh_measure(sf_mesh *mesh, double volumes[]);
/* One for each member. */
void sf_mesh_centroids(const sf_mesh *mesh, const sf_set *elements, double centroids[][3]);
/* The same in little memory. A batch starts as zero; false after the last. With a NULL mesh it only lists the
 * members. */
enum { SF_SET_BATCH = 256 };
typedef struct {
  int done, count, members[SF_SET_BATCH];
  double centroids[SF_SET_BATCH][3];
} sf_batch_of_set;
bool sf_next_centroids(const sf_mesh *mesh, const sf_set *elements, sf_batch_of_set *batch);
/* Marks the nodes of every face that belongs to one element only. */
sf_status sf_mesh_mark_boundary(const sf_mesh *mesh, bool marked[], sf_error *error);
sf_status sf_mesh_pieces(const sf_mesh *mesh, sf_arena *arena, sf_pieces *pieces, sf_error *error);
/* Numbers the sets of elements that are joined by faces. */
sf_status sf_mesh_bodies(const sf_mesh *mesh, int body_of_element[], int *count, sf_error *error);

/* The name must outlive the mesh. */
sf_status sf_mesh_add_node_set(sf_mesh *mesh, const char *name, const bool marked[], sf_error *error);
sf_status sf_mesh_add_element_set(sf_mesh *mesh, const char *name, const bool marked[], sf_error *error);
/* all, boundary and xmin to zmax. A file's own set keeps any of these names but `all`. */
sf_status sf_add_standard_sets(sf_builder *builder);
sf_status sf_find_element_set(const sf_builder *builder, const char *name, sf_place place, sf_set *set);
/* The elements in a box or a sphere. Never empty. */
sf_status sf_select_inside(sf_builder *builder, const sf_element_selection *selection, sf_set *set);
/* Never empty. The members belong to the model. */
sf_status sf_select_nodes(sf_builder *builder, const sf_selection *selection, sf_set *set);
/* The first `count` nodes of finder.found, as a set of the model. */
sf_status sf_keep_found_nodes(sf_builder *builder, int count, sf_set *set);
/* As sf_select_nodes, for the two kinds of selection by position. */
sf_status sf_select_nearest(sf_builder *builder, const sf_selection *selection, sf_set *set);
sf_status sf_select_within(sf_builder *builder, const sf_selection *selection, sf_set *set);

/* The same for a given `random_seed` on every platform, and for any divisions of the shape. */
void sf_random_seeds(const sf_mesh_spec *shape, unsigned long long random_seed, int count, sf_seed seeds[]);
/* The same, uniformly over the volume of some elements. */
sf_status sf_random_seeds_within(sf_builder *builder, const sf_set *elements, unsigned long long random_seed,
                                 int count, sf_seed seeds[]);
/* Uniform over all rotations, and likewise the same on every platform. */
void sf_random_orientations(unsigned long long random_seed, int count, sf_matrix orientations[]);
sf_status sf_build_regions(sf_builder *builder);
/* Each gives a notice where a file's phase has another lattice than its material. */
sf_status sf_notice_mesh_phases(sf_builder *builder, const int region_of_element[]);
/* For the EBSD map that gives one of a region's materials its texture; `phase` may be NULL. */
sf_status sf_notice_map_phase(sf_builder *builder, const sf_file_phase *phase, const sf_region_spec *region,
                              int material);
/* For the seeds of a region that it uses. */
sf_status sf_notice_listed_phases(sf_builder *builder, const sf_region_spec *region, const int seeds[],
                                  int count);

/* Ties every node to the first. */
sf_status sf_tie_point(sf_builder *builder);
/* Ties the nodes that lie whole periods apart. Needs the extent and the pieces. */
sf_status sf_tie_periodic(sf_builder *builder);
/* The part of that for a mesh without flat sides. */
sf_status sf_tie_interlocking(sf_builder *builder);
/* As sf_seed_tree_nearest, with the seeds repeated in the neighbouring cells. */
int sf_nearest_periodic_seed(const sf_extent *cell, const sf_seed_tree *tree, const sf_seed seeds[],
                             const double x[3]);
/* The supports and loads of a step on a tied mesh. */
sf_status sf_build_average_step(sf_builder *builder, const sf_average_spec *average, sf_step *step);
/* Refuses a history that crushes the body, as far as that is known without solving. */
sf_status sf_check_average_path(const sf_builder *builder);

sf_status sf_build_tools(sf_builder *builder);
/* Makes `outer_faces`, unless it is there. */
sf_status sf_find_outer_faces(sf_builder *builder);
sf_status sf_build_steps(sf_builder *builder);
/* Refuses a step that leaves a table of a material in use, and gives the notices about temperatures. */
sf_status sf_check_temperatures(sf_builder *builder);
sf_status sf_plan_frames(sf_builder *builder);
sf_status sf_build_measurements(const sf_builder *builder);
/* Refuses a step that leaves some piece free to move as a rigid body, unless a tool may hold it. */
sf_status sf_check_rigid_motion(const sf_builder *builder, sf_step *step, sf_place place);
/* After the pieces and any ties. */
sf_status sf_build_linkage(sf_builder *builder);
/* Refuses a step that leaves some body free to move on the nodes, edges or ties that join it to the others.
 */
sf_status sf_check_mechanism(sf_builder *builder, const sf_step *step, sf_place place);

/* A boundary with the nodes of each condition. */
typedef struct {
  const sf_boundary_spec *spec;
  sf_set *nodes;
} sf_resolved_boundary;

/* The nodes of all the conditions that `applies` accepts. */
sf_status sf_nodes_under(const sf_builder *builder, const sf_resolved_boundary boundaries[], int count,
                         bool (*applies)(const sf_condition *condition), sf_arena *arena, sf_set *set);

/* Nodal loads and follower pressures. Those of the case's boundary and of the step's own add up. The step
 * must have its supports. */
sf_status sf_build_loads(sf_builder *builder, const sf_resolved_boundary boundaries[2], sf_step *step);

/* A step goes straight to its end, and so cuts across the arc of any turn. Each of these gives one notice,
 * for the largest turn, if that distorts the body. The model must have its steps. */
sf_status sf_notice_turning_conditions(sf_builder *builder,
                                       const sf_resolved_boundary boundaries[][2]); /* by step, as written */
sf_status sf_notice_turning_averages(sf_builder *builder);

#endif
