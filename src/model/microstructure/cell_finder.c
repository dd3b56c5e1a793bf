/* A point is in a cell if a ray from it crosses the cell's surface an odd number of times. */
#include "model/microstructure/cell_finder.h"

#include <math.h>

static const sf_bounds no_bounds = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};

static void include(sf_bounds *box, const double x[3]) {
  for (int i = 0; i < 3; i++) {
    box->low[i] = fmin(box->low[i], x[i]);
    box->high[i] = fmax(box->high[i], x[i]);
  }
}

static bool is_within(const sf_bounds *box, const double x[3]) {
  bool within = true;
  for (int i = 0; i < 3; i++) within &= x[i] >= box->low[i] && x[i] <= box->high[i];
  return within;
}

static void measure_cell(sf_cell_finder *self, int c) {
  const sf_tessellation *cells = self->cells;
  const int count = (cells->first[c + 1] - cells->first[c]) * cells->dimension;
  self->boxes[c] = no_bounds;
  for (int k = 0; k < count; k++) {
    const sf_facet *facet = &cells->facets[cells->first[c] + k / cells->dimension];
    const double *x = cells->points[facet->points[k % cells->dimension]];
    include(&self->boxes[c], x);
    for (int i = 0; i < 3; i++) self->centres[c][i] += x[i] / count;
  }
  include(&self->whole, self->boxes[c].low);
  include(&self->whole, self->boxes[c].high);
}

static int bin_along(const sf_cell_finder *self, int axis, double x) {
  const double length = self->whole.high[axis] - self->whole.low[axis];
  const int last = self->divisions[axis] - 1;
  return last ? (int)fmin((x - self->whole.low[axis]) / length * self->divisions[axis], last) : 0;
}

static int bin_at(const sf_cell_finder *self, int i, int j, int k) {
  return (k * self->divisions[1] + j) * self->divisions[0] + i;
}

/* Bins have about half the size of a mean box, unless the cells are so unlike that they would be in too many.
 * Returns how many places in bins they take. */
static size_t divide(sf_cell_finder *self) {
  const int count = self->cells->count;
  double across[3] = {0};
  for (int i = 0; i < 3; i++) {
    for (int c = 0; c < count; c++) across[i] += self->boxes[c].high[i] - self->boxes[c].low[i];
    across[i] = across[i] > 0 ? 2 * count * (self->whole.high[i] - self->whole.low[i]) / across[i] : 1;
  }
  for (int coarsening = 0;; coarsening++) {
    double bins = 1, places = 0;
    for (int i = 0; i < 3; i++)
      bins *= self->divisions[i] = (int)fmax(1, ldexp(fmin(across[i], 1e6), -coarsening));
    for (int c = 0; c < count; c++) {
      double reached = 1;
      for (int i = 0; i < 3; i++)
        reached *= bin_along(self, i, self->boxes[c].high[i]) - bin_along(self, i, self->boxes[c].low[i]) + 1;
      places += reached;
    }
    if (fmax(bins, places) <= 64.0 * count) return (size_t)places;
  }
}

/* Advances the cursor of each bin that a cell reaches, and stores the cell there if `stores`. */
static void file_cells(sf_cell_finder *self, int cursors[], bool stores) {
  for (int c = 0; c < self->cells->count; c++) {
    int from[3], to[3];
    for (int i = 0; i < 3; i++) {
      from[i] = bin_along(self, i, self->boxes[c].low[i]);
      to[i] = bin_along(self, i, self->boxes[c].high[i]);
    }
    for (int k = from[2]; k <= to[2]; k++)
      for (int j = from[1]; j <= to[1]; j++)
        for (int i = from[0]; i <= to[0]; i++) {
          const int slot = cursors[bin_at(self, i, j, k)]++;
          if (stores) self->members[slot] = c;
        }
  }
}

sf_status sf_cell_finder_create(sf_arena *arena, const sf_tessellation *cells, sf_cell_finder *finder,
                                sf_error *error) {
  /* Centroids often lie exactly on the faces of regular cells. A tiny step askew takes them to one side. */
  static const double askew[3] = {1.414213562e-8, 0.577215665e-8, 0.314159265e-8};
  *finder = (sf_cell_finder){.cells = cells, .whole = no_bounds};
  SF_NEW(arena, finder->boxes, cells->count, error);
  SF_NEW(arena, finder->centres, cells->count, error);
  for (int c = 0; c < cells->count; c++) measure_cell(finder, c);
  for (int i = 0; i < 3; i++) finder->nudge[i] = askew[i] * (finder->whole.high[i] - finder->whole.low[i]);
  const size_t places = divide(finder);
  const int bins = finder->divisions[0] * finder->divisions[1] * finder->divisions[2];
  SF_NEW(arena, finder->first, bins + 2, error);
  SF_NEW(arena, finder->members, places, error);
  file_cells(finder, finder->first + 2, false);
  for (int b = 2; b <= bins; b++) finder->first[b + 1] += finder->first[b];
  file_cells(finder, finder->first + 1, true);
  return sf_point_tree_build(arena, (const double(*)[3])finder->centres, cells->count, &finder->tree, error);
}

