/* What the crystal models share: their state, and the backward-Euler solve for stress and resistances. */
#ifndef SF_MATERIALS_SLIP_CRYSTAL_H
#define SF_MATERIALS_SLIP_CRYSTAL_H

#include "materials/slice.h"

/* Indices into sf_crystal_variables. The orientation is part of the initial Fp, so all else is in crystal
 * axes. Checkpoints and the UMAT's STATEV hold the state as it is laid out, so this order must stay. */
enum {
  SF_SLIP,
  SF_PLASTIC_WORK,
  SF_INVERSE_FP,
  SF_STRESS,
  SF_SYSTEM_RESISTANCE,
  SF_SYSTEM_SLIP,
  SF_PLASTIC_GRADIENT,
  SF_SIGNED_SLIP,
  SF_MEAN_RESISTANCE,
  SF_STORED_ENERGY,
  SF_DISSIPATION
};

extern const sf_variable sf_crystal_variables[];

/* The update of either model in small strain. */
void sf_small_strain_slip(sf_slice *slice);

sf_status sf_crystal_prepare(sf_material *material, sf_kind *culprit, sf_error *error);
void sf_crystal_init(const sf_material *material, sf_matrix orientation, double (*state)[SF_LANES], int lane);
void sf_crystal_outputs(const sf_material *material, const double (*state)[SF_LANES], int lane, sf_matrix F,
                        sf_point_outputs *outputs);

SF_INLINE sf_tensor sf_schmid_tensor(const sf_crystal *crystal, int g) {
  sf_tensor schmid;
  SF_EACH (i, 3)
    SF_EACH (j, 3) schmid.m[i][j] = sf_all(crystal->schmid[g][i][j]);
  return schmid;
}

/* Σ slip_g s_g⊗m_g */
sf_tensor sf_sum_of_slips(const sf_crystal *crystal, const sf_real slip[]);

/* The elastic strain that is left after given slips, with its derivatives. */
typedef struct {
  sf_mandel strain;
  sf_mandel direction[SF_MAX_MECHANISMS]; /* −∂strain/∂Δγ_g */
  sf_map by_trial;                        /* ∂strain/∂(trial strain) */
} sf_relaxed;

/* The stress M that is resolved, τ_g = s_g · M m_g, with its derivatives by the components of T. */
typedef struct {
  sf_tensor value, by_T[6];
} sf_driving_stress;

/* A model's kinematics. The solve's unknown is T = moduli : (elastic strain), which is the stress itself if
 * the energy is quadratic. */
typedef struct sf_kinematics {
  sf_mandel trial_strain;
  /* NULL for the additive corrector: strain = trial strain − Σ Δγ_g N_g. */
  void (*relax)(const struct sf_kinematics *self, const sf_crystal *crystal, const sf_real slip[],
                sf_relaxed *relaxed);
  /* NULL for M = T. */
  void (*drive)(const sf_constants *constants, const sf_mandel *T, sf_driving_stress *M);
} sf_kinematics;

/* The solution, with its derivatives by the trial strain. */
typedef struct {
  sf_mandel T;
  sf_real slip[SF_MAX_MECHANISMS], tau[SF_MAX_MECHANISMS], resistance[SF_MAX_MECHANISMS];
  sf_map T_by_trial;
  sf_mandel slip_by_trial[SF_MAX_MECHANISMS]; /* only if the kinematics have `relax` */
} sf_slip_solution;

/* Solves the 6 + G equations of the increment. Marks the lanes that fail in slice->unconverged. */
void sf_solve_slip(sf_slice *slice, const sf_kinematics *kinematics, sf_slip_solution *solution);

/* Whether the sweep's trial state may be committed, and so has to be worked out. */
SF_INLINE bool sf_wants_state(const sf_slice *slice) {
  return slice->sweep->carried_strain == 0;
}

void sf_store_crystal_state(sf_slice *slice, const sf_tensor *inverse_Fp, const sf_slip_solution *solution);

#endif
