#include "output/plot/chart.h"

#include <math.h>

#include "output/plot/thinning.h"

enum { RIGHT_MARGIN = 26, BOTTOM_MARGIN = 54, LEGEND_ROW = 22, LEGEND_SAMPLE = 30, LEGEND_INDENT = 8 };

/* Values from `low` to `high` fall on the pixels from `start` to `end`. A log axis holds exponents. */
typedef struct {
  double low, high, start, end;
  sf_ticks ticks;
} axis;

static double pixel(const axis *along, double value) {
  return along->start + (along->end - along->start) * ((value - along->low) / (along->high - along->low));
}

static bool point_of(const sf_chart *chart, const sf_curve *curve, int index, double *x, double *y) {
  *x = curve->x[index];
  *y = chart->log_y ? log10(curve->y[index]) : curve->y[index];
  return fabs(*x) < 1e280 && fabs(*y) < 1e280;
}

static void include(axis *along, double value) {
  along->low = fmin(along->low, value);
  along->high = fmax(along->high, value);
}

static void widen_to(axis *along, double span) {
  const double lacking = fmax(span - (along->high - along->low), 0);
  along->low -= lacking / 2;
  along->high += lacking / 2;
}

static void ensure_span(axis *along, double least) {
  if (along->low > along->high) *along = (axis){.low = 0, .high = 1};
  const double size = fmax(fabs(along->low), fabs(along->high));
  widen_to(along, least);
  if (size < 1e-280 || along->high - along->low <= 1e-9 * size)
    widen_to(along, size < 1e-280 ? 2 : 0.2 * size);
}

static void find_ranges(const sf_chart *chart, axis *across, axis *up) {
  *across = *up = (axis){.low = INFINITY, .high = -INFINITY};
  for (int c = 0; c < chart->curve_count; c++)
    for (int i = 0; i < chart->curves[c].count; i++) {
      double x, y;
      if (!point_of(chart, &chart->curves[c], i, &x, &y)) continue;
      include(across, x);
      include(up, y);
    }
  if (chart->from_zero && !chart->log_y) include(up, 0);
  ensure_span(across, 0);
  ensure_span(up, chart->least_y_span);
}

static void place_ticks(axis *along, int wanted, bool whole) {
  along->ticks = sf_round_ticks(along->low, along->high, wanted);
  if (whole && along->ticks.step < 1)
    along->ticks = (sf_ticks){ceil(along->low), 1, (int)(floor(along->high) - ceil(along->low)) + 1};
}

/* Leaves a margin between the curves and the frame, except at a bound of zero. */
static void pad(axis *along, bool both_ends) {
  const double margin = 0.05 * (along->high - along->low);
  if (both_ends || fabs(along->low) > 1e-6 * margin) along->low -= margin;
  if (both_ends || fabs(along->high) > 1e-6 * margin) along->high += margin;
}

static void equalise(axis *across, axis *up) {
  const double width = across->end - across->start, height = up->start - up->end;
  const double scale = fmax((across->high - across->low) / width, (up->high - up->low) / height);
  widen_to(across, scale * width);
  widen_to(up, scale * height);
}

static double widest_label(sf_ticks ticks) {
  double widest = 0;
  for (int t = 0; t < ticks.count; t++)
    widest = fmax(widest, sf_svg_text_width(sf_tick_label(ticks, t).text));
  return widest;
}

static void lay_out(const sf_chart *chart, int width, int height, axis *across, axis *up) {
  find_ranges(chart, across, up);
  pad(up, chart->equal_aspect || !chart->from_zero);
  if (chart->equal_aspect) pad(across, true);
  place_ticks(up, 6, chart->log_y || chart->whole_numbers);
  up->start = height - BOTTOM_MARGIN;
  up->end = chart->title ? 40 : 16;
  across->start = 42 + fmax(widest_label(up->ticks), 34);
  across->end = width - RIGHT_MARGIN;
  if (chart->equal_aspect) {
    equalise(across, up);
    place_ticks(up, 6, false);
  }
  place_ticks(across, 6, chart->whole_numbers || chart->whole_x);
  if (across->ticks.count * (widest_label(across->ticks) + 12) > across->end - across->start)
    place_ticks(across, 3, chart->whole_numbers || chart->whole_x);
  if (chart->x_step > 0 && across->high - across->low < 10 * chart->x_step) {
    const double first = ceil(across->low / chart->x_step - 1e-6);
    across->ticks =
        (sf_ticks){first, chart->x_step, (int)(floor(across->high / chart->x_step + 1e-6) - first) + 1};
  }
}