/* Twice the area that a line makes with x, seen along z. The facets on its two sides get the same number. */
static double area_with(const sf_tessellation *cells, int from, int to, const double x[3]) {
  const double *a = cells->points[from < to ? from : to], *b = cells->points[from < to ? to : from];
  const double area = (a[0] - x[0]) * (b[1] - x[1]) - (a[1] - x[1]) * (b[0] - x[0]);
  return from < to ? area : -area;
}

/* The ray runs along +z, or in a plane along +x. */
static bool is_crossed(const sf_tessellation *cells, const int corners[3], const double x[3]) {
  const double *a = cells->points[corners[0]], *b = cells->points[corners[1]], *c = cells->points[corners[2]];
  if (cells->dimension == 2)
    return (a[1] > x[1]) != (b[1] > x[1]) &&
           (area_with(cells, corners[0], corners[1], x) > 0) == (b[1] > a[1]);
  const double u = area_with(cells, corners[1], corners[2], x),
               v = area_with(cells, corners[2], corners[0], x);
  if (!(u * v > 0)) return false;
  const double w = area_with(cells, corners[0], corners[1], x);
  return u * w > 0 && (u * a[2] + v * b[2] + w * c[2]) / (u + v + w) > x[2];
}

static bool holds(const sf_cell_finder *self, int c, const double x[3]) {
  const sf_tessellation *cells = self->cells;
  bool inside = false;
  if (!is_within(&self->boxes[c], x)) return false;
  for (int f = cells->first[c]; f < cells->first[c + 1]; f++)
    inside ^= is_crossed(cells, cells->facets[f].points, x);
  return inside;
}

static bool search(sf_cell_finder *self, const double x[3]) {
  if (!is_within(&self->whole, x)) return false;
  const int bin = bin_at(self, bin_along(self, 0, x[0]), bin_along(self, 1, x[1]), bin_along(self, 2, x[2]));
  for (int k = self->first[bin]; k < self->first[bin + 1]; k++) {
    if (!holds(self, self->members[k], x)) continue;
    self->last = self->members[k];
    return true;
  }
  return false;
}

/* Into the period about the middle of the cells. */
static void wrap(const sf_cell_finder *self, const double x[3], double wrapped[3]) {
  for (int i = 0; i < 3; i++) {
    const double period = self->cells->periods[i], middle = (self->whole.low[i] + self->whole.high[i]) / 2;
    wrapped[i] = i < self->cells->dimension ? x[i] + self->nudge[i] : 0;
    if (period > 0) wrapped[i] -= period * rint((wrapped[i] - middle) / period);
  }
}

int sf_find_cell(sf_cell_finder *finder, const double x[3]) {
  static const int steps[] = {0, -1, 1};
  const double *periods = finder->cells->periods;
  double wrapped[3];
  wrap(finder, x, wrapped);
  if (holds(finder, finder->last, wrapped)) return finder->last;
  for (int k = 0; k < (periods[2] > 0 ? 3 : 1); k++)
    for (int j = 0; j < (periods[1] > 0 ? 3 : 1); j++)
      for (int i = 0; i < (periods[0] > 0 ? 3 : 1); i++)
        if (search(finder,
                   (const double[]){wrapped[0] + steps[i] * periods[0], wrapped[1] + steps[j] * periods[1],
                                    wrapped[2] + steps[k] * periods[2]}))
          return finder->last;
  return -1;
}

int sf_find_cell_near(sf_cell_finder *finder, const double x[3]) {
  double start[3], on_the_way[3];
  wrap(finder, x, start);
  const int nearest = sf_seed_tree_nearest(&finder->tree, start);
  for (int halvings = 8; halvings > 0; halvings--) {
    for (int i = 0; i < 3; i++)
      on_the_way[i] = start[i] + ldexp(finder->centres[nearest][i] - start[i], -halvings);
    const int cell = sf_find_cell(finder, on_the_way);
    if (cell >= 0) return cell;
  }
  return nearest;
}
