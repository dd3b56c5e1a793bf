/* What an energy, a class of moduli, a flow law, a hardening law, a back stress and an option each provide.
 * Every model shares them. */
#ifndef SF_MATERIALS_LAWS_H
#define SF_MATERIALS_LAWS_H

#include "materials/constants.h"

#define SF_ROW_COUNT(table) (int)(sizeof(table) / sizeof(table)[0])
/* A table with its length. One that is longer than a crystal has room for does not compile. */
// clang-format off
#define SF_PARAMETERS(table) table, SF_ROW_COUNT(table) + 0 * (int)sizeof(struct { \
  _Static_assert(SF_ROW_COUNT(table) <= SF_MAX_PARAMETERS, "too many parameters"); char unused; })
// clang-format on
#define SF_POSITIVE .low = 0, .high = INFINITY, .above_low = true
#define SF_NOT_NEGATIVE .low = 0, .high = INFINITY
#define SF_ANY .low = -INFINITY, .high = INFINITY

typedef struct {
  sf_real value, derivative;
} sf_sloped;

/* Checks one family's values against each other, and against the rest of the material. It is called for each
 * temperature of the material's tables. */
typedef sf_status sf_law_check(const sf_material *material, const sf_choice *choice, int family,
                               sf_error *error);

/* Adds the variables of the material's choice of that kind. Those that are stored follow each other in the
 * state, from the row that is returned. */
int sf_declare_variables(sf_material *material, sf_kind kind);
/* Gives an optional variable the next rows of the state. */
void sf_store_variable(sf_material *material, int index);

/* The first row of the variable with that index in the model's list; or in the list of another choice. */
SF_INLINE int sf_row(const sf_material *material, int index) {
  return material->variables[index].row;
}

SF_INLINE int sf_row_of(const sf_material *material, sf_kind kind, int index) {
  return sf_row(material, material->first_variable[kind] + index);
}

/* ---- A crystal's mechanisms: its slip systems, which shear both ways, and then its twins ---- */

enum {
  SF_MAX_MECHANISMS = SF_MAX_SYSTEMS + SF_MAX_TWINS,
  SF_MAX_ALL_FAMILIES = SF_MAX_FAMILIES + SF_MAX_TWIN_FAMILIES,
  SF_NO_PARAMETER = -1,
  SF_NO_PLANE = -1
};

typedef struct {
  int first, end; /* its mechanisms */
  int index;      /* among the families of slip, or of twins */
  sf_kind flow, hardening;
  double shear;             /* a twin's; 0 for slip */
  double sharpness, virgin; /* of the flow law, and the resistance, at the initial temperature */
} sf_family;

typedef struct sf_crystal {
  int count, slip_count;
  int family_count, slip_family_count;
  sf_family families[SF_MAX_ALL_FAMILIES];
  int family[SF_MAX_MECHANISMS];
  double schmid[SF_MAX_MECHANISMS][3][3]; /* s⊗m */
  double symmetric[SF_MAX_MECHANISMS][6]; /* N^s, Mandel */
  /* The planes that several slip systems share, and each system's. */
  int plane_count, plane[SF_MAX_SYSTEMS];
  int coplanar, latent;                               /* the hardening law's parameters of those names */
  double interaction[SF_MAX_SYSTEMS][SF_MAX_SYSTEMS]; /* how much slip on j hardens g, as [g][j], at first */
  double handedness[SF_MAX_SYSTEMS];                  /* see options/non_schmid.c */
  int variable_count; /* what the hardening law keeps beside the resistances: 0, or one per system */
  int hardening_row, back_stress_row; /* where the variables of those laws start in the state */
  double shear_modulus;               /* a typical one, to turn stresses into strains */
} sf_crystal;

