#include "output/plot/pole_figure.h"

#include <math.h>

#include "output/plot/image.h"
#include "output/plot/panels.h"

/* In pixels. */
enum {
  LONE_SIDE = 210,
  LONE_LEFT = 24,
  LONE_TOP = 36,
  LONE_WIDTH = 272,
  LONE_HEIGHT = 276,
  SCALE_HEIGHT = 44
};
enum { CIRCLE = 138, TRIANGLE = 116 };
enum { MOST_DOTS = 1400, COLOURS = 96, EDGE_SEGMENTS = 12 };

/* One view and its square in the picture. */
typedef struct {
  sf_svg *svg;
  const sf_pole_set *set;
  const sf_pole_view *view;
  const sf_labels *labels;
  int left, top, side;
} panel;

static bool is_inverse(const sf_pole_view *view) {
  return view->low == 0;
}

static panel panel_of(sf_svg *svg, const sf_pole_figures *figures, int index) {
  const sf_pole_view *view = &figures->views[index];
  const bool inverse = is_inverse(view);
  return (panel){svg,
                 figures->set,
                 view,
                 figures->labels,
                 sf_panel_left(index, figures->count) + (inverse ? 26 : 6),
                 sf_panel_top(index) + 30,
                 inverse ? TRIANGLE : CIRCLE};
}

static panel lone_panel(sf_svg *svg, const sf_orientation_sample *texture, int index) {
  static const sf_labels plain;
  return (panel){svg, texture->set, &texture->views[index], &plain, LONE_LEFT, LONE_TOP, LONE_SIDE};
}

static void to_picture(const panel *at, double point[2]) {
  point[0] = at->left + at->side * (point[0] - at->view->low) / at->view->size;
  point[1] = at->top + at->side * (1 - (point[1] - at->view->low) / at->view->size);
}

/* A point on the great circle from one corner of the standard triangle to the next. */
static void edge_point(const panel *at, int corner, double fraction, double point[2]) {
  double shares[3] = {0}, direction[3];
  shares[corner] = 1 - fraction;
  shares[(corner + 1) % 3] = fraction;
  sf_apply(at->set->sector.corners, shares, direction);
  sf_normalise(direction);
  sf_project(direction, point);
  to_picture(at, point);
}

static void trace_border(const panel *at) {
  if (!is_inverse(at->view)) {
    const int radius = at->side / 2;
    sf_svg_printf(at->svg, "M%d %da%d %d 0 0 0 %d 0a%d %d 0 0 0 -%d 0z", at->left, at->top + radius, radius,
                  radius, at->side, radius, radius, at->side);
    return;
  }
  for (int k = 0; k < 3 * EDGE_SEGMENTS; k++) {
    double point[2];
    edge_point(at, k / EDGE_SEGMENTS, (double)(k % EDGE_SEGMENTS) / EDGE_SEGMENTS, point);
    sf_svg_printf(at->svg, "%c%.1f %.1f", k ? 'L' : 'M', point[0], point[1]);
  }
  sf_svg_printf(at->svg, "z");
}

static void label_sample_axes(const panel *at) {
  const int x = at->left + at->side / 2, y = at->top + at->side / 2;
  sf_svg_printf(at->svg, "<path d=\"M%d %dv-5M%d %dh5\" stroke=\"" SF_INK "\"/>", x, at->top,
                at->left + at->side, y);
  sf_panel_text(at->svg, at->left + at->side + 7, y + 4, SF_ANCHOR_START, 26, sf_axis_name(at->labels, 0));
  sf_panel_text(at->svg, x, at->top - 9, SF_ANCHOR_MIDDLE, 40, sf_axis_name(at->labels, 1));
}

static void label_corners(const panel *at) {
  for (int corner = 0; corner < 3; corner++) {
    double point[2];
    edge_point(at, corner, 0, point);
    sf_svg_text(at->svg, point[0], point[1] + (corner < 2 ? 18 : -7), SF_ANCHOR_MIDDLE, SF_FONT_SIZE - 1,
                at->set->corner_names[corner]);
  }
}

