/* The plastic distortion whose curl gives the geometrically necessary dislocations. */
#ifndef SF_MATERIALS_OPTIONS_DISTORTION_H
#define SF_MATERIALS_OPTIONS_DISTORTION_H

#include "base/lane_rows.h"
#include "materials/options/gnd.h"
#include "materials/slip/crystal.h"
#include "materials/temperature.h"

/* In finite strain Fp, with its rows in the crystal's axes; in small strain Σ γ s⊗m, in the sample's. */
static inline sf_matrix sf_lattice_distortion(const sf_material *material, const double (*state)[SF_LANES],
                                              int lane) {
  const sf_matrix stored = sf_lane_matrix(state + sf_row(material, SF_INVERSE_FP), lane);
  if (material->small_strain)
    return sf_product(stored, sf_product(sf_lane_matrix(state + sf_row(material, SF_PLASTIC_GRADIENT), lane),
                                         sf_transpose(stored)));
  sf_matrix stretch = sf_thermal_strain(material, state, lane);
  for (int i = 0; i < 3; i++) stretch.m[i][i] = exp(stretch.m[i][i]);
  return sf_inverse(sf_product(stored, stretch));
}

/* The same as if the lattice had never turned into a twin, so that all points of a grain share their axes. */
static inline sf_matrix sf_plastic_distortion(const sf_material *material, const double (*state)[SF_LANES],
                                              int lane) {
  const sf_matrix own = sf_lattice_distortion(material, state, lane);
  if (!sf_has(material, SF_REORIENTATION)) return own;
  const sf_matrix undo = sf_lane_matrix(state + sf_row_of(material, SF_GND, SF_GND_UNDO_TURNS), lane);
  return sf_sum(own, 1, material->small_strain ? undo : sf_product(undo, own));
}

/* After a turn of the lattice, makes sf_plastic_distortion give what it gave before. */
static inline void sf_keep_plastic_distortion(const sf_material *material, sf_matrix before,
                                              double (*state)[SF_LANES], int lane) {
  const sf_matrix own = sf_lattice_distortion(material, SF_ROWS(state), lane), jump = sf_sum(before, -1, own);
  sf_set_lane_matrix(state + sf_row_of(material, SF_GND, SF_GND_UNDO_TURNS), lane,
                     material->small_strain ? jump : sf_product(jump, sf_inverse(own)));
}

#endif
