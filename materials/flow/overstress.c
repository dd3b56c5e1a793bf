/* Norton's law beyond a threshold, γ̇ = ⟨(|τ − χ| − τc)/K⟩^n: Méric, Poubanne and Cailletaud, J. Eng. Mater.
 * Technol. 113 (1991) 162. The rate is per unit of time. */
#include "materials/laws.h"

enum { DRAG, EXPONENT };

static const sf_parameter parameters[] = {
    [DRAG] = {"drag", "K, the overstress at a slip rate of 1", SF_PER_FAMILY, SF_POSITIVE},
    [EXPONENT] = {"exponent", "n", SF_PER_FAMILY, .low = 1, .high = 1000},
};

static void slip_at(const sf_flow *flow, int count, const sf_real overstress[], sf_real slip[],
                    sf_real derivative[]) {
  const sf_real n = flow->values[EXPONENT], per_drag = 1 / flow->values[DRAG];
  for (int g = 0; g < count; g++) slip[g] = sf_max(sf_all(0), overstress[g] * per_drag);
  sf_powers(count, slip, n - 1, derivative);
  for (int g = 0; g < count; g++) {
    const sf_real secant = sf_select(overstress[g] > 0, flow->dt * derivative[g], sf_all(0));
    slip[g] *= secant;
    derivative[g] = secant * n * per_drag;
  }
}

static sf_real overstress_at(const sf_flow *flow, sf_real slip) {
  return flow->values[DRAG] * sf_raised(slip * (1 / flow->dt), 1 / flow->values[EXPONENT]);
}

/* At the slip of a short increment. */
static sf_real sharpness(const sf_flow *flow) {
  return flow->values[EXPONENT] / overstress_at(flow, sf_all(1e-4));
}

const sf_flow_law sf_overstress = {
    .descriptor = {"overstress", "slip rate = ((stress - resistance)/drag)^exponent, above the resistance",
                   SF_PARAMETERS(parameters)},
    .of_overstress = true,
    .slip = slip_at,
    .inverse = overstress_at,
    .sharpness = sharpness,
};
