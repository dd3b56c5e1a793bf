#include "materials/slip/globalisation.h"

static void smooth_flow_laws(const sf_sweep *sweep, sf_problem *problem) {
  const bool regularised = sweep->rounded_strain > 0 && problem->material->rate_independent;
  problem->typical_slip = 0.5 * (regularised ? sweep->rounded_strain : sweep->carried_strain);
  problem->sharpness = 1;
  for (int f = 0; f < problem->crystal->family_count; f++) {
    sf_family_flow *own = &problem->flows[f];
    if (sweep->carried_strain > 0 && sweep->smoothing * own->flow.sharpness > 1)
      own->smoothing = sweep->smoothing;
    if (regularised && own->flow.law->inviscid) own->smoothing = fmax(own->smoothing, SF_ROUNDED_SENSITIVITY);
    problem->sharpness =
        fmax(problem->sharpness, own->smoothing > 0 ? 1 / own->smoothing : own->flow.sharpness);
    if (own->smoothing == 0) continue;
    own->typical_ratio = own->flow.law->inverse(&own->flow, sf_all(problem->typical_slip));
    if (own->of_overstress)
      own->typical_ratio =
          1 + own->typical_ratio / problem->old_resistance[problem->crystal->families[f].first];
    own->of_overstress = false;
  }
}

/* Twice the point's own equivalent strain in the increment, between 0.01 and 1 times the typical one. */
static sf_real local_strain(const sf_problem *problem, double typical) {
  if (typical == 0) return sf_all(0);
  const sf_mandel old = sf_map_apply(&problem->constants->compliance, problem->old_T);
  const sf_mandel change = sf_deviator(sf_mandel_minus(problem->kinematics->trial_strain, old));
  return sf_max(sf_min(2 * sqrt(2.0 / 3) * sf_mandel_norm(change), sf_all(typical)), sf_all(0.01 * typical));
}

void sf_set_up_globalisation(const sf_sweep *sweep, sf_problem *problem) {
  sf_real resistance = sf_all(0);
  for (int g = 0; g < problem->count; g++) resistance += problem->old_resistance[g];
  /* c = 0.3 ε / mean τc, near the secant compliance of the increment. With the typical ε, a point that hardly
   * flows, as beside a particle, would be thrown from side to side of its yield surface. */
  problem->c = 0.3 * local_strain(problem, sweep->carried_strain) * problem->count / resistance;
  problem->carried = problem->x.T;
  smooth_flow_laws(sweep, problem);
}

void sf_smoothed_slip(const sf_problem *problem, const sf_family_flow *flow, int count, const sf_real ratio[],
                      sf_real slip[], sf_real slope[]) {
  const sf_real scale = 1 / flow->typical_ratio;
  const double exponent = 1 / flow->smoothing;
  for (int g = 0; g < count; g++) slip[g] = ratio[g] * scale;
  sf_powers(count, slip, sf_all(exponent - 1), slope);
  for (int g = 0; g < count; g++) {
    slip[g] *= problem->typical_slip * slope[g];
    slope[g] *= problem->typical_slip * exponent * scale;
  }
}

/* A first elastic guess brings a false pressure, whose geometric stiffness would outweigh the shear stiffness
 * of flow. So the damping grows with the change of pressure too. A point that does not slip gets none: it
 * would swamp the small stiffness of a slender body. */
void sf_damp_tangent(const sf_problem *problem, const sf_sweep *sweep, sf_slip_solution *solution) {
  sf_real slip = sf_all(0);
  for (int g = 0; g < problem->count; g++) slip += problem->magnitude[g];
  const double settled = 0.1; /* a step that needs no local damping */
  const sf_real slipping = slip / (slip + 1e-3 * sweep->carried_strain), damping = sweep->damping * slipping;
  /* In a hold the strain vanishes, and a secant over it would be far stiffer than the elasticity. */
  const double strain = fmax(sweep->carried_strain, 1e-4);
  const sf_real local =
      sweep->local_damping * slipping * sf_max(problem->recent_step / strain - settled, sf_all(0));
  sf_add_deviatoric(local * problem->old_resistance[0] / (0.3 * strain), &solution->T_by_trial);
  const sf_mandel change = sf_mandel_minus(solution->T, problem->old_T);
  const sf_real pressure = sf_abs(change.v[0] + change.v[1] + change.v[2]) * (1.0 / 3);
  sf_add_deviatoric(damping * (1 / problem->c + 30 * pressure), &solution->T_by_trial);
}

/* 1/slope is the viscosity over Δt, in series with the stiffness of the back stress. */
void sf_lengthen_horizon(sf_problem *problem, double horizon, sf_linearised *linear) {
  for (int g = 0; g < problem->count; g++) {
    const sf_real stiffness = problem->back_stress && g < problem->slip_count
                                  ? sf_back_stress_after(problem, g, problem->slip[g]).derivative
                                  : sf_all(0);
    problem->slope[g] *= horizon / (1 + (horizon - 1) * stiffness * problem->slope[g]);
  }
  sf_linearise(problem, linear);
}
