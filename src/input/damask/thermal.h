/* DAMASK's temperature: its polynomials, expansion and heat sources. slipfem conducts no heat. */
#ifndef SF_INPUT_DAMASK_THERMAL_H
#define SF_INPUT_DAMASK_THERMAL_H

#include "input/damask/draft.h"

/* Fills in draft->heat from the load file, and from the grid if that has the initial temperature. */
sf_status sf_damask_read_temperature(sf_draft *draft, const sf_node *load, const char *grid);
/* Adds to draft->heat what one of the phases in use does to the temperature. */
sf_status sf_damask_read_sources(sf_draft *draft, const sf_node *phase, bool is_first);
/* `key` with its terms in T, times `unit`: a number, or a table in a case that has a temperature. */
sf_status sf_damask_write_polynomial(sf_draft *draft, const sf_node *mapping, const char *key, double unit);
/* A material's `expansion` and `heating`. */
sf_status sf_damask_write_thermal(sf_draft *draft, const sf_node *phase, bool is_cubic, bool is_plastic);

#endif