static void draw_frame(const panel *at, const char *title) {
  const bool inverse = is_inverse(at->view);
  sf_svg_printf(at->svg, "<path fill=\"none\" stroke=\"" SF_INK "\" stroke-width=\"1.2\" d=\"");
  trace_border(at);
  sf_svg_printf(at->svg, "\"/>\n");
  double highest[2] = {0, at->top};
  if (inverse) edge_point(at, 2, 0, highest);
  sf_panel_text(at->svg, at->left - 6, fmax(highest[1] - 26, at->top - 8), SF_ANCHOR_START, at->side + 32,
                title);
  (inverse ? label_corners : label_sample_axes)(at);
}

static int occupied_cells(const sf_pole_view *view) {
  int count = 0;
  for (int y = 0; y < SF_POLE_CELLS; y++)
    for (int x = 0; view->row_is_used[y] && x < SF_POLE_CELLS; x++) count += view->cells[y][x].weight > 0;
  return count;
}

/* Spread evenly over [0, 1), with no pattern that the eye finds. */
static double scatter(uint32_t key) {
  for (int round = 0; round < 3; round++) key = (key ^ key >> 15) * 2654435761U + 1;
  return key / 4294967296.0;
}

/* A dot is a line of no length with round ends, placed in half pixels from the one before. */
static void draw_dots(const panel *at, const char *colour) {
  const int count = occupied_cells(at->view);
  long last[2] = {0, 0};
  sf_svg_printf(
      at->svg,
      "<path transform=\"scale(.5)\" stroke=\"%s\" stroke-width=\"%d\" stroke-linecap=\"round\" d=\"M0 0",
      colour,
      count <= 30    ? 12
      : count <= 400 ? 6
                     : 4);
  for (int k = 0; k < SF_POLE_CELLS * SF_POLE_CELLS; k++) {
    if (!at->view->row_is_used[k / SF_POLE_CELLS]) continue;
    const sf_pole_cell *cell = &at->view->cells[k / SF_POLE_CELLS][k % SF_POLE_CELLS];
    if (cell->weight <= (count <= MOST_DOTS ? 0 : scatter(k) * at->view->weight / MOST_DOTS)) continue;
    double point[2];
    sf_pole_cell_point(cell, point);
    to_picture(at, point);
    const long x = lround(2 * point[0]), y = lround(2 * point[1]);
    sf_svg_printf(at->svg, "m%ld %ldh0", x - last[0], y - last[1]);
    last[0] = x;
    last[1] = y;
  }
  sf_svg_printf(at->svg, "\"/>\n");
}

/* In white, since a clipping path would need an id. */
static void mask_outside(const panel *at) {
  sf_svg_printf(at->svg, "<path fill=\"#fff\" fill-rule=\"evenodd\" d=\"M%d %dh%dv%dh-%dz", at->left - 2,
                at->top - 2, at->side + 4, at->side + 4, at->side + 4);
  trace_border(at);
  sf_svg_printf(at->svg, "\"/>\n");
}

sf_svg sf_pole_points_draw(sf_arena *arena, const sf_pole_figures *figures, const char *colour) {
  sf_svg svg = sf_panels_begin(arena, sf_panels_height(figures->count), figures->title, figures->subtitle);
  for (int v = 0; v < figures->count; v++) {
    const panel at = panel_of(&svg, figures, v);
    draw_frame(&at, figures->names[v]);
    draw_dots(&at, colour);
  }
  sf_svg_end(&svg);
  return svg;
}

sf_svg sf_pole_contours_draw(sf_arena *arena, const sf_pole_figures *figures, const sf_levels *levels) {
  const int height = sf_panels_height(figures->count);
  sf_svg svg = sf_panels_begin(arena, height + SF_PANELS_KEY, figures->title, figures->subtitle);
  double peak = 0;
  for (int v = 0; v < figures->count; v++) {
    const panel at = panel_of(&svg, figures, v);
    const double step = (double)at.side / SF_DENSITY_PIXELS;
    const sf_contour_grid grid = {(const double *)at.view->density,
                                  {SF_DENSITY_PIXELS, SF_DENSITY_PIXELS},
                                  SF_DENSITY_PIXELS,
                                  {at.left + step / 2, at.top + at.side - step / 2},
                                  {step, -step},
                                  .margin = 0.5};
    sf_contours_draw(&svg, &grid, levels);
    mask_outside(&at);
    draw_frame(&at, figures->names[v]);
    peak = fmax(peak, at.view->peak);
  }
  sf_levels_draw(&svg, SF_PANELS_WIDTH / 2.0, SF_PANELS_TOP + height + 6, levels, peak);
  sf_svg_end(&svg);
  return svg;
}

