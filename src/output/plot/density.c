/* Poles are smoothed on the sphere, not in the projection, so that the rim distorts nothing. */
#include "output/plot/density.h"

#include <math.h>
#include <string.h>

/* Cells are merged up to this width in the projection, about 3°, before they are smoothed. */
#define MERGED_WIDTH 0.04

void sf_inverse_view_start(sf_pole_view *view, const sf_pole_set *set) {
  view->low = view->size = 0;
  for (int corner = 0; corner < 3; corner++) {
    double point[2];
    sf_project(sf_transpose(set->sector.corners).m[corner], point);
    view->size = fmax(view->size, fmax(point[0], point[1]));
  }
}

void sf_texture_start(sf_orientation_sample *texture, const sf_pole_set *set) {
  texture->set = set;
  for (int f = 0; f < SF_POLE_FIGURES; f++) {
    texture->views[f].low = -1;
    texture->views[f].size = 2;
  }
  sf_inverse_view_start(&texture->views[SF_POLE_FIGURES], set);
}

static int index_of(const sf_pole_view *view, double coordinate, int count) {
  const int index = (int)((coordinate - view->low) / view->size * count);
  return index < 0 ? 0 : index < count ? index : count - 1;
}

static void add_pole(sf_pole_view *view, const double pole[3], double weight) {
  double point[2];
  sf_project(pole, point);
  const int row = index_of(view, point[1], SF_POLE_CELLS);
  view->row_is_used[row] = true;
  sf_pole_cell *cell = &view->cells[row][index_of(view, point[0], SF_POLE_CELLS)];
  view->weight += weight;
  cell->weight += weight;
  for (int i = 0; i < 3; i++) cell->moment[i] += weight * pole[i];
}

/* A pole on the equator shows at both of its ends, so that round-off does not choose one. */
static void add_axis(sf_pole_view *view, const double axis[3], double weight) {
  const bool level = fabs(axis[2]) < 1e-6;
  const double opposite[3] = {-axis[0], -axis[1], -axis[2]};
  if (level || axis[2] > 0) add_pole(view, axis, level ? weight / 2 : weight);
  if (level || axis[2] < 0) add_pole(view, opposite, level ? weight / 2 : weight);
}

void sf_inverse_view_add(sf_pole_view *view, const sf_pole_set *set, const double direction[3],
                         double weight) {
  double pole[3];
  sf_ipf_reduce(&set->sector, direction, pole);
  add_pole(view, pole, weight);
}

void sf_texture_add(sf_orientation_sample *texture, sf_matrix orientation, double weight) {
  double pole[3];
  for (int f = 0; f < SF_POLE_FIGURES; f++)
    for (int k = 0; k < texture->set->families[f].count; k++) {
      sf_apply(orientation, texture->set->families[f].poles[k], pole);
      add_axis(&texture->views[f], pole, weight);
    }
  sf_inverse_view_add(&texture->views[SF_POLE_FIGURES], texture->set, orientation.m[2], weight);
}

void sf_pole_cell_point(const sf_pole_cell *cell, double point[2]) {
  double pole[3];
  memcpy(pole, cell->moment, sizeof pole);
  sf_normalise(pole);
  sf_project(pole, point);
}

double sf_pixel_centre(const sf_pole_view *view, int index) {
  return view->low + view->size * (index + 0.5) / SF_DENSITY_PIXELS;
}

/* The kernel is (1 − (1 − cos angle) / depth)³ as far as it is positive. Its mean over a hemisphere is
 * depth / 4. */
typedef struct {
  double depth, angle;
  double pixels[SF_DENSITY_PIXELS][SF_DENSITY_PIXELS][3]; /* their directions */
} smoother;

static void start_smoother(smoother *kernel, const sf_pole_view *view) {
  kernel->depth = (1 - cos(SF_KERNEL_DEGREES * SF_PI / 360)) / (1 - cbrt(0.5));
  kernel->angle = acos(1 - kernel->depth);
  for (int y = 0; y < SF_DENSITY_PIXELS; y++)
    for (int x = 0; x < SF_DENSITY_PIXELS; x++)
      sf_unproject((double[]){sf_pixel_centre(view, x), sf_pixel_centre(view, y)}, kernel->pixels[y][x]);
}