static void draw_power(sf_svg *svg, double x, double y, double exponent) {
  sf_svg_printf(svg,
                "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"end\">10<tspan dy=\"-6\" font-size=\"11\">%s%.0f"
                "</tspan></text>\n",
                x, y, exponent < 0 ? "−" : "", fabs(exponent));
}

static void draw_grid(sf_svg *svg, const sf_chart *chart, const axis *across, const axis *up) {
  for (int t = 0; t < across->ticks.count; t++) {
    const double x = pixel(across, sf_tick_value(across->ticks, t));
    sf_svg_printf(svg, "<path d=\"M%.1f %.1fV%.1f\" stroke=\"#e4e4e4\"/>", x, up->start, up->end);
    sf_svg_text(svg, x, up->start + 20, SF_ANCHOR_MIDDLE, SF_FONT_SIZE, sf_tick_label(across->ticks, t).text);
  }
  for (int t = 0; t < up->ticks.count; t++) {
    const double value = sf_tick_value(up->ticks, t), y = pixel(up, value);
    sf_svg_printf(svg, "<path d=\"M%.1f %.1fH%.1f\" stroke=\"#e4e4e4\"/>", across->start, y, across->end);
    if (chart->log_y)
      draw_power(svg, across->start - 7, y + 5, value);
    else
      sf_svg_text(svg, across->start - 7, y + 5, SF_ANCHOR_END, SF_FONT_SIZE,
                  sf_tick_label(up->ticks, t).text);
  }
  sf_svg_printf(svg, "<path d=\"M%.1f %.1fH%.1fV%.1fH%.1fz\" fill=\"none\" stroke=\"#555\"/>\n",
                across->start, up->start, across->end, up->end, across->start);
}

static void draw_labels(sf_svg *svg, const sf_chart *chart, const axis *across, const axis *up) {
  const double middle = (across->start + across->end) / 2;
  const double room = 1.8 * (svg->width - middle);
  if (chart->title)
    sf_svg_text(svg, middle, 26, SF_ANCHOR_MIDDLE, SF_TITLE_SIZE, sf_shortened(chart->title, room).text);
  if (chart->x_label)
    sf_svg_text(svg, middle, up->start + 44, SF_ANCHOR_MIDDLE, SF_FONT_SIZE + 1,
                sf_shortened(chart->x_label, room).text);
  if (!chart->y_label) return;
  sf_svg_printf(svg, "<g transform=\"rotate(-90)\">");
  const sf_phrase label = sf_shortened(chart->y_label, up->start + BOTTOM_MARGIN);
  const double centre = fmax((up->start + up->end) / 2, sf_svg_text_width(label.text) / 2);
  sf_svg_text(svg, -centre, 22, SF_ANCHOR_MIDDLE, SF_FONT_SIZE + 1, label.text);
  sf_svg_printf(svg, "</g>\n");
}

static const char *colour_of(const sf_curve *curve) {
  return curve->colour < 0 ? "#888" : sf_series_colour(curve->colour);
}

/* Leaves the path's data open. */
static void begin_line(sf_svg *svg, const sf_curve *curve) {
  static const char *const dashes[] = {"none", "8 5", "2 4", "9 4 2 4"};
  sf_svg_printf(svg,
                "<path fill=\"none\" stroke=\"%s\" stroke-width=\"%s\" stroke-linejoin=\"round\" "
                "stroke-dasharray=\"%s\" d=\"",
                colour_of(curve), curve->dash ? "2.6" : "2", dashes[curve->dash % 4]);
}

static int place_curve(const sf_chart *chart, const sf_curve *curve, const axis *across, const axis *up,
                       sf_vertex vertices[]) {
  int count = 0;
  bool joined = false;
  for (int i = 0; i < curve->count; i++) {
    double x, y;
    const bool drawn = point_of(chart, curve, i, &x, &y);
    if (drawn) vertices[count++] = (sf_vertex){pixel(across, x), pixel(up, y), joined};
    joined = drawn;
  }
  return count;
}

