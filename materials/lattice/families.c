/* From Miller indices to slip systems. Like material.c, this is compiled only once. */
#include <math.h>
#include <string.h>

#include "materials/lattice/cell.h"

static sf_unit_cell cell_of(const sf_choice *lattice) {
  enum { HEXAGONAL_SYMMETRIES = 12 };
  sf_matrix rotations[SF_MAX_SYMMETRIES];
  for (int p = 0; lattice->descriptor && p < lattice->descriptor->parameter_count; p++) {
    if (strcmp(lattice->descriptor->parameters[p].key, "c_over_a") != 0) continue;
    const int count = ((const sf_lattice *)lattice->descriptor)->symmetries(rotations);
    return (sf_unit_cell){count == HEXAGONAL_SYMMETRIES ? SF_HEXAGONAL_CELL : SF_TETRAGONAL_CELL,
                          lattice->values[p][0]};
  }
  return (sf_unit_cell){0};
}

sf_unit_cell sf_unit_cell_of(const sf_material *material) {
  return cell_of(&material->choices[SF_LATTICES]);
}

double sf_axial_ratio(const sf_choice *lattice) {
  const sf_unit_cell cell = cell_of(lattice);
  return cell.system == SF_HEXAGONAL_CELL ? cell.c_over_a : 0;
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

void sf_cell_vector(sf_unit_cell cell, const double indices[], int count, bool is_plane, double unit[3]) {
  if (cell.system != SF_TETRAGONAL_CELL) {
    sf_indexed_vector(indices, count, is_plane, cell.c_over_a, unit);
    return;
  }
  memcpy(unit, indices, 3 * sizeof *unit);
  unit[2] *= is_plane ? 1 / cell.c_over_a : cell.c_over_a;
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
  const sf_unit_cell cell = cell_of(lattice);
  const int index_count = cell.system == SF_HEXAGONAL_CELL ? 4 : 3;
  sf_slip_system first = {.family = slip->family_count}, images[SF_MAX_SYMMETRIES];
  sf_cell_vector(cell, family->plane, index_count, true, first.normal);
  sf_cell_vector(cell, family->direction, index_count, false, first.direction);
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
