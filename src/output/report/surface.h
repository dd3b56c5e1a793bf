/* The outer faces of a run's last state, from surface.csv. */
#ifndef SF_OUTPUT_REPORT_SURFACE_H
#define SF_OUTPUT_REPORT_SURFACE_H

#include "output/plot/shape.h"

/* It has no rows if the run left no such table. */
sf_status sf_surface_read(sf_arena *arena, const char *folder, sf_surface *surface, sf_error *error);

/* The mean of its values, by area; 0 without rows. */
double sf_surface_mean(const sf_surface *surface);

#endif
