#include <stddef.h>

#include "materials/lattice/symmetry.h"

static void default_slip(const sf_choice *choice, sf_slip *slip) {
  *slip = (sf_slip){0};
  sf_add_slip_family((const sf_lattice *)choice->descriptor,
                     (sf_slip_system){.direction = {0, 1, -1}, .normal = {1, 1, 1}}, slip);
}

const sf_lattice sf_fcc = {
    .descriptor = {"fcc", "face-centred cubic, with the 12 systems {111}<110>", NULL, 0},
    .default_slip = default_slip,
    .symmetries = sf_cubic_symmetries,
};
