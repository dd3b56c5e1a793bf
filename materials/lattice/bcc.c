#include "materials/lattice/symmetry.h"

static const sf_slip_family families[] = {{"110", "{110}<111>, 12 systems", {0, 1, 1}, {1, -1, 1}, true},
                                          {"112", "{112}<111>, 12 systems", {2, 1, 1}, {-1, 1, 1}, false},
                                          {"123", "{123}<111>, 24 systems", {1, 2, 3}, {1, 1, -1}, false},
                                          {0}};

static const sf_twin_family twins[] = {
    {{"112", "{112}<111>, 12 twins", {2, 1, -1}, {1, -1, 1}, true}, sf_cubic_twin_shear}, {{0}, NULL}};

const sf_lattice sf_bcc = {{"bcc", "body-centred cubic", NULL, 0}, families, sf_cubic_symmetries, twins};
