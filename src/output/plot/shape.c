/* Faces are rasterised with a depth buffer, so that the picture's size does not grow with the mesh. */
#include "output/plot/shape.h"

#include <math.h>

#include "output/plot/image.h"

/* In pixels of the picture; the image has FINENESS pixels to each. */
enum { WIDTH = 560, HEIGHT = 470, LEFT = 24, TOP = 44, SIDE = 400, FINENESS = 2, PIXELS = SIDE * FINENESS };
/* The palette has white, and then SHADES of each band of values. The darkest is for the edges of faces. */
enum { BANDS = 24, SHADES = 10 };
enum { CURVED_DIVISIONS = 6, LEAST_PIXELS_PER_EDGED_FACE = 80 };

typedef struct {
  double x[3];  /* right, up and towards the viewer, in pixels of the image */
  double level; /* of the value, from 0 to BANDS */
} vertex;

typedef struct {
  sf_image image;
  float (*depth)[PIXELS];
  int (*face)[PIXELS]; /* from 1; 0 is the background */
  int faces_drawn;
} canvas;

int sf_surface_face_size(const sf_surface *surface, int row) {
  int end = row + 1;
  while (end < surface->row_count && surface->face[end] == surface->face[row]) end++;
  return end - row;
}

static vertex vertex_of(const sf_surface *surface, const sf_shape_view *view, int row) {
  const double scale = (PIXELS - 8) / fmax(view->high[0] - view->low[0], view->high[1] - view->low[1]);
  vertex seen = {.level = BANDS * (surface->value[row] - view->least) / (view->most - view->least)};
  sf_apply(view->axes, (double[]){surface->x[0][row], surface->x[1][row], surface->x[2][row]}, seen.x);
  for (int i = 0; i < 3; i++)
    seen.x[i] = PIXELS / 2.0 + scale * (seen.x[i] - (view->low[i] + view->high[i]) / 2);
  return seen;
}

/* Bilinear or serendipity. */
static double quadrilateral_weight(int count, int k, double s, double t) {
  static const double at[8][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}, {0, -1}, {1, 0}, {0, 1}, {-1, 0}};
  const double a = at[k][0] * s, b = at[k][1] * t, weight = (1 + a) * (1 + b) / 4;
  return count == 4 ? weight : weight * (k < 4 ? a + b - 1 : 2 * (1 - (k % 2 ? t * t : s * s)));
}

/* Linear or quadratic, with the whole side t = 1 at the third corner. */
static double triangle_weight(int count, int k, double s, double t) {
  const double L[3] = {(1 - s) * (1 - t) / 4, (1 + s) * (1 - t) / 4, (1 + t) / 2}, own = L[k % 3];
  return count == 3 ? own : own * (k < 3 ? 2 * own - 1 : 4 * L[(k + 1) % 3]);
}

/* At (s, t) in [-1, 1]². */
static vertex interpolate(const vertex nodes[], int count, double s, double t) {
  vertex sum = {0};
  for (int k = 0; k < count; k++) {
    const double weight = (count % 3 ? quadrilateral_weight : triangle_weight)(count, k, s, t);
    for (int i = 0; i < 3; i++) sum.x[i] += weight * nodes[k].x[i];
    sum.level += weight * nodes[k].level;
  }
  return sum;
}

