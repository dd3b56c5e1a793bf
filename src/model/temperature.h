/* What a change of temperature means to a material. */
#ifndef SF_MODEL_TEMPERATURE_H
#define SF_MODEL_TEMPERATURE_H

#include "slipfem/model.h"

/* Roughly the relative change of the material's stresses between two temperatures, at the same strain and
 * rate, and without expansion. */
double sf_thermal_softening(const sf_model *model, const sf_material *material, double from, double to);

/* Roughly the largest thermal strain between them, along any axis of any material. */
double sf_largest_expansion(const sf_model *model, double from, double to);

/* A table of the material that does not reach that temperature, or NULL. */
const sf_parameter_table *sf_table_short_of(const sf_material *material, double temperature);
const char *sf_tabled_key(const sf_material *material, const sf_parameter_table *table);

/* The `thermal` law's own temperature: infinite if it follows the body, and 0 for any other law. */
double sf_own_temperature(const sf_choice *flow);

/* Whether a flow law or a plug-in may read the temperature itself. */
bool sf_reads_temperature(const sf_model *model, const sf_material *material);

#endif
