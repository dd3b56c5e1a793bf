#include "materials/lattice/symmetry.h"
#include "materials/laws.h"

static const sf_parameter parameters[] = {{"c_over_a", "the axial ratio; 1.633 for ideal packing", SF_NUMBER,
                                           .low = 0.5, .high = 5, .is_fixed = true}};

static const sf_slip_family families[] = {
    {"basal", "{0001}<11-20>, 3 systems", {0, 0, 0, 1}, {2, -1, -1, 0}, true},
    {"prismatic", "{10-10}<11-20>, 3 systems", {1, 0, -1, 0}, {-1, 2, -1, 0}, true},
    {"pyramidal-a", "{10-11}<11-20>, 6 systems", {1, 0, -1, 1}, {-1, 2, -1, 0}, false},
    {"pyramidal-ca", "{10-11}<11-23>, 12 systems", {1, 0, -1, 1}, {-2, 1, 1, 3}, true},
    {"pyramidal-ca2", "{11-22}<11-23>, 6 systems", {1, 1, -2, 2}, {-1, -1, 2, 3}, false},
    {0}};

/* The shears of Yoo, Metall. Trans. A 12 (1981) 409. The first turns over where c/a > √3, as in zinc. */
static double tension_shear(double r) {
  return (3 - r * r) / (sqrt(3) * r);
}

static double compression_shear(double r) {
  return (4 * r * r - 9) / (4 * sqrt(3) * r);
}

static double second_tension_shear(double r) {
  return 1 / r;
}

static double second_compression_shear(double r) {
  return 2 * (r * r - 2) / (3 * r);
}

static const sf_twin_family twins[] = {
    {{"tension", "{10-12}<-1011>, 6 twins", {1, 0, -1, 2}, {-1, 0, 1, 1}, true}, tension_shear},
    {{"compression", "{10-11}<10-1-2>, 6 twins", {1, 0, -1, 1}, {1, 0, -1, -2}, false}, compression_shear},
    {{"tension2", "{11-21}<-1-126>, 6 twins", {1, 1, -2, 1}, {-1, -1, 2, 6}, false}, second_tension_shear},
    {{"compression2", "{11-22}<11-2-3>, 6 twins", {1, 1, -2, 2}, {1, 1, -2, -3}, false},
     second_compression_shear},
    {{0}, NULL}};

const sf_lattice sf_hcp = {
    {"hcp", "hexagonal close-packed, with x along a1 and z along c", SF_PARAMETERS(parameters)},
    families,
    sf_hexagonal_symmetries,
    twins};