static void draw_ring(sf_svg *svg, const sf_curve *curve, double x, double y) {
  sf_svg_printf(
      svg, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3.2\" fill=\"none\" stroke=\"%s\" stroke-width=\"1.3\"/>", x,
      y, colour_of(curve));
}

static void draw_vertices(sf_svg *svg, const sf_curve *curve, int count, const sf_vertex vertices[]) {
  for (int v = 0; v < count && curve->points_only; v++) draw_ring(svg, curve, vertices[v].x, vertices[v].y);
  if (curve->points_only) return;
  begin_line(svg, curve);
  for (const sf_vertex *v = vertices; v < vertices + count; v++)
    sf_svg_printf(svg, "%c%.1f %.1f", v->joined ? 'L' : 'M', v->x, v->y);
  sf_svg_printf(svg, "\"/>\n");
  for (const sf_vertex *v = vertices; v < vertices + count && (curve->markers || count == 1); v++)
    sf_svg_printf(svg, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3.2\" fill=\"%s\"/>", v->x, v->y,
                  colour_of(curve));
}

static void draw_curve(sf_svg *svg, const sf_chart *chart, const sf_curve *curve, const axis *across,
                       const axis *up) {
  sf_arena scratch = {0};
  sf_vertex *vertices = sf_arena_allocate(&scratch, (size_t)curve->count, sizeof *vertices);
  if (vertices)
    draw_vertices(svg, curve, sf_thin_line(place_curve(chart, curve, across, up, vertices), vertices),
                  vertices);
  else
    svg->failed = true;
  sf_arena_free(&scratch);
}

/* The legend stands under the chart, where it hides no curve, in columns as wide as its widest entry. */
typedef struct {
  int columns, rows;
  double column_width;
} legend;

static legend plan_legend(const sf_chart *chart, int width) {
  int entries = 0;
  double widest = 0;
  for (int c = 0; c < chart->curve_count; c++) {
    if (!chart->curves[c].label) continue;
    entries++;
    widest = fmax(widest, sf_svg_text_width(chart->curves[c].label));
  }
  const double column_width = widest + LEGEND_SAMPLE + 14;
  const int fitting = (int)fmax((width - 2 * LEGEND_INDENT) / column_width, 1);
  const int rows = (entries + fitting - 1) / fitting;
  return (legend){rows ? (entries + rows - 1) / rows : 1, rows, column_width};
}

static void draw_legend(sf_svg *svg, const sf_chart *chart, legend plan, int width, int top) {
  const double left = fmax((width - plan.columns * plan.column_width) / 2, 0) + LEGEND_INDENT;
  for (int c = 0, entry = 0; c < chart->curve_count; c++) {
    if (!chart->curves[c].label) continue;
    const int row = entry / plan.columns, column = entry++ % plan.columns;
    const double x = left + column * plan.column_width, y = top + 10 + row * LEGEND_ROW;
    if (chart->curves[c].points_only) {
      draw_ring(svg, &chart->curves[c], x + LEGEND_SAMPLE / 2.0, y);
    } else {
      begin_line(svg, &chart->curves[c]);
      sf_svg_printf(svg, "M%.1f %.1fh%d\"/>", x, y, LEGEND_SAMPLE);
    }
    sf_svg_text(svg, x + LEGEND_SAMPLE + 6, y + 5, SF_ANCHOR_START, SF_FONT_SIZE,
                sf_shortened(chart->curves[c].label, width - x - LEGEND_SAMPLE - 6).text);
  }
}

sf_svg sf_chart_draw(sf_arena *arena, const sf_chart *chart) {
  const int width = chart->width ? chart->width : SF_CHART_WIDTH;
  const int height = chart->height ? chart->height : SF_CHART_HEIGHT;
  const legend plan = plan_legend(chart, width);
  axis across, up;
  lay_out(chart, width, height, &across, &up);
  sf_svg svg = sf_svg_begin(arena, width, height + plan.rows * LEGEND_ROW + 4);
  draw_grid(&svg, chart, &across, &up);
  draw_labels(&svg, chart, &across, &up);
  for (int c = 0; c < chart->curve_count; c++) draw_curve(&svg, chart, &chart->curves[c], &across, &up);
  draw_legend(&svg, chart, plan, width, height);
  sf_svg_end(&svg);
  return svg;
}