static void spread(const smoother *kernel, sf_pole_view *view, const double pole[3], double share) {
  /* The margin keeps the pixels right that the rim cuts. */
  if (pole[2] < -1.3 * kernel->angle) return;
  double point[2];
  sf_project(pole, point);
  /* The projection stretches most along circles of latitude, by 1 / √(1 + z). */
  const double reach = kernel->angle / sqrt(1 + pole[2] - kernel->angle);
  if (fmin(point[0], point[1]) + reach < view->low) return;
  const int left = index_of(view, point[0] - reach, SF_DENSITY_PIXELS);
  const int right = index_of(view, point[0] + reach, SF_DENSITY_PIXELS);
  const int top = index_of(view, point[1] + reach, SF_DENSITY_PIXELS);
  const double edge = 1 - kernel->depth, height = 4 * share / pow(kernel->depth, 4);
  for (int y = index_of(view, point[1] - reach, SF_DENSITY_PIXELS); y <= top; y++)
    for (int x = left; x <= right; x++) {
      const double *pixel = kernel->pixels[y][x];
      const double inside = pixel[0] * pole[0] + pixel[1] * pole[1] + pixel[2] * pole[2] - edge;
      if (inside > 0) view->density[y][x] += height * inside * inside * inside;
    }
}

static sf_pole_cell merge_cells(const sf_pole_view *view, int bottom, int left, int width) {
  sf_pole_cell sum = {0};
  for (int y = bottom; y < bottom + width && y < SF_POLE_CELLS; y++)
    for (int x = left; view->row_is_used[y] && x < left + width && x < SF_POLE_CELLS; x++) {
      sum.weight += view->cells[y][x].weight;
      for (int i = 0; i < 3; i++) sum.moment[i] += view->cells[y][x].moment[i];
    }
  return sum;
}

static void spread_images(const smoother *kernel, sf_pole_view *view, sf_pole_cell cell,
                          const sf_matrix images[], int count) {
  sf_normalise(cell.moment);
  for (int s = 0; s < count; s++) {
    double pole[3];
    sf_apply(images[s], cell.moment, pole);
    spread(kernel, view, pole, cell.weight / view->weight / count);
    spread(kernel, view, (double[]){-pole[0], -pole[1], -pole[2]}, cell.weight / view->weight / count);
  }
}

static void smooth_view(sf_pole_view *view, const sf_matrix images[], int count) {
  smoother kernel;
  start_smoother(&kernel, view);
  const int width = (int)(MERGED_WIDTH / view->size * SF_POLE_CELLS);
  for (int y = 0; y < SF_POLE_CELLS; y += width)
    for (int x = 0; x < SF_POLE_CELLS; x += width) {
      const sf_pole_cell cell = merge_cells(view, y, x, width);
      if (cell.weight > 0) spread_images(&kernel, view, cell, images, count);
    }
  for (int y = 0; y < SF_DENSITY_PIXELS; y++)
    for (int x = 0; x < SF_DENSITY_PIXELS; x++)
      if (view->density[y][x] > view->peak) view->peak = view->density[y][x];
}

void sf_inverse_view_smooth(sf_pole_view *view, const sf_pole_set *set) {
  smooth_view(view, set->symmetries, set->sector.count);
}

void sf_texture_smooth(sf_orientation_sample *texture) {
  const sf_matrix identity = sf_identity();
  for (int f = 0; f < SF_POLE_FIGURES; f++) smooth_view(&texture->views[f], &identity, 1);
  sf_inverse_view_smooth(&texture->views[SF_POLE_FIGURES], texture->set);
}

double sf_texture_asymmetry(const sf_orientation_sample *texture) {
  enum { LAST = SF_DENSITY_PIXELS - 1 };
  const double(*density)[SF_DENSITY_PIXELS] = texture->views[0].density;
  double moved = 0, total = 0;
  for (int y = 0; y <= LAST; y++)
    for (int x = 0; x <= LAST; x++) {
      if (hypot(x - LAST / 2.0, y - LAST / 2.0) > SF_DENSITY_PIXELS / 2.0) continue;
      const double mean =
          (density[y][x] + density[y][LAST - x] + density[LAST - y][x] + density[LAST - y][LAST - x]) / 4;
      moved += fmax(density[y][x] - mean, 0);
      total += mean;
    }
  return moved / total;
}
