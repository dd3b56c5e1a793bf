#include "output/plot/canvas.h"

#include <math.h>

enum { PIXELS = SF_CANVAS_PIXELS, CURVED_DIVISIONS = 6, FEW_NODES = 4000 };

typedef struct {
  double x[3];  /* right, up and towards the viewer, in pixels */
  double level; /* of the value, from 0 to SF_BANDS */
} vertex;

sf_status sf_canvas_create(sf_arena *arena, const sf_shape_view *view, long node_count, sf_canvas *canvas,
                           sf_error *error) {
  /* The faces of a fine mesh are too small to look curved. */
  *canvas = (sf_canvas){.view = *view, .divisions = node_count < FEW_NODES ? CURVED_DIVISIONS : 2};
  SF_NEW(arena, canvas->pixels, PIXELS, error);
  return SF_OK;
}

static vertex vertex_of(const sf_shape_view *view, const sf_face_node *node) {
  const double scale = (PIXELS - 8) / fmax(view->high[0] - view->low[0], view->high[1] - view->low[1]);
  vertex seen = {.level = SF_BANDS * (node->value - view->least) / (view->most - view->least)};
  sf_apply(view->axes, node->x, seen.x);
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

static void fill_triangle(sf_canvas *target, const vertex *a, const vertex *b, const vertex *c,
                          sf_pixel paint) {
  const double area = twice_area(a->x, b->x, c->x);
  if (!(area > 1e-9)) return; /* it faces away, or has collapsed */
  int low[2], high[2];
  for (int i = 0; i < 2; i++) {
    low[i] = clamp(fmin(a->x[i], fmin(b->x[i], c->x[i])), PIXELS);
    high[i] = clamp(fmax(a->x[i], fmax(b->x[i], c->x[i])), PIXELS);
  }
  for (int y = low[1]; y <= high[1]; y++)
    for (int x = low[0]; x <= high[0]; x++) {
      const double centre[2] = {x + 0.5, y + 0.5};
      const double u = twice_area(centre, b->x, c->x), v = twice_area(centre, c->x, a->x), w = area - u - v;
      if (u < -1e-7 || v < -1e-7 || w < -1e-7) continue;
      sf_pixel *pixel = &target->pixels[PIXELS - 1 - y][x];
      paint.depth = (float)((u * a->x[2] + v * b->x[2] + w * c->x[2]) / area);
      if (pixel->shade && paint.depth <= pixel->depth) continue;
      paint.band = (uint8_t)clamp((u * a->level + v * b->level + w * c->level) / area, SF_BANDS);
      *pixel = paint;
    }
}

/* Returns whether the patch faces the viewer. The light comes from the upper left. */
static bool fill_patch(sf_canvas *target, const vertex corners[4], int owner) {
  double diagonals[2][3], normal[3];
  for (int i = 0; i < 6; i++) diagonals[i / 3][i % 3] = corners[i / 3 + 2].x[i % 3] - corners[i / 3].x[i % 3];
  sf_cross(diagonals[0], diagonals[1], normal);
  sf_normalise(normal);
  const int shade = 1 + clamp(SF_SHADES * sf_dot(normal, (double[]){-0.25, 0.55, 0.8}), SF_SHADES - 1);
  const sf_pixel paint = {.owner = owner, .shade = (uint8_t)shade};
  fill_triangle(target, &corners[0], &corners[1], &corners[2], paint);
  fill_triangle(target, &corners[0], &corners[2], &corners[3], paint);
  return normal[2] > 0;
}

void sf_canvas_fill(sf_canvas *canvas, int count, const sf_face_node nodes[], int owner) {
  const int divisions = canvas->divisions;
  vertex seen[8], grid[CURVED_DIVISIONS + 1][CURVED_DIVISIONS + 1];
  for (int k = 0; k < count; k++) seen[k] = vertex_of(&canvas->view, &nodes[k]);
  for (int i = 0; i <= divisions; i++)
    for (int j = 0; j <= divisions; j++)
      grid[i][j] = interpolate(seen, count, 2.0 * i / divisions - 1, 2.0 * j / divisions - 1);
  bool drawn = false;
  for (int i = 0; i < divisions; i++)
    for (int j = 0; j < divisions; j++)
      drawn |= fill_patch(canvas, (vertex[]){grid[i][j], grid[i + 1][j], grid[i + 1][j + 1], grid[i][j + 1]},
                          owner);
  canvas->seen_faces += drawn;
}

static int group_of(const sf_canvas *canvas, const sf_pixel *pixel) {
  return canvas->groups ? canvas->groups[pixel->owner] : pixel->owner;
}

bool sf_canvas_is_edge(const sf_canvas *canvas, int x, int y) {
  if (x < 1 || y < 1 || x > PIXELS - 2 || y > PIXELS - 2) return false;
  const sf_pixel *at = &canvas->pixels[y][x], *above = &canvas->pixels[y - 1][x];
  if (!at->shade) return false;
  if (!at[-1].shade || !at[1].shade || !above->shade || !canvas->pixels[y + 1][x].shade) return true;
  return group_of(canvas, at) != group_of(canvas, at + 1) || group_of(canvas, at) != group_of(canvas, above);
}

static void draw_axes(const sf_canvas *canvas, sf_svg *svg, int x, int y) {
  enum { LENGTH = 26 };
  const sf_shape_view *view = &canvas->view;
  for (int i = 0; i < 3; i++) {
    const double right = view->axes.m[0][i], up = view->axes.m[1][i], length = hypot(right, up);
    if (length == 0) continue;
    sf_svg_printf(svg, "<path d=\"M%d %dl%.1f %.1f\" stroke=\"" SF_INK "\"/>", x, y, LENGTH * right,
                  -LENGTH * up);
    sf_svg_text(svg, x + (LENGTH + 4 / length) * right - (right > 0.1 ? 0 : 5),
                y + 5 - (LENGTH + 10 / length) * up, SF_ANCHOR_START, SF_FONT_SIZE,
                sf_shortened(sf_axis_name(&view->labels, i), 100).text);
  }
}

sf_status sf_canvas_picture(sf_arena *arena, const sf_canvas *canvas, const sf_image *image,
                            const char *title, int key_height, sf_svg *svg, sf_error *error) {
  enum { LEFT = 28, TOP = 36, SIDE = SF_CANVAS_SIDE };
  *svg = sf_svg_begin(arena, SF_MOSAIC_WIDTH, SF_MOSAIC_HEIGHT + key_height);
  SF_TRY(sf_svg_image(svg, image, LEFT, TOP, (double)SIDE / PIXELS, error));
  sf_svg_text(svg, LEFT + SIDE / 2.0, 24, SF_ANCHOR_MIDDLE, SF_TITLE_SIZE,
              sf_shortened(title, 0.85 * SIDE).text);
  draw_axes(canvas, svg, 14, SF_MOSAIC_HEIGHT - 22);
  return SF_OK;
}
