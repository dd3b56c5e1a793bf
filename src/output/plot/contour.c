/* Marching squares. All beyond the grid counts as below the level, so that every contour closes. */
#include "output/plot/contour.h"

#include <math.h>

#include "text/phrase.h"

/* Paths are in whole numbers of these parts of a pixel. */
enum { FINENESS = 4 };

sf_levels sf_levels_up_to(double peak) {
  double ratio = sqrt(2);
  while (pow(ratio, SF_MOST_LEVELS) < peak) ratio *= ratio;
  sf_levels levels = {0};
  for (; levels.count < SF_MOST_LEVELS; levels.count++) {
    const double level = pow(ratio, levels.count);
    if (levels.count >= 3 && level >= peak) break;
    levels.values[levels.count] = level < 10 ? round(10 * level) / 10 : round(level);
  }
  return levels;
}

/* The first is pale, since the scatter of a random texture reaches it. */
static sf_colour colour_of(int level) {
  if (level == 0) return (sf_colour){"#fdf5b0"};
  return sf_sequential_colour(1 - level / (SF_MOST_LEVELS - 1.0));
}

typedef struct {
  sf_svg *svg;
  const sf_contour_grid *grid;
  double level;
  int *traced, mark; /* a node has the mark once the contour to its right is drawn */
  long pen[2];
} tracer;

static double value_at(const sf_contour_grid *grid, int x, int y) {
  return x < 0 || y < 0 || x >= grid->counts[0] || y >= grid->counts[1] ? -INFINITY
                                                                        : grid->values[y * grid->stride + x];
}

static bool is_above(const tracer *t, int x, int y) {
  return value_at(t->grid, x, y) >= t->level;
}

/* The crossing between a node above the level and its neighbour below. */
static void add_crossing(tracer *t, int x, int y, int dx, int dy, bool starts) {
  const sf_contour_grid *grid = t->grid;
  const double high = value_at(grid, x, y), low = value_at(grid, x + dx, y + dy);
  const double share = isinf(low) ? grid->margin : (high - t->level) / (high - low);
  const long across = lround(FINENESS * (grid->origin[0] + (x + share * dx) * grid->step[0]));
  const long down = lround(FINENESS * (grid->origin[1] + (y + share * dy) * grid->step[1]));
  if (starts)
    sf_svg_printf(t->svg, "M%ld %ldl0 0", across, down);
  else
    sf_svg_printf(t->svg, "% ld% ld", across - t->pen[0], down - t->pen[1]);
  t->pen[0] = across;
  t->pen[1] = down;
}

/* Goes round with a node above the level on one hand, and its neighbour (dx, dy) below on the other. */
static void trace(tracer *t, int x, int y) {
  for (int dx = 1, dy = 0, count = 0; dx != 1 || t->traced[y * t->grid->counts[0] + x] != t->mark; count++) {
    if (dx == 1) t->traced[y * t->grid->counts[0] + x] = t->mark;
    add_crossing(t, x, y, dx, dy, count == 0);
    const int ahead_x = -dy, ahead_y = dx;
    const int turn = !is_above(t, x + ahead_x, y + ahead_y)            ? 1
                     : is_above(t, x + ahead_x + dx, y + ahead_y + dy) ? -1
                                                                       : 0;
    if (turn <= 0) {
      x += ahead_x - turn * dx;
      y += ahead_y - turn * dy;
    }
    dx = turn ? turn * ahead_x : dx;
    dy = turn ? turn * ahead_y : dy;
  }
  sf_svg_printf(t->svg, "z");
}

void sf_contours_draw(sf_svg *svg, const sf_contour_grid *grid, const sf_levels *levels) {
  sf_arena scratch = {0};
  tracer t = {svg, grid,
              .traced = sf_arena_allocate(&scratch, (size_t)grid->counts[0] * grid->counts[1], sizeof(int))};
  svg->failed |= !t.traced;
  sf_svg_printf(
      svg, "<g transform=\"scale(%g)\" fill-rule=\"evenodd\" stroke=\"" SF_INK "\" stroke-width=\"1.2\">",
      1.0 / FINENESS);
  for (int level = 0; t.traced && level < levels->count; level++) {
    t.level = levels->values[level];
    t.mark = level + 1;
    sf_svg_printf(svg, "<path fill=\"%s\" d=\"M0 0", colour_of(level).text);
    for (int y = 0; y < grid->counts[1]; y++)
      for (int x = 0; x < grid->counts[0]; x++)
        if (t.traced[y * grid->counts[0] + x] != t.mark && is_above(&t, x, y) && !is_above(&t, x + 1, y))
          trace(&t, x, y);
    sf_svg_printf(svg, "\"/>\n");
  }
  sf_svg_printf(svg, "</g>\n");
  sf_arena_free(&scratch);
}

void sf_levels_draw(sf_svg *svg, double x, double y, const sf_levels *levels, double peak) {
  enum { BAND = 33 };
  for (int level = -1; level < levels->count; level++) {
    const double left = x + BAND * (level - (levels->count - 1) / 2.0);
    sf_svg_printf(svg,
                  "<path d=\"M%.1f %.1fh%dv12h-%dz\" fill=\"%s\" stroke=\"" SF_INK "\" stroke-width=\".6\"/>",
                  left, y, BAND, BAND, level < 0 ? "#fff" : colour_of(level).text);
    if (level >= 0)
      sf_svg_text(svg, left, y + 28, SF_ANCHOR_MIDDLE, SF_FONT_SIZE - 1,
                  sf_number_text(levels->values[level]).text);
  }
  sf_phrase text = {""};
  sf_phrase_add(&text, "× random; peak %.1f", peak);
  sf_svg_text(svg, x, y + 48, SF_ANCHOR_MIDDLE, SF_FONT_SIZE, text.text);
}
