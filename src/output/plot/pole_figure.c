#include "output/plot/pole_figure.h"

#include <math.h>

#include "output/plot/image.h"

/* In pixels. */
enum { PANEL = 210, PITCH = 250, LEFT = 16, TOP = 84, WIDTH = 1110, HEIGHT = 326 };
enum { LONE_LEFT = 24, LONE_TOP = 36, LONE_WIDTH = 272, LONE_HEIGHT = 276, SCALE_HEIGHT = 44 };
enum { MOST_DOTS = 1400, COLOURS = 96, EDGE_SEGMENTS = 12 };

/* One view and its square in the picture. */
typedef struct {
  sf_svg *svg;
  const sf_pole_set *set;
  const sf_pole_view *view;
  int index, left, top;
} panel;

static panel panel_of(sf_svg *svg, const sf_orientation_sample *texture, int index) {
  return (panel){svg, texture->set, &texture->views[index], index, LEFT + index * PITCH, TOP};
}

static panel lone_panel(sf_svg *svg, const sf_orientation_sample *texture, int index) {
  return (panel){svg, texture->set, &texture->views[index], index, LONE_LEFT, LONE_TOP};
}

static void to_picture(const panel *at, double point[2]) {
  point[0] = at->left + PANEL * (point[0] - at->view->low) / at->view->size;
  point[1] = at->top + PANEL * (1 - (point[1] - at->view->low) / at->view->size);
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
  if (at->index < SF_POLE_FIGURES) {
    const int radius = PANEL / 2;
    sf_svg_printf(at->svg, "M%d %da%d %d 0 0 0 %d 0a%d %d 0 0 0 -%d 0z", at->left, at->top + radius, radius,
                  radius, PANEL, radius, radius, PANEL);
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
  const int x = at->left + PANEL / 2, y = at->top + PANEL / 2;
  sf_svg_printf(at->svg, "<path d=\"M%d %dv-5M%d %dh5\" stroke=\"" SF_INK "\"/>", x, at->top,
                at->left + PANEL, y);
  sf_svg_text(at->svg, at->left + PANEL + 9, y + 4, SF_ANCHOR_START, SF_FONT_SIZE, "x");
  sf_svg_text(at->svg, x, at->top - 11, SF_ANCHOR_MIDDLE, SF_FONT_SIZE, "y");
}

static void label_corners(const panel *at) {
  for (int corner = 0; corner < 3; corner++) {
    double point[2];
    edge_point(at, corner, 0, point);
    sf_svg_text(at->svg, point[0], point[1] + (corner < 2 ? 21 : -10), SF_ANCHOR_MIDDLE, SF_FONT_SIZE,
                at->set->corner_names[corner]);
  }
}

/* A NULL title names the view. */
static void draw_frame(const panel *at, const char *title) {
  const bool inverse = at->index == SF_POLE_FIGURES;
  sf_svg_printf(at->svg, "<path fill=\"none\" stroke=\"" SF_INK "\" stroke-width=\"1.2\" d=\"");
  trace_border(at);
  sf_svg_printf(at->svg, "\"/>\n");
  if (!title) title = inverse ? "z in the crystal" : at->set->families[at->index].name;
  sf_svg_text(at->svg, at->left, at->top - 14, SF_ANCHOR_START, SF_TITLE_SIZE, title);
  (inverse ? label_corners : label_sample_axes)(at);
}

static int occupied_cells(const sf_pole_view *view) {
  int count = 0;
  for (int y = 0; y < SF_POLE_CELLS; y++)
    for (int x = 0; x < SF_POLE_CELLS; x++) count += view->cells[y][x].weight > 0;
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
      count <= 30    ? 16
      : count <= 400 ? 8
                     : 5);
  for (int k = 0; k < SF_POLE_CELLS * SF_POLE_CELLS; k++) {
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

static sf_svg begin_row(sf_arena *arena, const char *title) {
  sf_svg svg = sf_svg_begin(arena, WIDTH, HEIGHT);
  sf_svg_text(&svg, WIDTH / 2.0, 28, SF_ANCHOR_MIDDLE, SF_TITLE_SIZE, title);
  return svg;
}

sf_svg sf_pole_points_draw(sf_arena *arena, const sf_orientation_sample *texture, const char *title,
                           const char *colour) {
  sf_svg svg = begin_row(arena, title);
  for (int v = 0; v < SF_TEXTURE_VIEWS; v++) {
    const panel at = panel_of(&svg, texture, v);
    draw_frame(&at, NULL);
    draw_dots(&at, colour);
  }
  sf_svg_end(&svg);
  return svg;
}

static sf_status draw_image(const panel *at, const sf_image *image, sf_error *error) {
  SF_TRY(sf_svg_image(at->svg, image, at->left, at->top, (double)PANEL / image->width, error));
  /* A white mask, since a clipping path would need an id. */
  sf_svg_printf(at->svg, "<path fill=\"#fff\" fill-rule=\"evenodd\" d=\"M%d %dh%dv%dh-%dz", at->left - 2,
                at->top - 2, PANEL + 4, PANEL + 4, PANEL + 4);
  trace_border(at);
  sf_svg_printf(at->svg, "\"/>\n");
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
  SF_TRY(draw_image(at, &image, error));
  draw_frame(at, NULL);
  return SF_OK;
}

sf_status sf_pole_density_draw(sf_arena *arena, const sf_orientation_sample *texture, const char *title,
                               double peak, sf_svg *svg, sf_error *error) {
  *svg = begin_row(arena, title);
  for (int v = 0; v < SF_TEXTURE_VIEWS; v++) {
    const panel at = panel_of(svg, texture, v);
    SF_TRY(draw_density(&at, peak, error));
  }
  sf_svg_colour_bar(svg, WIDTH - 76, TOP, PANEL, 0, peak, "× random");
  sf_svg_end(svg);
  return SF_OK;
}

static void draw_level_scale(sf_svg *svg, double peak) {
  const sf_ticks ticks = sf_round_ticks(0, peak, 4);
  for (int c = 0; c < COLOURS; c += 2) {
    const double left = (double)PANEL * c / COLOURS;
    sf_svg_printf(svg, "<path d=\"M%.1f %dH%dv12H%.1fz\" fill=\"%s\"/>", LONE_LEFT + left, LONE_HEIGHT + 2,
                  LONE_LEFT + PANEL, LONE_LEFT + left, sf_sequential_colour((c + 1.0) / COLOURS).text);
  }
  for (int t = 0; t < ticks.count; t++) {
    const double x = LONE_LEFT + PANEL * sf_tick_value(ticks, t) / peak;
    sf_svg_printf(svg, "<path d=\"M%.1f %dv4\" stroke=\"" SF_INK "\"/>", x, LONE_HEIGHT + 14);
    sf_svg_text(svg, x, LONE_HEIGHT + 34, SF_ANCHOR_MIDDLE, SF_FONT_SIZE, sf_tick_label(ticks, t).text);
  }
}

sf_status sf_pole_view_draw(sf_arena *arena, const sf_orientation_sample *texture, int view, double peak,
                            sf_svg *svg, sf_error *error) {
  *svg = sf_svg_begin(arena, LONE_WIDTH, LONE_HEIGHT + SCALE_HEIGHT);
  const panel at = lone_panel(svg, texture, view);
  SF_TRY(draw_density(&at, peak, error));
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