static sf_status draw_image(const panel *at, const sf_image *image, sf_error *error) {
  SF_TRY(sf_svg_image(at->svg, image, at->left, at->top, (double)at->side / image->width, error));
  mask_outside(at);
  return SF_OK;
}

static sf_status draw_density(const panel *at, double peak, sf_error *error) {
  sf_image image;
  SF_TRY(sf_image_create(at->svg->arena, SF_DENSITY_PIXELS, SF_DENSITY_PIXELS, &image, error));
  for (int c = 0; c < COLOURS; c++) sf_image_add_colour(&image, sf_sequential_colour(c / (COLOURS - 1.0)), 1);
  for (int y = 0; y < SF_DENSITY_PIXELS; y++)
    for (int x = 0; x < SF_DENSITY_PIXELS; x++)
      sf_image_row(&image, SF_DENSITY_PIXELS - 1 - y)[x] =
          (uint8_t)lround((COLOURS - 1) * fmin(at->view->density[y][x] / peak, 1));
  return draw_image(at, &image, error);
}

static void draw_level_scale(sf_svg *svg, double peak) {
  const sf_ticks ticks = sf_round_ticks(0, peak, 4);
  for (int c = 0; c < COLOURS; c += 2) {
    const double left = (double)LONE_SIDE * c / COLOURS;
    sf_svg_printf(svg, "<path d=\"M%.1f %dH%dv12H%.1fz\" fill=\"%s\"/>", LONE_LEFT + left, LONE_HEIGHT + 2,
                  LONE_LEFT + LONE_SIDE, LONE_LEFT + left, sf_sequential_colour((c + 1.0) / COLOURS).text);
  }
  for (int t = 0; t < ticks.count; t++) {
    const double x = LONE_LEFT + LONE_SIDE * sf_tick_value(ticks, t) / peak;
    sf_svg_printf(svg, "<path d=\"M%.1f %dv4\" stroke=\"" SF_INK "\"/>", x, LONE_HEIGHT + 14);
    sf_svg_text(svg, x, LONE_HEIGHT + 34, SF_ANCHOR_MIDDLE, SF_FONT_SIZE, sf_tick_label(ticks, t).text);
  }
}

sf_status sf_pole_view_draw(sf_arena *arena, const sf_orientation_sample *texture, int view, double peak,
                            sf_svg *svg, sf_error *error) {
  *svg = sf_svg_begin(arena, LONE_WIDTH, LONE_HEIGHT + SCALE_HEIGHT);
  const panel at = lone_panel(svg, texture, view);
  SF_TRY(draw_density(&at, peak, error));
  draw_frame(&at, view == SF_POLE_FIGURES ? "z in the crystal" : at.set->families[view].name);
  draw_level_scale(svg, peak);
  sf_svg_end(svg);
  return SF_OK;
}

sf_status sf_ipf_key_draw(sf_arena *arena, const sf_orientation_sample *texture, const char *title,
                          sf_svg *svg, sf_error *error) {
  *svg = sf_svg_begin(arena, LONE_WIDTH, LONE_HEIGHT);
  const panel at = lone_panel(svg, texture, SF_POLE_FIGURES);
  sf_image image;
  SF_TRY(sf_image_create_rgb(arena, SF_DENSITY_PIXELS, SF_DENSITY_PIXELS, &image, error));
  for (int y = 0; y < SF_DENSITY_PIXELS; y++)
    for (int x = 0; x < SF_DENSITY_PIXELS; x++) {
      double direction[3];
      sf_unproject((double[]){sf_pixel_centre(at.view, x), sf_pixel_centre(at.view, y)}, direction);
      sf_ipf_colour(&at.set->sector, direction, sf_image_row(&image, SF_DENSITY_PIXELS - 1 - y) + 3 * x);
    }
  SF_TRY(draw_image(&at, &image, error));
  draw_frame(&at, title);
  sf_svg_end(svg);
  return SF_OK;
}