// NOLINTBEGIN(bugprone-macro-parentheses): the first argument is a name to declare
#define SF_EACH_FAMILY(family, from, to)                                                                     \
  for (const sf_family *family = (from), *const family##_end = (to); (family) < family##_end; (family)++)
#define SF_EACH_SLIP_FAMILY(family, crystal)                                                                 \
  SF_EACH_FAMILY (family, (crystal)->families, (crystal)->families + (crystal)->slip_family_count)
#define SF_EACH_TWIN_FAMILY(family, crystal)                                                                 \
  SF_EACH_FAMILY (family, (crystal)->families + (crystal)->slip_family_count,                                \
                  (crystal)->families + (crystal)->family_count)
#define SF_EACH_MEMBER(g, family) for (int g = (family)->first; (g) < (family)->end; (g)++)
// NOLINTEND(bugprone-macro-parentheses)

SF_INLINE sf_real sf_family_sum(const sf_family *family, const sf_real values[]) {
  sf_real sum = sf_all(0);
  SF_EACH_MEMBER (g, family) sum += values[g];
  return sum;
}

/* ---- Elasticity ---- */

typedef struct {
  sf_descriptor descriptor;
  /* Voigt stiffnesses in the order (11, 22, 33, 12, 13, 23), upper triangle. */
  void (*fill)(const sf_choice *choice, double voigt[6][6]);
} sf_moduli_class;

/* Twice the energy of a strain with no symmetry of its own, after a rotation: a symmetry of the moduli keeps
 * it. */
double sf_probe_energy(const double moduli[6][6], sf_matrix rotation);

typedef struct {
  sf_descriptor descriptor;
  bool logarithmic; /* a function of logarithmic strain, rather than of Green-Lagrange strain */
  bool quadratic;
  bool isotropic_only;
  /* The first and second derivative of the energy by its own strain. */
  void (*respond)(const sf_constants *constants, const sf_mandel *strain, sf_mandel *stress, sf_map *tangent);
} sf_energy;

/* The `respond` of any quadratic energy. */
void sf_quadratic_response(const sf_constants *constants, const sf_mandel *strain, sf_mandel *stress,
                           sf_map *tangent);

/* ---- Flow ---- */

/* One family's flow law in one increment. */
typedef struct {
  const struct sf_flow_law *law;
  const sf_real *values;
  sf_real temperature;
  double dt, sharpness; /* the latter as last found, or 0 */
} sf_flow;

/* The slip |Δγ| of an increment, as a rising function of x: the ratio |τ − χ|/τc, or the overstress
 * |τ − χ| − τc. */
typedef struct sf_flow_law {
  sf_descriptor descriptor;
  bool inviscid; /* too sharp for latent hardening to be implicit: see slip/inviscid.c */
  bool of_overstress;

  /* |Δγ| and d|Δγ|/dx for `count` systems; and the inverse. */
  void (*slip)(const sf_flow *flow, int count, const sf_real x[], sf_real slip[], sf_real derivative[]);
  sf_real (*inverse)(const sf_flow *flow, sf_real slip);
  /* One over the change in x across which the derivative changes markedly. */
  sf_real (*sharpness)(const sf_flow *flow);
  sf_law_check *check; /* may be NULL */
} sf_flow_law;

/* ---- Hardening ---- */

/* The arguments of a hardening law's backward-Euler step. The arrays run over all mechanisms. */
typedef struct {
  const sf_constants *constants;
  const sf_crystal *crystal;
  const sf_values *values; /* the slip law's, by family */
  double dt;
  const sf_real *old_resistance; /* τc at the start of the increment */
  const sf_real *resistance;     /* τc at its end, as now estimated */
  const sf_real *slip;           /* |Δγ| */
  const sf_real *old_variables;  /* the slip law's own, at the start */
  sf_real old_total_slip;        /* Γ = Σ |γ| over the slip systems, at the start */
  sf_real old_twin_shear, old_twin_fraction;
  /* For a law of total slip: what twins add to ΔΓ, and to each family's forest; or 0 and NULL. */
  sf_real added_slip;
  const sf_real *added_forest;
} sf_hardening_step;

/* Σ |Δγ| over the slip systems, and then over each family of twins. */
enum { SF_SLIP_TOTAL, SF_TWIN_TOTALS, SF_MAX_TOTALS = SF_TWIN_TOTALS + SF_MAX_TWIN_FAMILIES };

/* The derivatives of the slip systems' resistances in full, as [g * count + j]. */
typedef struct {
  sf_real by_resistance[SF_MAX_SYSTEMS * SF_MAX_SYSTEMS], by_slip[SF_MAX_SYSTEMS * SF_MAX_SYSTEMS];
} sf_dense_slopes;

/* The resistances that those arguments lead to. Systems harden each other only through a few totals, and
 * through the forest Σ_j h_gj a_j of their activities a_j(|Δγ_j|, τc_j); so the cost of the local solve grows
 * only in proportion to their number. The derivatives are zero on entry. */
typedef struct {
  sf_real resistance[SF_MAX_MECHANISMS];
  sf_real by_resistance[SF_MAX_MECHANISMS], by_slip[SF_MAX_MECHANISMS]; /* by the mechanism's own */
  sf_real by_forest[SF_MAX_SYSTEMS];
  sf_real activity_by_slip[SF_MAX_SYSTEMS], activity_by_resistance[SF_MAX_SYSTEMS];
  sf_real by_total[SF_MAX_TOTALS][SF_MAX_MECHANISMS];
  sf_dense_slopes dense; /* only of a law that `is_dense`, which writes every entry */
} sf_hardening_result;

/* The first parameter of a hardening law without `start` is the initial resistance. */
enum { SF_INITIAL_RESISTANCE, SF_SATURATED_RESISTANCE };

/* A law of twins calls that of slip, sf_harden_slip, and then adds what the twins do. */
typedef struct {
  sf_descriptor descriptor;
  bool by_total_slip, is_dense;
  bool recovers;       /* it applies any static recovery itself */
  sf_law_check *check; /* may be NULL */
  void (*harden)(const sf_hardening_step *step, sf_hardening_result *result);
  /* A resistance after the temperature has changed the values. NULL keeps its excess over the first value. */
  sf_real (*follow)(const sf_real before[], const sf_real after[], sf_real resistance);
  /* Only for a law that stores a variable, which is one per system: its declaration; one lane's virgin rows;
   * and the variable after a step. */
  const sf_variable *variables;
  void (*start)(const sf_material *material, double (*resistance)[SF_LANES], double (*variables)[SF_LANES],
                int lane);
  void (*advance)(const sf_hardening_step *step, sf_real variables[]);
} sf_hardening_law;

/* A law with these two parameters also takes `interaction` in their place. */
#define SF_COPLANAR_PARAMETER                                                                                \
  {                                                                                                          \
    "coplanar", "hardening of the other systems of a plane, over self hardening", SF_PER_FAMILY,             \
        SF_NOT_NEGATIVE, .optional = true, .fallback = 1                                                     \
  }
#define SF_LATENT_PARAMETER(usual)                                                                           \
  {                                                                                                          \
    "latent", "hardening of all other systems, over self hardening", SF_PER_FAMILY, SF_NOT_NEGATIVE,         \
        .optional = true, .fallback = (usual)                                                                \
  }

/* A back stress χ on each slip system, which makes the flow law's ratio |τ − χ|/τc. */
typedef struct {
  sf_descriptor descriptor;
  /* χ after the slip Δγ, with dχ/dΔγ > 0. The sign of a zero slip tells the side. */
  sf_sloped (*evolve)(const sf_constants *constants, int family, double dt, sf_real old, sf_real slip);
  sf_real (*energy)(const sf_real values[], sf_real back_stress);
  const sf_variable *variables; /* χ is the one that is stored */
} sf_back_stress_law;

/* The one descriptor of a kind that a material either has or lacks, such as heating. */
typedef struct {
  sf_descriptor descriptor;
  const sf_variable *variables; /* may be NULL */
  sf_law_check *check;          /* may be NULL */
} sf_option;

/* NULL if the material has none. */
SF_INLINE const sf_back_stress_law *sf_back_stress_of(const sf_material *material) {
  return (const sf_back_stress_law *)material->choices[SF_BACK_STRESSES].descriptor;
}

SF_INLINE const sf_energy *sf_energy_of(const sf_material *material) {
  return (const sf_energy *)material->choices[SF_ENERGIES].descriptor;
}

SF_INLINE const sf_hardening_law *sf_hardening_law_of(const sf_material *material) {
  return (const sf_hardening_law *)material->choices[SF_HARDENING_LAWS].descriptor;
}

SF_INLINE sf_flow sf_flow_of(const sf_constants *constants, const sf_family *family, double dt) {
  return (sf_flow){(const sf_flow_law *)constants->material->choices[family->flow].descriptor,
                   constants->values[family->flow][family->index], constants->temperature, dt,
                   family->sharpness};
}

/* In the ratio, and for the sharpest lane. */
SF_INLINE double sf_sharpness(const sf_flow *flow, const sf_family *family) {
  return sf_largest_lane(flow->law->sharpness(flow)) * (flow->law->of_overstress ? family->virgin : 1);
}

/* The lists of catalog.c, for one instruction set. */
typedef struct {
  const sf_descriptor *const *kinds[SF_KIND_COUNT];
} sf_catalog_lists;

#endif
