/* The temperature of a point: what is prescribed, plus its own heating up to the start of the increment. */
#ifndef SF_MATERIALS_TEMPERATURE_H
#define SF_MATERIALS_TEMPERATURE_H

#include "materials/laws.h"

/* Indices into the variables of SF_TEMPERATURE; SF_EXPANSION and SF_HEATING have one each. */
enum { SF_POINT_TEMPERATURE, SF_LAW_TEMPERATURE };

typedef struct {
  sf_real prescribed, rise;
  sf_real old, now; /* that the laws saw in the last increment, and see in this one */
  sf_real thermal_strain[3],
      expansion[3];     /* ∫ A dT along the crystal's axes, and its part in this increment */
  sf_mask beyond_table; /* `now` is then held at the table's end */
} sf_thermal_step;

/* Writes the virgin rows of one lane, if the material has a temperature. Every model's `init` calls it. */
void sf_init_temperature(const sf_material *material, double (*state)[SF_LANES], int lane);

/* For the points from `lane` on, of a material that has a temperature. `dissipation` is that of the
 * increment, per reference volume. */
void sf_begin_thermal_step(const sf_material *material, const sf_sweep *sweep, const sf_batch *batch,
                           int lane, sf_thermal_step *step);
void sf_end_thermal_step(const sf_constants *constants, const sf_thermal_step *step, sf_real dissipation,
                         sf_batch *batch, int lane);

/* At which a state's resistances hold; 0 if the material has none. */
SF_INLINE double sf_law_temperature(const sf_material *material, const double (*state)[SF_LANES], int lane) {
  return sf_has(material, SF_TEMPERATURE)
             ? state[sf_row_of(material, SF_TEMPERATURE, SF_LAW_TEMPERATURE)][lane]
             : 0;
}

/* ln Fθ, in crystal axes. */
SF_INLINE sf_matrix sf_thermal_strain(const sf_material *material, const double (*state)[SF_LANES],
                                      int lane) {
  sf_matrix strain = {{{0}}};
  for (int i = 0; i < 3 && sf_has(material, SF_EXPANSION); i++)
    strain.m[i][i] = state[sf_row_of(material, SF_EXPANSION, 0) + i][lane];
  return strain;
}

#endif
