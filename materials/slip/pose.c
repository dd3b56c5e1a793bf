/* The local problem's constants, from the committed state. */
#include "materials/options/gnd.h"
#include "materials/slip/problem.h"
#include "materials/twinning/twinning.h"

static sf_real sum_of_twins(const sf_slice *slice, int variable) {
  sf_real values[SF_MAX_TWINS], sum = sf_all(0);
  sf_load_of(slice, SF_TWINNING, variable, slice->material->twins.variants.count, values);
  for (int v = 0; v < slice->material->twins.variants.count; v++) sum += values[v];
  return sum;
}

static void load_twins(const sf_slice *slice, sf_problem *problem) {
  problem->old_twin_shear = problem->old_twin_fraction = problem->untwinned = sf_all(0);
  if (problem->count == problem->slip_count) return;
  sf_load_of(slice, SF_TWINNING, SF_TWIN_RESISTANCE, problem->count - problem->slip_count,
             problem->old_resistance + problem->slip_count);
  problem->old_twin_shear = sum_of_twins(slice, SF_TWIN_SHEAR);
  problem->old_twin_fraction = sum_of_twins(slice, SF_VARIANT_FRACTION);
}

static void load_back_stresses(const sf_slice *slice, sf_problem *problem) {
  problem->back_stress = sf_back_stress_of(slice->material);
  if (!problem->back_stress) return;
  sf_load_of(slice, SF_BACK_STRESSES, 0, problem->slip_count, problem->old_back_stress);
  for (int g = 0; g < problem->slip_count; g++)
    problem->resting_back_stress[g] = sf_back_stress_after(problem, g, sf_all(0)).value;
}

/* The state's resistances are those of the last temperature. */
static void follow_temperature(const sf_slice *slice, sf_kind kind, sf_problem *problem) {
  const sf_hardening_law *law = (const sf_hardening_law *)slice->material->choices[kind].descriptor;
  if (!sf_has_table(slice->material, kind) || (law->start && !law->follow)) return;
  sf_values all_before[SF_MAX_FAMILIES];
  sf_values_at(slice->material, kind, slice->thermal.old, all_before);
  SF_EACH_FAMILY (family, problem->crystal->families,
                  problem->crystal->families + problem->crystal->family_count) {
    if (family->hardening != kind) continue;
    const sf_real *before = all_before[family->index], *after = slice->constants->values[kind][family->index];
    SF_EACH_MEMBER (g, family) {
      sf_real *resistance = &problem->old_resistance[g];
      *resistance = law->follow
                        ? law->follow(before, after, *resistance)
                        : *resistance + (after[SF_INITIAL_RESISTANCE] - before[SF_INITIAL_RESISTANCE]);
    }
  }
}

static void choose_flows(sf_problem *problem) {
  for (int f = 0; f < problem->crystal->family_count; f++) {
    const sf_family *family = &problem->crystal->families[f];
    sf_flow flow = sf_flow_of(problem->constants, family, problem->dt);
    if (flow.law->of_overstress || sf_has(problem->material, SF_TEMPERATURE))
      flow.sharpness = sf_sharpness(&flow, family);
    problem->flows[f] = (sf_family_flow){.flow = flow, .of_overstress = flow.law->of_overstress};
  }
}

void sf_pose_problem(const sf_slice *slice, const sf_kinematics *kinematics, sf_problem *problem) {
  const sf_material *material = slice->material;
  const sf_crystal *crystal = material->crystal;
  problem->material = material;
  problem->constants = slice->constants;
  problem->crystal = crystal;
  problem->kinematics = kinematics;
  problem->count = crystal->count;
  problem->slip_count = crystal->slip_count;
  problem->is_biased = sf_has(material, SF_NON_SCHMID);
  problem->has_gnd = sf_has(material, SF_GND);
  problem->dt = slice->sweep->dt;
  problem->tolerance = fmax(slice->sweep->tolerance, 1e-8);
  sf_load_variable(slice, SF_STRESS, 6, problem->old_T.v);
  sf_load_variable(slice, SF_SYSTEM_RESISTANCE, crystal->slip_count, problem->old_resistance);
  sf_load_variable(slice, SF_SLIP, 1, &problem->old_total_slip);
  sf_load(slice->batch->state + crystal->hardening_row, slice->lane, crystal->variable_count,
          problem->old_variables);
  load_twins(slice, problem);
  load_back_stresses(slice, problem);
  follow_temperature(slice, SF_HARDENING_LAWS, problem);
  follow_temperature(slice, SF_TWIN_HARDENING_LAWS, problem);
  if (problem->has_gnd) {
    sf_load_of(slice, SF_GND, 0, 1, &problem->gnd_hardening);
    problem->gnd_hardening = sf_gnd_hardening(slice->constants, problem->gnd_hardening);
  }
  choose_flows(problem);
  sf_set_up_resolution(problem);
}
