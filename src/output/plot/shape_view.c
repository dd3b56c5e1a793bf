/* From where a body is seen, and the range of its colours. */
#include <math.h>

#include "output/plot/shape.h"

/* A body is flat if it is thinner than this share of its width. */
#define FLAT 0.15
/* The colours span at least this share of the largest value, so that a nearly uniform field looks it. */
#define LEAST_SPAN 0.2

sf_shape_view sf_shape_view_along(sf_matrix axes) {
  return (sf_shape_view){.axes = axes,
                         .low = {INFINITY, INFINITY, INFINITY},
                         .high = {-INFINITY, -INFINITY, -INFINITY},
                         .least = INFINITY};
}

void sf_shape_view_include(sf_shape_view *view, const double x[3]) {
  double seen[3];
  sf_apply(view->axes, x, seen);
  for (int i = 0; i < 3; i++) {
    view->low[i] = fmin(view->low[i], seen[i]);
    view->high[i] = fmax(view->high[i], seen[i]);
  }
}

static sf_shape_view bounds_along(sf_matrix axes, int count, const sf_surface surfaces[]) {
  sf_shape_view view = sf_shape_view_along(axes);
  for (const sf_surface *surface = surfaces; surface < surfaces + count; surface++)
    for (int row = 0; row < surface->row_count; row++) {
      sf_shape_view_include(&view, (double[]){surface->x[0][row], surface->x[1][row], surface->x[2][row]});
      view.least = fmin(view.least, surface->value[row]);
      view.most = fmax(view.most, surface->value[row]);
    }
  return view;
}

sf_matrix sf_shape_axes(const sf_shape_view *box) {
  static const sf_matrix face_on[3] = {{{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}}},
                                       {{{1, 0, 0}, {0, 0, 1}, {0, -1, 0}}},
                                       {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}};
  double size[3];
  for (int i = 0; i < 3; i++) size[i] = box->high[i] - box->low[i];
  for (int i = 0; i < 3; i++)
    if (size[i] < FLAT * fmin(size[(i + 1) % 3], size[(i + 2) % 3])) return face_on[i];
  return sf_transpose(sf_rotation_from_bunge((double[]){32, 66, 0}));
}

sf_shape_view sf_shape_view_of(int count, const sf_surface surfaces[]) {
  const sf_shape_view box = bounds_along(sf_identity(), count, surfaces);
  sf_shape_view view = bounds_along(sf_shape_axes(&box), count, surfaces);
  const double margin = fmax(LEAST_SPAN * view.most - (view.most - view.least), 0) / 2;
  view.least -= margin;
  view.most = view.most > 0 ? view.most + margin : 1;
  return view;
}
