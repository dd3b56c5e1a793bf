/* The outer faces of a run's last state, from surface.csv. */
#ifndef SF_OUTPUT_REPORT_SURFACE_H
#define SF_OUTPUT_REPORT_SURFACE_H

#include "output/plot/shape.h"
#include "output/report/csv.h"

/* It has no rows if the run left no such table. */
sf_status sf_surface_read(sf_arena *arena, const char *folder, sf_surface *surface, sf_error *error);

/* The mean of its values, by area; 0 without rows. */
double sf_surface_mean(const sf_surface *surface);

/* From any table with the columns face, x, y, z and `value`. */
sf_status sf_surface_of_table(const sf_csv *table, const char *value, sf_surface *surface, sf_error *error);

#endif
