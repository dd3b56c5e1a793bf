/* Your own materials, flow laws and hardening laws, written for one point.
 *
 * A plug-in is a shared object that defines the table `slipfem_plugin`. It needs this header and no library:
 *
 *   cc -O2 -shared -fPIC $(pkg-config --cflags slipfem) mine.c -o mine.so -lm
 *   slipfem check case.yaml --plugin mine.so --tangent
 *
 * Every function is called from several threads at once, and for trial states that are thrown away. It must
 * read only its arguments and write only its results. A result that is not finite fails the point, and the
 * increment is cut back. Members that you leave out are zero, and those marked optional may be. */
#ifndef SLIPFEM_PLUGIN_H
#define SLIPFEM_PLUGIN_H

#include <math.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Changes whenever a plug-in has to be compiled again. */
#define SLIPFEM_PLUGIN_VERSION 1

enum { SLIPFEM_PLUGIN_MAX_PARAMETERS = 12, SLIPFEM_PLUGIN_MAX_SYSTEMS = 48, SLIPFEM_PLUGIN_MAX_STATE = 1000 };

/* The `parameters` of a material, of a flow law and of any `check` have the point's temperature at this
 * index. Here and below, a temperature is in kelvin, and 0 in a case that has none. */
enum { SLIPFEM_PLUGIN_TEMPERATURE = SLIPFEM_PLUGIN_MAX_PARAMETERS };

/* Fills in a list and the count that follows it: .parameters = SLIPFEM_LIST(my_parameters) */
#define SLIPFEM_LIST(array) array, (int)(sizeof(array) / sizeof(array)[0])

/* A key of the case. Functions get the values in the order of the list. */
typedef struct {
  const char *key; /* letters, digits and underscores */
  const char *help;
  double low, high; /* the range; either end may be infinite, and two zeros allow any number */
  bool above_low;   /* `low` itself is excluded */
  bool below_high;  /* `high` itself is excluded */
  bool optional;    /* `fallback` stands in when the key is left out */
  double fallback;
} slipfem_plugin_parameter;

#define SLIPFEM_POSITIVE .low = 0, .high = INFINITY, .above_low = true
#define SLIPFEM_NOT_NEGATIVE .low = 0, .high = INFINITY

/* What a material and each kind of law begin with. */
typedef struct {
  const char *name; /* for `model` or `law` in a case: letters, digits, hyphens and underscores */
  const char *help;
  const slipfem_plugin_parameter *parameters;
  int parameter_count;
  /* Optional: what is wrong with values that are each within their range, or NULL if nothing is. */
  const char *(*check)(const double parameters[]);
} slipfem_plugin_about;

/* ---- A material ---- */

/* One increment of one point. Tensors are in the material's own axes, which its region's orientation sets. If
 * the case gives it an `expansion`, F is without that: F Fθ⁻¹. */
typedef struct {
  const double *parameters;
  const double *old_state;
  double old_F[3][3], F[3][3]; /* the deformation gradient at the start and at the end; det F > 0 */
  double dt;
  bool small_strain;                   /* then both are I + the strain, and symmetric */
  double old_temperature, temperature; /* at the start and at the end */
} slipfem_plugin_point;

typedef struct {
  double stress[3][3];        /* Cauchy's, all nine components; zero on entry */
  double *state;              /* a copy of the old state on entry */
  double tangent[3][3][3][3]; /* only with `gives_tangent`: d stress[i][j] / d F[k][l]; zero on entry */
} slipfem_plugin_response;

typedef enum { SLIPFEM_PLUGIN_DONE, SLIPFEM_PLUGIN_CUT_BACK } slipfem_plugin_outcome;

/* The values of a case's `analysis` that a material is written for. */
typedef enum {
  SLIPFEM_PLUGIN_FINITE_STRAIN,
  SLIPFEM_PLUGIN_SMALL_STRAIN,
  SLIPFEM_PLUGIN_EITHER_STRAIN
} slipfem_plugin_kinematics;

typedef struct {
  slipfem_plugin_about about;
  int state_size;
  /* Optional: the virgin state, which is zero on entry. */
  void (*init)(const double parameters[], double state[]);
  slipfem_plugin_outcome (*update)(const slipfem_plugin_point *point, slipfem_plugin_response *response);
  bool gives_tangent; /* otherwise it is found by differences, from twelve more updates */
  slipfem_plugin_kinematics kinematics;
} slipfem_plugin_material;

/* ---- A flow law ---- */

