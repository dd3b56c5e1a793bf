/* The families are those of β tin, in the order of DAMASK's lattice tI, which follows Bieler (2009),
 * doi 10.1007/s11664-009-0909-x. They are named by plane and direction. No
 * material can have all 13; the default ones are those of the preset. */
#include "materials/lattice/symmetry.h"
#include "materials/laws.h"

static const sf_parameter parameters[] = {
    {"c_over_a", "the axial ratio; 0.5456 for tin", SF_NUMBER, .low = 0.2, .high = 5, .is_fixed = true}};

static const sf_slip_family families[] = {{"100-001", "{100)<001], 2 systems", {1, 0, 0}, {0, 0, 1}, true},
                                          {"110-001", "{110)<001], 2 systems", {1, 1, 0}, {0, 0, 1}, true},
                                          {"100-010", "{100)<010], 2 systems", {1, 0, 0}, {0, 1, 0}, false},
                                          {"110-111", "{110)<1-11], 4 systems", {1, 1, 0}, {1, -1, 1}, true},
                                          {"110-110", "{110)<1-10], 2 systems", {1, 1, 0}, {1, -1, 0}, true},
                                          {"100-011", "{100)<011], 4 systems", {1, 0, 0}, {0, 1, 1}, true},
                                          {"001-010", "{001)<010], 2 systems", {0, 0, 1}, {0, 1, 0}, true},
                                          {"001-110", "{001)<110], 2 systems", {0, 0, 1}, {1, 1, 0}, false},
                                          {"011-011", "{011)<01-1], 4 systems", {0, 1, 1}, {0, 1, -1}, true},
                                          {"011-111", "{011)<1-11], 8 systems", {0, 1, 1}, {1, -1, 1}, false},
                                          {"011-100", "{011)<100], 4 systems", {0, 1, 1}, {1, 0, 0}, false},
                                          {"211-011", "{211)<01-1], 8 systems", {2, 1, 1}, {0, 1, -1}, true},
                                          {"211-111", "{211)<-111], 8 systems", {2, 1, 1}, {-1, 1, 1}, false},
                                          {0}};

const sf_lattice sf_bct = {
    {"bct", "body-centred tetragonal, with x along a and z along c", SF_PARAMETERS(parameters)},
    families,
    sf_tetragonal_symmetries,
    NULL};
