/* A case in plain structures: all that can be known and checked without a mesh. */
#ifndef SF_INPUT_SPEC_H
#define SF_INPUT_SPEC_H

#include "slipfem/case.h"
#include "slipfem/measurements.h"

#include "input/phase.h"
#include "input/schema.h"
#include "input/yaml_file.h"

typedef enum { SF_BOX, SF_CYLINDER, SF_ANNULUS, SF_BLOCK, SF_PILLAR, SF_DISC } sf_shape;

/* Of the polygon at the centre of the last three. A hexagon favours no pile-up of two, three or four hills.
 */
static inline int sf_polygon_sides(sf_shape shape) {
  return shape == SF_BLOCK ? 6 : 4;
}

typedef struct {
  sf_place place, element_place;
  sf_shape shape;
  bool is_point;          /* then the rest describes a unit cube */
  double low[3], high[3]; /* x, y, z for a box; otherwise radius, turns, z */
  int divisions[3];
  const sf_element_type *element; /* NULL if a file keeps its own */
  const char *file;               /* if not NULL, it stands for the shape */
  double scale;
  double thickness;                      /* of the layer on a plane mesh, or 0 */
  const struct sf_mesh_options *options; /* of a file */
  bool is_periodic, names_element;
  sf_place periodic_place;
  double core_radius, core_depth; /* of a block, under a pillar, or of a disc's polygon, where it may be 0 */
  double growth;                  /* from one shell to the next */
  double top_radius;              /* of a pillar */
  bool is_quarter;                /* of a disc */
} sf_mesh_spec;

typedef struct {
  const char *name;
  sf_material material; /* not prepared, but known to prepare */
} sf_material_spec;

typedef struct {
  sf_grain grain;
  double x[3];
} sf_seed;

typedef enum {
  SF_ONE_GRAIN,
  SF_VORONOI_GRAINS,
  SF_TABLED_GRAINS,   /* seeds with positions */
  SF_NUMBERED_GRAINS, /* seeds without: orientations for the mesh file's grain numbers */
  SF_MESH_GRAINS,     /* as the mesh file orients them */
  SF_AGGREGATE        /* one grain with a texture */
} sf_grain_source;

typedef enum {
  SF_ELEMENTS_NAMED,
  SF_ELEMENTS_IN_BOX,
  SF_ELEMENTS_IN_SPHERE,
  SF_ELEMENTS_OF_GRAINS
} sf_element_selection_kind;

typedef struct {
  sf_place place;
  sf_element_selection_kind kind;
  const char *name;
  double low[3], high[3];
  double centre[3], radius;
  int grain_count, *grains; /* their numbers */
} sf_element_selection;

typedef struct {
  sf_place place;
  int material;
  sf_element_selection elements;
  sf_grain_source source;
  sf_matrix orientation; /* SF_ONE_GRAIN */
  int grain_count;
  unsigned long long random_seed;      /* SF_VORONOI_GRAINS, and a random texture */
  sf_texture texture;                  /* SF_AGGREGATE; a random one has only its count */
  sf_seed *seeds;                      /* SF_TABLED_GRAINS and SF_NUMBERED_GRAINS */
  int first_reader;                    /* the first region with the same file of grains, or else this one */
  const struct sf_tessellation *cells; /* NULL, or the shapes of the SF_TABLED_GRAINS */
  bool is_damask;                      /* the seeds are numbered by their place in the list, from 0 */
  const sf_file_phase **phases;        /* NULL, or of each seed: its phase or NULL */
  const struct sf_design *design;      /* NULL, unless random grains or orientations must match something */
} sf_region_spec;

typedef enum { SF_NODES_NAMED, SF_NODES_NEAREST, SF_NODES_WITHIN } sf_selection_kind;

typedef struct {
  sf_place place;
  sf_selection_kind kind;
  const char *name;
  double at[3];
  double low[3], high[3]; /* a plane is a box that is flat one way and infinite the others */
} sf_selection;

typedef enum { SF_UX, SF_UY, SF_UZ, SF_RADIAL, SF_HOOP, SF_DIRECTION_COUNT } sf_direction;

typedef struct {
  sf_place place;
  sf_selection nodes;
  bool given[SF_DIRECTION_COUNT], has_gradient;
  double value[SF_DIRECTION_COUNT];
  sf_matrix gradient;
  bool has_force, needs_faces;            /* the second for a traction or a pressure */
  double force[3], traction[3], pressure; /* 0 unless given */
  bool has_velocity_gradient, rotates, is_axially_free;
  sf_matrix velocity_gradient;
  double axis[3], through[3], angle; /* a unit vector, a point, and radians */
  bool planar[3];
} sf_condition;

static inline bool sf_is_load(const sf_condition *condition) {
  return condition->has_force || condition->needs_faces;
}

typedef struct {
  int count;
  sf_condition *conditions;
} sf_boundary_spec;

/* Each component is in `motion` or in `stress`, and 0 in the other; as in sf_stress_control. */
typedef struct {
  sf_place place;
  bool is_rate; /* `motion` is L rather than F */
  bool is_stress[3][3];
  sf_matrix motion, stress;
  bool is_cauchy, is_turned;
  int driver;
  sf_matrix axes;
} sf_average_spec;

typedef struct {
  sf_place place;
  double duration;
  int increments;
  bool is_automatic;
  sf_boundary_spec boundary;
  sf_average_spec average; /* for a point or a periodic cell */
  sf_history history;
  const sf_node *until;         /* or NULL */
  double temperature;           /* at its end, or 0 */
  struct sf_tool_motion *tools; /* one for each of the case's */
} sf_step_spec;

typedef struct {
  const char *name;
  sf_selection nodes;
} sf_probe_spec;

struct sf_case {
  sf_arena arena;
  sf_yaml_file file;
  struct sf_node *root;
  const char *name, *title;
  sf_isa isa;
  bool small_strain;
  double temperature; /* at the start, or 0 */
  sf_mesh_spec mesh;
  int material_count, region_count;
  sf_material_spec *materials;
  sf_region_spec *regions;
  sf_boundary_spec boundary;
  int tool_count;
  struct sf_tool_spec *tools;
  int step_count, sequence_length, increment_count;
  sf_step_spec *steps; /* as written */
  int *sequence;       /* indices into steps, with repeats unrolled */
  sf_solver_settings solver;
  int probe_count, fields_every, orientations_every, grains_every;
  bool frames_follow_steps; /* `fields_every` then counts within each step */
  bool slip_systems, without_orientations, without_textures;
  unsigned omitted_arrays;
  int variable_count;
  const char **variables; /* as the materials spell them, each once */
  sf_probe_spec *probes;
  sf_measurements measurements;
  int measured_count;
  struct sf_measured_curve *measured; /* for the report */
  int notice_count;
  const char **notices; /* each "file:line: text" */
};

/* For a list of notices that no other function has filled. A NULL text means no memory. */
sf_status sf_append_notice(sf_arena *arena, const char ***notices, int *count, const char *text,
                           sf_error *error);
/* Adds "file:line: text" to the case's notices. A NULL text, as from sf_format, means no memory. */
sf_status sf_case_notice(const sf_reader *reader, sf_case *input, const sf_node *node, const char *text);
/* Adds a notice if the `count` sets of three Euler angles look like radians. */
sf_status sf_notice_radians(const sf_reader *reader, sf_case *input, sf_place place, double *const angles[3],
                            int count);
/* Adds a notice if the moduli and strengths of a valid material seem to be in different units. */
sf_status sf_notice_mixed_units(const sf_reader *reader, sf_case *input, const sf_node *material);

#endif
