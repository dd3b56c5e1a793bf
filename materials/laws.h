/* What an energy, a class of moduli, a flow law, a hardening law and a back stress each provide. Every model
 * shares them. */
#ifndef SF_MATERIALS_LAWS_H
#define SF_MATERIALS_LAWS_H

#include "base/lane_tensor.h"
#include "slipfem/material.h"

#define SF_ROW_COUNT(table) (int)(sizeof(table) / sizeof(table)[0])
/* A table with its length. One that is longer than a crystal has room for does not compile. */
// clang-format off
#define SF_PARAMETERS(table) table, SF_ROW_COUNT(table) + 0 * (int)sizeof(struct { \
  _Static_assert(SF_ROW_COUNT(table) <= SF_MAX_PARAMETERS, "too many parameters"); char unused; })
// clang-format on
#define SF_POSITIVE .low = 0, .high = INFINITY, .above_low = true
#define SF_NOT_NEGATIVE .low = 0, .high = INFINITY
#define SF_ANY .low = -INFINITY, .high = INFINITY

/* Adds the variables of the material's choice of that kind. Those that are stored follow each other in the
 * state, from the row that is returned. */
int sf_declare_variables(sf_material *material, sf_kind kind);
/* Gives an optional variable the next rows of the state. */
void sf_store_variable(sf_material *material, int index);

/* The first row of the variable with that index in the model's list. */
SF_INLINE int sf_row(const sf_material *material, int index) {
  return material->variables[index].row;
}

/* The constants of a crystal, laid out by slip system. */
typedef struct sf_crystal {
  int count;
  double schmid[SF_MAX_SYSTEMS][3][3];                /* s⊗m */
  double symmetric[SF_MAX_SYSTEMS][6];                /* N^s, Mandel */
  double interaction[SF_MAX_SYSTEMS][SF_MAX_SYSTEMS]; /* how much slip on j hardens g, as [g][j] */
  double flow[SF_MAX_PARAMETERS][SF_MAX_SYSTEMS];     /* the laws' parameters, as [parameter][system] */
  double hardening[SF_MAX_PARAMETERS][SF_MAX_SYSTEMS];
  double back_stress[SF_MAX_PARAMETERS][SF_MAX_SYSTEMS];
  int family[SF_MAX_SYSTEMS];
  int variable_count; /* what the hardening law keeps beside the resistances: 0, or one per system */
  int hardening_row, back_stress_row; /* where the variables of those laws start in the state */
  double shear_modulus;               /* a typical one, to turn stresses into strains */
  /* For the laws of a plug-in, which share their functions. */
  const sf_descriptor *flow_law, *hardening_law;
  double sharpness[SF_MAX_SYSTEMS];
} sf_crystal;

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
  void (*respond)(const sf_material *material, const sf_mandel *strain, sf_mandel *stress, sf_map *tangent);
} sf_energy;

/* The `respond` of any quadratic energy. */
void sf_quadratic_response(const sf_material *material, const sf_mandel *strain, sf_mandel *stress,
                           sf_map *tangent);

/* The slip |Δγ| of an increment, as a rising function of the ratio x = |τ|/τc. */
typedef struct {
  sf_descriptor descriptor;
  bool inviscid; /* too sharp for latent hardening to be implicit: see slip/inviscid.c */

  /* |Δγ| and d|Δγ|/dx for every system. */
  void (*slip)(const sf_crystal *crystal, double dt, const sf_real ratio[], sf_real slip[],
               sf_real derivative[]);
  /* The inverse, for one system. */
  sf_real (*ratio)(const sf_crystal *crystal, int system, double dt, sf_real slip);
  /* One over the change in x across which the derivative changes markedly. */
  double (*sharpness)(const sf_crystal *crystal, int system);
  /* Checks the parameters against each other. May be NULL. */
  sf_status (*prepare)(sf_crystal *crystal, sf_error *error);
} sf_flow_law;

/* The arguments of a hardening law's backward-Euler step. */
typedef struct {
  const sf_real *old_resistance; /* τc at the start of the increment */
  const sf_real *resistance;     /* τc at its end, as now estimated */
  const sf_real *slip;           /* |Δγ| */
  sf_real old_total_slip;        /* Γ = Σ |γ| at the start */
  const sf_real *old_variables;  /* the law's own, at the start */
} sf_hardening_step;

/* The resistances that those arguments lead to, with their derivatives as [g * count + j]. A law writes every
 * entry, zeros too. */
typedef struct {
  sf_real resistance[SF_MAX_SYSTEMS];
  sf_real by_resistance[SF_MAX_SYSTEMS * SF_MAX_SYSTEMS];
  sf_real by_slip[SF_MAX_SYSTEMS * SF_MAX_SYSTEMS];
} sf_hardening_result;

/* The first parameter of a hardening law without `start` is the initial resistance. */
enum { SF_INITIAL_RESISTANCE };

typedef struct {
  sf_descriptor descriptor;
  /* Checks the parameters against each other and fills in crystal->interaction, which is zero until then: see
   * sf_latent_interaction. May be NULL. */
  sf_status (*prepare)(const sf_slip *slip, sf_crystal *crystal, sf_error *error);
  void (*harden)(const sf_crystal *crystal, const sf_hardening_step *step, sf_hardening_result *result);
  /* Only for a law that stores a variable, which is one per system: its declaration; one lane's virgin rows;
   * and the variable after a step. */
  const sf_variable *variables;
  void (*start)(const sf_crystal *crystal, double (*resistance)[SF_LANES], double (*variables)[SF_LANES],
                int lane);
  void (*advance)(const sf_crystal *crystal, const sf_hardening_step *step, sf_real variables[]);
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

/* Refuses a saturation below the initial resistance. */
sf_status sf_check_saturation(const sf_crystal *crystal, const double saturation[], sf_error *error);

/* The matrix that `slip` holds, if any. Otherwise self hardening 1, coplanar[j] within the plane of the
 * slipping system j, and latent[j] elsewhere. */
void sf_latent_interaction(const sf_slip *slip, const double coplanar[], const double latent[],
                           sf_crystal *crystal);

/* A back stress χ on each system, which makes the flow law's ratio |τ − χ|/τc. */
typedef struct {
  sf_descriptor descriptor;
  /* χ after the slip Δγ, with dχ/dΔγ > 0. The sign of a zero slip tells the side. */
  sf_real (*evolve)(const sf_crystal *crystal, int system, sf_real old, sf_real slip, sf_real *slope);
  double (*energy)(const sf_crystal *crystal, int system, double back_stress);
  const sf_variable *variables; /* χ is the one that is stored */
} sf_back_stress_law;

/* NULL if the material has none. */
SF_INLINE const sf_back_stress_law *sf_back_stress_of(const sf_material *material) {
  return (const sf_back_stress_law *)material->choices[SF_BACK_STRESSES].descriptor;
}

SF_INLINE const sf_energy *sf_energy_of(const sf_material *material) {
  return (const sf_energy *)material->choices[SF_ENERGIES].descriptor;
}

SF_INLINE const sf_flow_law *sf_flow_law_of(const sf_material *material) {
  return (const sf_flow_law *)material->choices[SF_FLOW_LAWS].descriptor;
}

SF_INLINE const sf_hardening_law *sf_hardening_law_of(const sf_material *material) {
  return (const sf_hardening_law *)material->choices[SF_HARDENING_LAWS].descriptor;
}

/* The lists of catalog.c, for one instruction set. */
typedef struct {
  const sf_descriptor *const *kinds[SF_KIND_COUNT];
} sf_catalog_lists;

#endif
