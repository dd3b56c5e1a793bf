/* From Miller indices to slip systems. Like material.c, this is compiled only once. */
#include <math.h>
#include <string.h>

#include "slipfem/material.h"

double sf_axial_ratio(const sf_choice *lattice) {
  for (int p = 0; lattice->descriptor && p < lattice->descriptor->parameter_count; p++)
    if (strcmp(lattice->descriptor->parameters[p].key, "c_over_a") == 0) return lattice->values[p][0];
  return 0;
}

void sf_indexed_vector(const double indices[], int count, bool is_plane, double c_over_a, double unit[3]) {
  const double first = indices[0], second = indices[1], third = count == 4 ? indices[2] : 0,
               last = indices[count - 1];
  if (c_over_a == 0) {
    memcpy(unit, indices, 3 * sizeof *unit);
  } else if (is_plane) {
    unit[0] = first;
    unit[1] = (first + 2 * second) / sqrt(3);
    unit[2] = last / c_over_a;
  } else {
    unit[0] = first - (second + third) / 2;
    unit[1] = (second - third) * sqrt(3) / 2;
    unit[2] = last * c_over_a;
  }
  sf_normalise(unit);
}

static bool parallel(const double a[3], const double b[3]) {
  return fabs(sf_dot(a, b)) > 1 - 1e-9;
}

static bool same_system(const sf_slip_system *a, const sf_slip_system *b) {
  return parallel(a->normal, b->normal) && parallel(a->direction, b->direction);
}

int sf_find_slip_system(const sf_slip *slip, const sf_slip_system *system) {
  for (int g = 0; g < slip->count; g++)
    if (same_system(&slip->systems[g], system)) return g;
  return -1;
}

static int images_of(const sf_lattice *lattice, const sf_slip_system *system,
                     sf_slip_system images[SF_MAX_SYMMETRIES]) {
  sf_matrix rotations[SF_MAX_SYMMETRIES];
  const int count = lattice->symmetries(rotations);
  for (int k = 0; k < count; k++) {
    images[k].family = system->family;
    sf_apply(rotations[k], system->normal, images[k].normal);
    sf_apply(rotations[k], system->direction, images[k].direction);
  }
  return count;
}

bool sf_equivalent_systems(const sf_lattice *lattice, const sf_slip_system *a, const sf_slip_system *b) {
  sf_slip_system images[SF_MAX_SYMMETRIES];
  const int count = images_of(lattice, a, images);
  for (int k = 0; k < count; k++)
    if (same_system(&images[k], b)) return true;
  return false;
}

void sf_add_slip_family(const sf_choice *lattice, const sf_slip_family *family, sf_slip *slip) {
  const double c_over_a = sf_axial_ratio(lattice);
  sf_slip_system first = {.family = slip->family_count}, images[SF_MAX_SYMMETRIES];
  sf_indexed_vector(family->plane, c_over_a > 0 ? 4 : 3, true, c_over_a, first.normal);
  sf_indexed_vector(family->direction, c_over_a > 0 ? 4 : 3, false, c_over_a, first.direction);
  const int count = images_of((const sf_lattice *)lattice->descriptor, &first, images);
  for (int plane = 0; plane < count; plane++)
    for (int k = 0; k < count; k++)
      if (parallel(images[k].normal, images[plane].normal) && sf_find_slip_system(slip, &images[k]) < 0)
        slip->systems[slip->count++] = images[k];
  slip->family_names[slip->family_count++] = family->name;
}

bool sf_add_twin_family(const sf_choice *lattice, const sf_twin_family *family, sf_twins *twins) {
  const double shear = family->shear(sf_axial_ratio(lattice)), least_shear = 1e-3;
  if (fabs(shear) < least_shear) return false;
  sf_slip_family oriented = family->family;
  for (int i = 0; i < 4 && shear < 0; i++) oriented.direction[i] *= -1;
  twins->shears[twins->variants.family_count] = fabs(shear);
  sf_add_slip_family(lattice, &oriented, &twins->variants);
  return true;
}

void sf_default_slip(const sf_choice *lattice, sf_slip *slip) {
  *slip = (sf_slip){0};
  for (const sf_slip_family *family = ((const sf_lattice *)lattice->descriptor)->families; family->name;
       family++)
    if (family->is_default) sf_add_slip_family(lattice, family, slip);
}
