/* A model is a case made concrete: every name resolved to nodes, elements and numbers. */
#ifndef SLIPFEM_MODEL_H
#define SLIPFEM_MODEL_H

#include "slipfem/grain.h"
#include "slipfem/material.h"
#include "slipfem/measurements.h"
#include "slipfem/mesh.h"

/* Linear constraints on one node: basis[k] · u = value[k] at the end of the step, for k < count. The rows of
 * `basis` are orthonormal; those from `count` on span the directions left free. */
typedef struct {
  int node, count;
  sf_matrix basis;
  double value[3];
  int moved, motion; /* the last `moved` of those rows have no value, but follow that motion of the step */
  int platen[3];     /* for each axis 0, or from 1 the platen that the row along it moves with */
} sf_support;

/* Nodes that some step turns. Their angle about the axis is followed through all the steps. */
typedef struct {
  sf_set nodes;
  double axis[3]; /* of length 1 */
} sf_grip;

/* Carries nodes on from where the step finds them: dx/ds = gradient (x - centre). */
typedef struct {
  sf_matrix gradient;
  double centre[3];
  int grip;     /* -1 if s is the time; otherwise s is that grip's angle */
  double angle; /* at the end of the step, in radians */
} sf_nodal_motion;

/* A force of fixed direction, at the end of the step. It grows linearly from what the node carried before. */
typedef struct {
  int node;
  double force[3];
} sf_nodal_load;

/* A pressure that pushes into an outer face and follows it. */
typedef struct {
  int element, face;
  double pressure;
} sf_face_pressure;

/* Those on the same face add up. A tied mesh has none, and in small strain they are nodal loads. */
typedef struct {
  int count;
  sf_face_pressure *faces;
} sf_pressures;

/* A tied mesh has three more nodes, numbered after its own, for supports and loads to act on. Cell node j
 * moves by cell_size times column j of H = mean F - I, and carries cell_volume / cell_size times that of mean
 * P.
 */
enum { SF_CELL_NODES = 3 };

/* Mean stresses of a tied mesh that are no dead loads on single unknowns. All of the cell nodes are then
 * supported, and the components of F that `is_stress` marks move until their stresses are met. */
typedef struct {
  sf_matrix axes; /* columns in the sample's axes; the rest is in these */
  bool is_stress[3][3];
  bool is_cauchy;   /* rather than first Piola */
  int driver;       /* -1, or the component 3 i + j of which `stress` gives multiples */
  sf_matrix stress; /* at the end of the step */
} sf_stress_control;

/* The factor by which conditions have gone from their start to their values. All zeros are a ramp. */
typedef struct {
  double cycles;               /* of a sine */
  int count;                   /* or the rows of a table, */
  double *fractions, *factors; /* whose fractions of the step rise from 0 to 1 */
} sf_history;

/* A value on which a step ends. */
typedef struct {
  const char *name;
  int probe, column; /* of average.csv if the probe is -1; the column -1 is the time */
  double value;
} sf_limit;

enum { SF_MOST_LIMITS = 8 };

typedef struct {
  double duration;
  int increments;    /* equal ones */
  bool is_automatic; /* each of those is divided further, as the accuracy needs */
  int support_count;
  sf_support *supports; /* ascending by node, at most one for each; none on a node tied to another */
  int load_count;
  sf_nodal_load *loads;
  sf_pressures pressures_before, pressures; /* at the start of the step, and at its end */
  bool has_velocity_gradient; /* the supports of the cell nodes follow it, rather than their values */
  sf_matrix velocity_gradient;
  const sf_stress_control *stress_control; /* or NULL */
  sf_history history;
  int limit_count;
  sf_limit *limits;
  int motion_count;
  sf_nodal_motion *motions;
  int platen_count;                   /* sets of nodes that share one unknown displacement along an axis */
  double temperature;                 /* at its end, if the model has one; 0 keeps that of the step before */
  const struct sf_tool_motion *tools; /* one for each of the model's */
  bool is_held_by_contact;            /* the supports leave some piece free */
} sf_step;

