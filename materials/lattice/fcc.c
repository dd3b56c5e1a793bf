#include "materials/lattice/symmetry.h"

static const sf_slip_family families[] = {{"111", "{111}<110>, 12 systems", {1, 1, 1}, {0, 1, -1}, true},
                                          {0}};

const sf_lattice sf_fcc = {{"fcc", "face-centred cubic", NULL, 0}, families, sf_cubic_symmetries};
