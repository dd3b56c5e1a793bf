#include "materials/twinning/twinning.h"

static const sf_parameter parameters[] = {
    [SF_INITIAL_RESISTANCE] = {"initial", "resistance to twinning", SF_PER_FAMILY, SF_POSITIVE},
};

static void harden(const sf_hardening_step *step, sf_hardening_result *result) {
  sf_harden_slip(step, result);
  for (int g = step->crystal->slip_count; g < step->crystal->count; g++)
    result->resistance[g] = step->old_resistance[g];
}

const sf_hardening_law sf_no_twin_hardening = {
    .descriptor = {"none", "a constant resistance to twinning", SF_PARAMETERS(parameters)},
    .harden = harden,
};
