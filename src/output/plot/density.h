/* A texture as weighted poles gathered in cells of the projection, and as a smooth density. Neither grows
 * with the number of orientations. */
#ifndef SF_OUTPUT_PLOT_DENSITY_H
#define SF_OUTPUT_PLOT_DENSITY_H

#include "output/plot/projection.h"

enum { SF_POLE_CELLS = 128, SF_DENSITY_PIXELS = 88, SF_KERNEL_DEGREES = 10 /* full width at half height */ };

typedef struct {
  double weight, moment[3]; /* Σ w and Σ w · direction */
} sf_pole_cell;

/* The square of the projection from (low, low) to (low + size, low + size). Arrays are [y][x]. */
typedef struct {
  double low, size, weight;
  bool row_is_used[SF_POLE_CELLS]; /* the memory of the others is never touched */
  sf_pole_cell cells[SF_POLE_CELLS][SF_POLE_CELLS];
  double density[SF_DENSITY_PIXELS][SF_DENSITY_PIXELS]; /* in multiples of random, at the pixels' centres */
  double peak;
} sf_pole_view;

typedef struct {
  const sf_pole_set *set;
  sf_pole_view views[SF_TEXTURE_VIEWS];
} sf_orientation_sample;

/* `texture` must be zeroed. */
void sf_texture_start(sf_orientation_sample *texture, const sf_pole_set *set);
void sf_texture_add(sf_orientation_sample *texture, sf_matrix orientation, double weight);
/* Fills in the densities and their peaks, once all orientations are added. */
void sf_texture_smooth(sf_orientation_sample *texture);

/* The share of a smoothed texture's first pole figure that would move if it were mirrored in x and y and
 * averaged: 0 for an orthotropic texture, and at most 3/4. */
double sf_texture_asymmetry(const sf_orientation_sample *texture);

/* The same three steps for the inverse pole figure of any axis. `direction` is that axis in the crystal. */
void sf_inverse_view_start(sf_pole_view *view, const sf_pole_set *set);
void sf_inverse_view_add(sf_pole_view *view, const sf_pole_set *set, const double direction[3],
                         double weight);
void sf_inverse_view_smooth(sf_pole_view *view, const sf_pole_set *set);

/* Where the mean pole of a cell that is not empty lies in the projection. */
void sf_pole_cell_point(const sf_pole_cell *cell, double point[2]);
/* The coordinate of the centres of one row or column of pixels. */
double sf_pixel_centre(const sf_pole_view *view, int index);

#endif
