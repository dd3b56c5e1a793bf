/* The surface of a body, coloured by a value at its nodes. */
#ifndef SF_OUTPUT_PLOT_SHAPE_H
#define SF_OUTPUT_PLOT_SHAPE_H

#include "output/plot/labels.h"
#include "output/plot/svg.h"
#include "slipfem/tensor.h"

/* Consecutive rows with one `face` are its nodes, in the order of sf_face. */
typedef struct {
  int row_count;
  const double *face, *x[3], *value;
} sf_surface;

/* The number of rows of the face that starts at `row`. */
int sf_surface_face_size(const sf_surface *surface, int row);

typedef struct {
  sf_matrix axes;         /* rows: to the right, up, and towards the viewer */
  double low[3], high[3]; /* the bounds along those axes */
  double least, most;     /* the range of the colours */
  sf_labels labels;       /* for the names of the axes */
} sf_shape_view;

/* For a body with these bounds along x, y and z: a flat one face on, and any other obliquely with z up. */
sf_matrix sf_shape_axes(const sf_shape_view *box);
/* A view with no bounds yet, and one more point within them. */
sf_shape_view sf_shape_view_along(sf_matrix axes);
void sf_shape_view_include(sf_shape_view *view, const double x[3]);

/* One view for all the surfaces. */
sf_shape_view sf_shape_view_of(int count, const sf_surface surfaces[]);

struct sf_canvas;

/* Every face must have 3, 4, 6 or 8 nodes. The faces own their pixels, and count from 0. */
sf_status sf_canvas_of_surface(sf_arena *arena, const sf_surface *surface, const sf_shape_view *view,
                               struct sf_canvas *canvas, sf_error *error);

/* Paints such a canvas by its values. */
sf_status sf_shape_draw(sf_arena *arena, const struct sf_canvas *canvas, const char *title,
                        const char *value_label, sf_svg *svg, sf_error *error);

#endif
