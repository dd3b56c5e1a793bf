/* What the crystal models share: their state, and the backward-Euler solve for stress and resistances. */
#ifndef SF_MATERIALS_SLIP_CRYSTAL_H
#define SF_MATERIALS_SLIP_CRYSTAL_H

#include "materials/slice.h"

/* Rows of the state. The orientation is part of the initial Fp, so everything else is in crystal axes. After
 * the resistances comes the accumulated slip of each system. */
enum {
  SF_STATE_DISSIPATION = SF_STATE_SLIP + 1,
  SF_STATE_INVERSE_FP,
  SF_STATE_STRESS = SF_STATE_INVERSE_FP + 9,
  SF_STATE_RESISTANCE = SF_STATE_STRESS + 6
};

/* Then come the hardening law's own variables, if it has any. */
SF_INLINE int sf_state_variables(const sf_crystal *crystal) {
  return SF_STATE_RESISTANCE + 2 * crystal->count;
}

/* In small strain only, nine more rows hold the plastic part of the displacement gradient. */
SF_INLINE int sf_state_plastic_gradient(const sf_crystal *crystal) {
  return sf_state_variables(crystal) + crystal->variable_count;
}

/* The back stresses, if there are any, come last. */
SF_INLINE int sf_state_back_stress(const sf_material *material) {
  return material->state_size - material->crystal->count;
}

/* The update of either model in small strain. */
void sf_small_strain_slip(sf_slice *slice);

sf_status sf_crystal_prepare(sf_material *material, sf_kind *culprit, sf_error *error);
void sf_crystal_init(const sf_material *material, sf_matrix orientation, double (*state)[SF_LANES], int lane);
void sf_crystal_outputs(const sf_material *material, const double (*state)[SF_LANES], int lane, sf_matrix F,
                        sf_point_outputs *outputs);

/* Σ slip_g s_g⊗m_g */
sf_tensor sf_sum_of_slips(const sf_crystal *crystal, const sf_real slip[]);

/* The elastic strain that is left after given slips, with its derivatives. */
typedef struct {
  sf_mandel strain;
  sf_mandel direction[SF_MAX_SYSTEMS]; /* −∂strain/∂Δγ_g */
  sf_map by_trial;                     /* ∂strain/∂(trial strain) */
} sf_relaxed;

/* A model's kinematics. The solve's unknown is T = moduli : (elastic strain), which is the stress itself if
 * the energy is quadratic. */
typedef struct sf_kinematics {
  sf_mandel trial_strain;
  /* NULL for the additive corrector: strain = trial strain − Σ Δγ_g N_g. */
  void (*relax)(const struct sf_kinematics *self, const sf_crystal *crystal, const sf_real slip[],
                sf_relaxed *relaxed);
  /* The resolved stresses and their gradients by T. NULL for τ_g = N_g : T. */
  void (*resolve)(const sf_material *material, const sf_mandel *T, sf_real tau[], sf_mandel gradient[]);
} sf_kinematics;

/* The solution, with its derivatives by the trial strain. */
typedef struct {
  sf_mandel T;
  sf_real slip[SF_MAX_SYSTEMS], tau[SF_MAX_SYSTEMS], resistance[SF_MAX_SYSTEMS];
  sf_map T_by_trial;
  sf_mandel slip_by_trial[SF_MAX_SYSTEMS]; /* only if the kinematics have `relax` */
} sf_slip_solution;

/* Solves the 6 + G equations of the increment. Marks the lanes that fail in slice->unconverged. */
void sf_solve_slip(sf_slice *slice, const sf_kinematics *kinematics, sf_slip_solution *solution);

/* Whether the sweep's trial state may be committed, and so has to be worked out. */
SF_INLINE bool sf_wants_state(const sf_slice *slice) {
  return slice->sweep->carried_strain == 0;
}

void sf_store_crystal_state(const sf_slice *slice, const sf_tensor *inverse_Fp,
                            const sf_slip_solution *solution);

#endif