static double twice_area(const double a[], const double b[], const double c[]) {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

static int clamp(double value, int count) {
  return value > 0 ? (value < count ? (int)value : count - 1) : 0;
}

static void fill_triangle(canvas *target, const vertex *a, const vertex *b, const vertex *c, int shade) {
  const double area = twice_area(a->x, b->x, c->x);
  if (!(area > 1e-9)) return; /* it faces away, or has collapsed */
  int low[2], high[2];
  for (int i = 0; i < 2; i++) {
    low[i] = clamp(fmin(a->x[i], fmin(b->x[i], c->x[i])), PIXELS);
    high[i] = clamp(fmax(a->x[i], fmax(b->x[i], c->x[i])), PIXELS);
  }
  for (int y = low[1]; y <= high[1]; y++)
    for (int x = low[0]; x <= high[0]; x++) {
      const double pixel[2] = {x + 0.5, y + 0.5};
      const double u = twice_area(pixel, b->x, c->x), v = twice_area(pixel, c->x, a->x), w = area - u - v;
      if (u < -1e-7 || v < -1e-7 || w < -1e-7) continue;
      const float depth = (float)((u * a->x[2] + v * b->x[2] + w * c->x[2]) / area);
      if (target->face[y][x] && depth <= target->depth[y][x]) continue;
      const int band = clamp((u * a->level + v * b->level + w * c->level) / area, BANDS);
      target->depth[y][x] = depth;
      target->face[y][x] = target->faces_drawn + 1;
      sf_image_row(&target->image, PIXELS - 1 - y)[x] = (uint8_t)(1 + band * SHADES + shade);
    }
}

/* Returns whether the patch faces the viewer. The light comes from the upper left. */
static bool fill_patch(canvas *target, const vertex corners[4]) {
  double diagonals[2][3], normal[3];
  for (int i = 0; i < 6; i++) diagonals[i / 3][i % 3] = corners[i / 3 + 2].x[i % 3] - corners[i / 3].x[i % 3];
  sf_cross(diagonals[0], diagonals[1], normal);
  sf_normalise(normal);
  const int shade = 1 + clamp(SHADES * sf_dot(normal, (double[]){-0.25, 0.55, 0.8}), SHADES - 1);
  fill_triangle(target, &corners[0], &corners[1], &corners[2], shade);
  fill_triangle(target, &corners[0], &corners[2], &corners[3], shade);
  return normal[2] > 0;
}

static void fill_face(canvas *target, const vertex nodes[], int count, int divisions) {
  vertex grid[CURVED_DIVISIONS + 1][CURVED_DIVISIONS + 1];
  for (int i = 0; i <= divisions; i++)
    for (int j = 0; j <= divisions; j++)
      grid[i][j] = interpolate(nodes, count, 2.0 * i / divisions - 1, 2.0 * j / divisions - 1);
  bool drawn = false;
  for (int i = 0; i < divisions; i++)
    for (int j = 0; j < divisions; j++)
      drawn |= fill_patch(target, (vertex[]){grid[i][j], grid[i + 1][j], grid[i + 1][j + 1], grid[i][j + 1]});
  target->faces_drawn += drawn;
}

static void fill_surface(canvas *target, const sf_surface *surface, const sf_shape_view *view) {
  /* The faces of a fine mesh are too small to look curved. */
  const int divisions = surface->row_count < 4000 ? CURVED_DIVISIONS : 2;
  for (int row = 0, count; row < surface->row_count; row += count) {
    vertex nodes[8];
    count = sf_surface_face_size(surface, row);
    for (int k = 0; k < count; k++) nodes[k] = vertex_of(surface, view, row + k);
    fill_face(target, nodes, count, divisions);
  }
}

/* Unless the faces are so small that their edges would hide them. */
static void darken_edges(canvas *target) {
  long covered = 0;
  for (int y = 0; y < PIXELS; y++)
    for (int x = 0; x < PIXELS; x++) covered += target->face[y][x] != 0;
  if (covered < (long)LEAST_PIXELS_PER_EDGED_FACE * target->faces_drawn) return;
  for (int y = 1; y < PIXELS - 1; y++)
    for (int x = 1; x < PIXELS - 1; x++) {
      const int face = target->face[y][x];
      const bool inside = face == target->face[y][x + 1] && face == target->face[y + 1][x] &&
                          target->face[y][x - 1] && target->face[y - 1][x];
      uint8_t *pixel = &sf_image_row(&target->image, PIXELS - 1 - y)[x];
      if (face && !inside) *pixel -= (*pixel - 1) % SHADES;
    }
}

static sf_status start_canvas(sf_arena *arena, canvas *target, sf_error *error) {
  *target = (canvas){0};
  SF_TRY(sf_image_create(arena, PIXELS, PIXELS, &target->image, error));
  SF_NEW(arena, target->depth, PIXELS, error);
  SF_NEW(arena, target->face, PIXELS, error);
  sf_image_add_colour(&target->image, (sf_colour){"#ffffff"}, 1);
  for (int band = 0; band < BANDS; band++)
    for (int shade = 0; shade < SHADES; shade++)
      sf_image_add_colour(&target->image, sf_sequential_colour((band + 0.5) / BANDS),
                          shade ? 1 - 0.03 * (SHADES - 1 - shade) : 0.5);
  return SF_OK;
}

static void draw_axes(sf_svg *svg, const sf_shape_view *view) {
  enum { X = 22, Y = HEIGHT - 24, LENGTH = 26 };
  for (int i = 0; i < 3; i++) {
    const double right = view->axes.m[0][i], up = view->axes.m[1][i], length = hypot(right, up);
    if (length == 0) continue;
    sf_svg_printf(svg, "<path d=\"M%d %dl%.1f %.1f\" stroke=\"" SF_INK "\"/>", X, Y, LENGTH * right,
                  -LENGTH * up);
    sf_svg_text(svg, X + (LENGTH + 9 / length) * right, Y + 4 - (LENGTH + 9 / length) * up, SF_ANCHOR_MIDDLE,
                SF_FONT_SIZE, (char[]){"xyz"[i], '\0'});
  }
}

sf_status sf_shape_draw(sf_arena *arena, const sf_surface *surface, const sf_shape_view *view,
                        const char *title, const char *value_label, sf_svg *svg, sf_error *error) {
  canvas target;
  SF_TRY(start_canvas(arena, &target, error));
  fill_surface(&target, surface, view);
  darken_edges(&target);
  *svg = sf_svg_begin(arena, WIDTH, HEIGHT);
  SF_TRY(sf_svg_image(svg, &target.image, LEFT, TOP, 1.0 / FINENESS, error));
  sf_svg_text(svg, LEFT + SIDE / 2.0, 28, SF_ANCHOR_MIDDLE, SF_TITLE_SIZE, title);
  sf_svg_colour_bar(svg, WIDTH - 84, TOP + 50, SIDE - 90, view->least, view->most, value_label);
  draw_axes(svg, view);
  sf_svg_end(svg);
  return SF_OK;
}