typedef enum { SF_PENALTY, SF_ELIMINATION } sf_constraint_method;
typedef enum {
  SF_LINEAR_AUTO,
  SF_LINEAR_UMFPACK,
  SF_LINEAR_CHOLMOD,
  SF_LINEAR_ITERATIVE,
  SF_LINEAR_FFT
} sf_linear_method;
typedef enum { SF_NEWTON_AUTO, SF_NEWTON_PLAIN } sf_newton_method;

typedef struct {
  sf_constraint_method constraints;
  sf_linear_method linear;
  sf_newton_method newton;
  double tolerance; /* residual norm over reaction norm */
  double accuracy;  /* of the stress, in automatic steps */
} sf_solver_settings;

/* A variable over all the materials. Those that lack it, or some of its components, have zeros. */
typedef struct {
  const sf_variable *declared; /* by the first material that has it */
  int count;                   /* the most components that any has */
  bool per_system;
  sf_strain_part strain; /* for one of sf_strain_variables, which no material declares */
} sf_output_variable;

typedef struct {
  int probe_count;
  sf_set *probes;         /* of nodes */
  int fields_every;       /* increments between frames, at least 1 */
  int orientations_every; /* 0: only at the start and the end */
  int grains_every;       /* likewise */
  bool slip_systems;      /* slip, or another variable, is written for each system */
  int frame_count;
  int *frame_increments; /* NULL, or the increments that have a frame, in place of `fields_every` */
  int variable_count;
  sf_output_variable *variables; /* written beside the standard arrays and columns */
  unsigned omitted_arrays;       /* bit k leaves the standard array k out of the frames */
  bool compact;                  /* the frames are images of the grid */
  bool without_orientations, without_textures;
  sf_measurements measurements;
} sf_output_settings;

/* Whether a frame is due after so many of the steps' equal increments; never if that is negative. */
bool sf_has_frame(const sf_output_settings *output, int equal_count);

typedef struct sf_model {
  sf_arena arena;
  const char *title; /* the case's, else its name */
  sf_isa isa;
  bool small_strain;
  sf_mesh mesh;
  bool is_point; /* the mesh is a unit cube that stands for one material point */
  /* NULL, or for each node the one that it is tied to, which is its own image:
   * u = u[image] + H (X - X[image]). */
  int *image;
  double cell_size, cell_volume; /* the volume includes any holes */
  int material_count;
  sf_material *materials; /* prepared */
  const char **material_names;
  int grain_count;
  sf_grain *grains;      /* a region with one orientation, or none, is one grain */
  int *element_material; /* index into materials */
  int *element_grain;    /* index into grains */
  int step_count;
  sf_step *steps; /* in the order that they run; repeated steps share their arrays */
  sf_solver_settings solver;
  sf_output_settings output;
  int notice_count;
  const char **notices; /* things that the user should know, each "file:line: text" */
  struct sf_part *part; /* NULL, unless several processes share the work */
  struct sf_grid *grid; /* NULL, unless the mesh is one of voxels */
  int *grain_material;  /* index into materials */
  int grip_count;
  sf_grip *grips;
  double temperature; /* at the start, in kelvin; 0 if the case has none */
  int tool_count;
  struct sf_tool *tools;
} sf_model;

/* The crystals at each point of a grain. */
static inline int sf_grain_member_count(const sf_grain *grain) {
  return grain->texture ? grain->texture->count : 1;
}

/* Its count is 0 unless the variable is available in some material. */
sf_output_variable sf_model_variable(const sf_model *model, const char *name);

void sf_model_destroy(sf_model *model);

/* F after a time under the constant velocity gradient L, in the model's kinematics. */
sf_matrix sf_moved_gradient(const sf_model *model, sf_matrix F, sf_matrix L, double time);

#endif
