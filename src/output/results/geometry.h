/* The tables from which the report draws the body: surface.csv, and section.csv or rim.csv. */
#ifndef SF_OUTPUT_RESULTS_GEOMETRY_H
#define SF_OUTPUT_RESULTS_GEOMETRY_H

#include "output/vtk/series.h"
#include "slipfem/analysis.h"

/* Fails if they would replace a file of the user's. */
sf_status sf_geometry_tables_protect(const char *folder, const sf_mesh *mesh, sf_error *error);

/* Removes those of an older run. */
sf_status sf_geometry_tables_remove(const char *folder, sf_error *error);

/* `frame` holds the fields of `increment`, which are finite. Collective. */
sf_status sf_geometry_tables_write(const char *folder, const sf_model *model, const sf_increment *increment,
                                   const sf_frame *frame, sf_error *error);

#endif
