#include "materials/lattice/symmetry.h"

static const sf_slip_family families[] = {{"111", "{111}<110>, 12 systems", {1, 1, 1}, {0, 1, -1}, true},
                                          {0}};

static const sf_twin_family twins[] = {
    {{"111", "{111}<112>, 12 twins", {1, 1, 1}, {-2, 1, 1}, true}, sf_cubic_twin_shear}, {{0}, NULL}};

const sf_lattice sf_fcc = {{"fcc", "face-centred cubic", NULL, 0}, families, sf_cubic_symmetries, twins};