/* For one slip system, with the parameters of its family. `ratio` is |τ − χ|/τc, and at least 0. */
typedef struct {
  slipfem_plugin_about about;
  /* The size of the slip rate: 0 at a ratio of 0, continuous, and never falling. */
  double (*rate)(const double parameters[], double ratio);
  /* Optional: d rate / d ratio. */
  double (*derivative)(const double parameters[], double ratio);
  /* Optional: the ratio that gives a positive rate. */
  double (*inverse)(const double parameters[], double rate);
} slipfem_plugin_flow_law;

/* ---- A hardening law ---- */

typedef double slipfem_plugin_row[SLIPFEM_PLUGIN_MAX_SYSTEMS];

/* A law that lists both of these gets an interaction matrix, which a case may also give as `interaction`. */
#define SLIPFEM_COPLANAR                                                                                     \
  {                                                                                                          \
    "coplanar", "hardening of the other systems of a plane, over self hardening", SLIPFEM_NOT_NEGATIVE,      \
        .optional = true, .fallback = 1                                                                      \
  }
#define SLIPFEM_LATENT(usual)                                                                                \
  {                                                                                                          \
    "latent", "hardening of all other systems, over self hardening", SLIPFEM_NOT_NEGATIVE,                   \
        .optional = true, .fallback = (usual)                                                                \
  }

typedef struct {
  int count;                             /* of slip systems */
  const slipfem_plugin_row *parameters;  /* [p][g] is parameter p of system g */
  const slipfem_plugin_row *interaction; /* [g][j] is how much slip on j hardens g; by default all 1 */
} slipfem_plugin_crystal;

/* One increment of one point. Each array has a number for every system. */
typedef struct {
  const double *old_resistance; /* τc at the start */
  const double *resistance;     /* τc at the end, as now estimated */
  const double *slip;           /* |Δγ| */
  double old_total_slip;        /* Σ |γ| over all systems, at the start */
  const double *old_variables;  /* the law's own, at the start; NULL without `start` */
  double temperature, dt;       /* dt is 0 when slipfem only probes the law */
} slipfem_plugin_step;

typedef struct {
  slipfem_plugin_about about; /* without `start`, the first parameter is the initial resistance */
  /* The resistances at the end of the increment. slipfem iterates until they equal the estimate. */
  void (*harden)(const slipfem_plugin_crystal *crystal, const slipfem_plugin_step *step, double resistance[]);
  /* Optional: [g][j] is the derivative of that resistance[g] by step->resistance[j], and by step->slip[j].
   * Both are zero on entry. */
  void (*derivatives)(const slipfem_plugin_crystal *crystal, const slipfem_plugin_step *step,
                      slipfem_plugin_row by_resistance[], slipfem_plugin_row by_slip[]);
  /* Optional, as a pair, for a law that keeps one variable per system, such as a dislocation density: the
   * virgin values, and the variables after a converged increment. */
  void (*start)(const slipfem_plugin_crystal *crystal, double resistance[], double variables[]);
  void (*advance)(const slipfem_plugin_crystal *crystal, const slipfem_plugin_step *step, double variables[]);
} slipfem_plugin_hardening_law;

/* ---- The table ---- */

typedef struct {
  int version; /* SLIPFEM_PLUGIN_VERSION; it is the first member in every version */
  const slipfem_plugin_material *materials;
  int material_count;
  const slipfem_plugin_flow_law *flow_laws;
  int flow_law_count;
  const slipfem_plugin_hardening_law *hardening_laws;
  int hardening_law_count;
} slipfem_plugin_table;

/* The one symbol that a plug-in must define. */
extern __attribute__((visibility("default"))) const slipfem_plugin_table slipfem_plugin;

/* ---- Names for the state ---- */

enum { SLIPFEM_PLUGIN_MAX_VARIABLES = 32 }; /* of one material */

/* A part of the state, which a case can ask for in `output.variables`. Those of a material follow each other
 * in the order of the list, and fill its `state_size`. A hardening law with `start` has one. */
typedef struct {
  const char *owner; /* the name of that material or law */
  const char *name;  /* letters, digits and underscores */
  const char *help;
  int count; /* of components; 1 for a hardening law, which has that for each system */
} slipfem_plugin_variable;

typedef struct {
  const slipfem_plugin_variable *variables;
  int variable_count;
} slipfem_plugin_variable_table;

/* Optional. Without names here, a material's state is called `state`, and a law's `hardening_state`. */
extern __attribute__((visibility("default"))) const slipfem_plugin_variable_table slipfem_plugin_variables;

#ifdef __cplusplus
}
#endif

#endif
