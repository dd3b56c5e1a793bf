/* slipfem's interface for other programs: run a case, or update material points. docs/embedding.md is its
 * manual. No function prints or exits.
 *
 * A tensor is nine doubles by rows, in sample axes: T[3 i + j] is T_ij. An array for several points holds one
 * point after the other. Units are those of the case, and angles are in degrees. */
#ifndef SLIPFEM_SLIPFEM_H
#define SLIPFEM_SLIPFEM_H

#ifdef __cplusplus
extern "C" {
#endif

/* That of the library, such as "0.1.0". */
const char *slipfem_version(void);

/* What a function that takes a message returns. */
enum {
  SLIPFEM_OK = 0,
  SLIPFEM_FAILED = 1,    /* the analysis, or a point, did not converge */
  SLIPFEM_BAD_INPUT = 2, /* an argument, the case, or a file that it names is wrong */
  SLIPFEM_SYSTEM = 3,    /* out of memory or disk, or another refusal by the system */
  SLIPFEM_STOPPED = 4    /* the callback asked for it */
};

/* Says what went wrong. After SLIPFEM_OK it is empty, or holds notices for the user, one to a line. Any
 * function takes NULL in its place. */
typedef struct {
  char text[4096];
} slipfem_message;

/* ---- Running a case ---- */

typedef struct slipfem_case slipfem_case;

/* Reads and checks a case, and builds its mesh. `overrides` lists "path.to.key=value", as --set takes them.
 * `plugins` lists files as --plugin takes them; their code is run. Each list ends with NULL, or is NULL.
 * After a failure, *result is NULL. */
int slipfem_case_open(const char *path, const char *const *overrides, const char *const *plugins,
                      slipfem_case **result, slipfem_message *message);

/* Safe on NULL. */
void slipfem_case_close(slipfem_case *input);

/* Not 0 if the case has `mesh: point`. */
int slipfem_case_is_point(const slipfem_case *input);

/* Parts of a results folder that can take longer to write than a small case takes to solve. */
enum {
  SLIPFEM_OMIT_REPORT = 1,      /* report.html, and the plots and tables that are drawn with it */
  SLIPFEM_OMIT_TEXTURES = 2,    /* texture/ */
  SLIPFEM_OMIT_INNER_FRAMES = 4 /* all frames but the first and the last */
};

/* Leaves a sum of those parts out of every later run. Call it before threads share the case. */
void slipfem_case_omit(slipfem_case *input, int parts);

/* One row of average.csv, reactions.csv and tools.csv, and the nodes. It and its arrays are valid only during
 * the callback. Later versions may add members at the end. */
typedef struct {
  int number;  /* 0 is the state at time 0 */
  int step;    /* from 0, in the order that they run */
  int partial; /* not 0 if the analysis is about to fail, and got only so far through this increment */
  int probe_count, node_count;
  double time;
  double progress;   /* from 0 to 1 */
  double F[9], P[9]; /* deformation gradient and first Piola stress: means over the reference volume */
  double cauchy[9];  /* mean over the current volume */
  double slip;       /* accumulated, summed over the systems; mean over the reference volume */
  const char *const *probe_names;
  const double *probes;        /* 7 for each: mean ux, uy, uz, total fx, fy, fz, and total radial force */
  const double *coordinates;   /* 3 for each node, in the reference configuration */
  const double *displacements; /* 3 for each node */
  const double *reactions;     /* 3 for each node: the force of supports and loads on the body */
  int element_count;
  const void *internal; /* for slipfem_increment_variable */
  int tool_count;
  const char *const *tool_names;
  const double *tools; /* 7 for each: ux, uy, uz, the force fx, fy, fz on the body, and the area of contact */
} slipfem_increment;

/* The variables of the case's materials, from index 0; NULL after the last. One that needs extra state, such
 * as "signed_slip", is there only if the case lists it in `output.variables`. */
const char *slipfem_case_variable_name(const slipfem_case *input, int index);

/* Its components, or -1 if there is none of that name. A material that has fewer gives zeros for the rest. */
int slipfem_case_variable_size(const slipfem_case *input, const char *name);

/* During the callback, works out a variable's means over the reference volume: of the whole body, and of each
 * element in the order of the frames. Either array may be NULL. */
int slipfem_increment_variable(const slipfem_increment *increment, const char *name, double *body,
                               double *elements, slipfem_message *message);

/* During the callback, works out a standard array of the frames, such as "cauchy_stress", to a frame's
 * precision. `shape` gets its rows, one for each element or node, and its columns. With NULL for `values`,
 * only the shape is given. */
int slipfem_increment_field(const slipfem_increment *increment, const char *name, int shape[2],
                            double *values, slipfem_message *message);

/* Returns 0 to go on, and anything else to stop. It runs on the thread that started the run. */
typedef int slipfem_callback(void *context, const slipfem_increment *increment);

/* Solves the case from time 0, on at least one thread. `folder` gets the results, unless it is NULL.
 * `callback` sees time 0 and each converged increment, unless it is NULL. */
int slipfem_case_run(const slipfem_case *input, const char *folder, int threads, slipfem_callback *callback,
                     void *context, slipfem_message *message);

/* ---- Updating material points ---- */

/* Constant once it is made, so any number of threads may use it at once. The caller keeps the states. */
typedef struct slipfem_material slipfem_material;

/* The material `name` of a case, with the kinematics of that case. NULL names the only one. The lists are
 * those of slipfem_case_open. */
int slipfem_material_open(const char *path, const char *const *overrides, const char *const *plugins,
                          const char *name, slipfem_material **result, slipfem_message *message);

/* A material from its keys as YAML text, such as "{preset: copper, model: kba}". It is for finite strain if
 * `small_strain` is 0. */
int slipfem_material_parse(const char *text, int small_strain, const char *const *plugins,
                           slipfem_material **result, slipfem_message *message);

/* The same, with the initial temperature in kelvin that a case has at its top; 0 for none. */
int slipfem_material_parse_at(const char *text, int small_strain, double temperature,
                              const char *const *plugins, slipfem_material **result,
                              slipfem_message *message);

/* Safe on NULL. */
void slipfem_material_close(slipfem_material *material);

/* Makes an output available that needs extra state, such as "signed_slip"; a case's `output.variables` does
 * the same. As this may change the material and its state size, call it before any other use. */
int slipfem_material_request(slipfem_material *material, const char *name, slipfem_message *message);

/* The doubles in the state of one point. */
int slipfem_material_state_size(const slipfem_material *material);

/* Slip system `index`, or twin if `is_twin` is not 0, in the order of the variables: its unit vectors in
 * crystal axes, and a twin's shear (0 for slip). Any output may be NULL. Returns its family, from 0, or -1
 * after the last. */
int slipfem_material_system(const slipfem_material *material, int is_twin, int index, double direction[3],
                            double normal[3], double *shear);

/* Writes the undeformed states of `count` points. `bunge` has three Euler angles for each; with NULL, the
 * crystal axes are the sample axes. */
int slipfem_material_init(const slipfem_material *material, int count, const double *bunge, double *states,
                          slipfem_message *message);

enum {
  SLIPFEM_POINT_OK = 0,
  SLIPFEM_POINT_INVERTED = 1,    /* F is not finite or, at finite strain, det F <= 0 */
  SLIPFEM_POINT_UNCONVERGED = 2, /* try a shorter increment */
  SLIPFEM_POINT_BEYOND_TABLE = 3 /* too hot or too cold for a table of the material */
};

/* Takes `count` points through one increment of duration dt > 0, from `states` to the total deformation
 * gradients `F`. Any output may be NULL, and `new_states` may be `states` itself. For each point:
 *
 *   cauchy     9   σ = P Fᵀ / det F
 *   piola      9   P, the first Piola stress: force per reference area
 *   tangents  81   [27 i + 9 j + 3 k + l] is ∂P_ij/∂F_kl, exactly, with the old state and dt held fixed
 *   statuses   1   SLIPFEM_POINT_...
 *
 * In small strain, F is I + grad u, both stresses are σ, and the tangent is ∂σ_ij/∂ε_kl.
 *
 * If a point fails, the result is SLIPFEM_FAILED. That point keeps its old state, and its stresses and
 * tangent are zeros; the other points are updated all the same. */
int slipfem_material_update(const slipfem_material *material, int count, double dt, const double *F,
                            const double *states, double *new_states, double *cauchy, double *piola,
                            double *tangents, int *statuses, slipfem_message *message);

/* The same, with the temperature that is prescribed for each point at the end, in kelvin. A point adds its
 * own `heating` to that. With NULL, as above, the prescribed temperatures stay as they were. */
int slipfem_material_update_at(const slipfem_material *material, int count, double dt, const double *F,
                               const double *temperatures, const double *states, double *new_states,
                               double *cauchy, double *piola, double *tangents, int *statuses,
                               slipfem_message *message);

/* For a material with `reorientation`, call this on the new states of each increment that you accept: it
 * turns the lattices that have passed the threshold, in place. Other materials stay as they are. Unless A2 is
 * 0, give all the material's points at once, with their reference `volumes`, or NULL if those are equal. */
int slipfem_material_reorient(const slipfem_material *material, int count, const double *volumes,
                              double *states, slipfem_message *message);

/* The outputs that are available, from index 0; NULL after the last. They are "bunge", "rotation", "Fe", and
 * the variables of the model and its laws, which `slipfem list` shows. */
const char *slipfem_material_output_name(const slipfem_material *material, int index);

/* The doubles that one point has of an output, or -1 if there is none of that name. A material that is no
 * crystal answers to a crystal's names too, with zeros and no slip systems. */
int slipfem_material_output_size(const slipfem_material *material, const char *name);

/* Works out that output for `count` points, from their states and the F that led to those. */
int slipfem_material_output(const slipfem_material *material, const char *name, int count, const double *F,
                            const double *states, double *values, slipfem_message *message);

#ifdef __cplusplus
}
#endif

#endif
