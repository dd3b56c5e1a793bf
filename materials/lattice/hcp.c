#include "materials/lattice/symmetry.h"
#include "materials/laws.h"

static const sf_parameter parameters[] = {
    {"c_over_a", "the axial ratio; 1.633 for ideal packing", SF_NUMBER, .low = 0.5, .high = 5}};

static const sf_slip_family families[] = {
    {"basal", "{0001}<11-20>, 3 systems", {0, 0, 0, 1}, {2, -1, -1, 0}, true},
    {"prismatic", "{10-10}<11-20>, 3 systems", {1, 0, -1, 0}, {-1, 2, -1, 0}, true},
    {"pyramidal-a", "{10-11}<11-20>, 6 systems", {1, 0, -1, 1}, {-1, 2, -1, 0}, false},
    {"pyramidal-ca", "{10-11}<11-23>, 12 systems", {1, 0, -1, 1}, {-2, 1, 1, 3}, true},
    {"pyramidal-ca2", "{11-22}<11-23>, 6 systems", {1, 1, -2, 2}, {-1, -1, 2, 3}, false},
    {0}};

const sf_lattice sf_hcp = {
    {"hcp", "hexagonal close-packed, with x along a1 and z along c", SF_PARAMETERS(parameters)},
    families,
    sf_hexagonal_symmetries};
