#include "base/arrays.h"

const char *const sf_array_names[SF_STANDARD_ARRAYS + 1] = {
    "displacement",
    "reaction",
    "cauchy_stress",
    "von_mises",
    "logarithmic_strain",
    "infinitesimal_strain",
    "slip",
    "slip_resistance",
    "orientation",
    "ipf_z",
    "grain",
    "material",
    "element",
};
