#include "materials/laws.h"

static const sf_parameter parameters[] = {
    [SF_INITIAL_RESISTANCE] = {"initial", "slip resistance", SF_PER_FAMILY, SF_POSITIVE},
};

static void harden(const sf_hardening_step *step, sf_hardening_result *result) {
  for (int g = 0; g < step->crystal->slip_count; g++) result->resistance[g] = step->old_resistance[g];
}

const sf_hardening_law sf_no_hardening = {
    .descriptor = {"none", "a constant slip resistance", SF_PARAMETERS(parameters)},
    .harden = harden,
};
