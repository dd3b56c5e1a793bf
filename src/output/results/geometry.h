/* The tables from which the report draws the body: surface.csv, cup.csv, and section.csv or rim.csv. */
#ifndef SF_OUTPUT_RESULTS_GEOMETRY_H
#define SF_OUTPUT_RESULTS_GEOMETRY_H

#include "slipfem/analysis.h"

/* Fails if they would replace a file of the user's. */
sf_status sf_geometry_tables_protect(const char *folder, const sf_model *model, sf_error *error);

/* Removes those of an older run. */
sf_status sf_geometry_tables_remove(const char *folder, sf_error *error);

/* Collective. */
sf_status sf_geometry_tables_write(const char *folder, const sf_model *model, const sf_increment *increment,
                                   sf_error *error);

#endif
