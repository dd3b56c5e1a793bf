#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "output/plot/svg.h"

sf_rgb sf_rgb_of(const char *colour) {
  const long rgb = strtol(colour + 1, NULL, 16);
  return (sf_rgb){{(unsigned char)(rgb >> 16), (unsigned char)(rgb >> 8), (unsigned char)rgb}};
}

/* Okabe and Ito, Color Universal Design (2008), without the yellow, which is faint as a line. */
const char *sf_series_colour(int index) {
  static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                        "#e69f00", "#56b4e9", "#000000"};
  return colours[(size_t)index % (sizeof colours / sizeof *colours)];
}

enum { SPANS = 8 };

static sf_colour between(const double stops[SPANS + 1][3], double fraction) {
  const double position = SPANS * fmin(fmax(fraction, 0), 1);
  const int span = position < SPANS ? (int)position : SPANS - 1;
  unsigned char rgb[3];
  for (int c = 0; c < 3; c++)
    rgb[c] =
        (unsigned char)lround(stops[span][c] + (position - span) * (stops[span + 1][c] - stops[span][c]));
  sf_colour colour;
  (void)snprintf(colour.text, sizeof colour.text, "#%02x%02x%02x", rgb[0], rgb[1], rgb[2]);
  return colour;
}

/* Nine samples of viridis (van der Walt and Smith, CC0). */
sf_colour sf_sequential_colour(double fraction) {
  static const double stops[SPANS + 1][3] = {{68, 1, 84},    {71, 45, 123},  {59, 82, 139},
                                             {44, 114, 142}, {33, 145, 140}, {40, 174, 128},
                                             {94, 201, 98},  {173, 220, 48}, {253, 231, 37}};
  return between(stops, fraction);
}

sf_colour sf_diverging_colour(double fraction) {
  static const double stops[SPANS + 1][3] = {{20, 60, 120},   {45, 110, 175},  {110, 165, 210},
                                             {185, 212, 230}, {238, 238, 238}, {245, 200, 170},
                                             {235, 140, 100}, {200, 70, 50},   {130, 15, 30}};
  return between(stops, fraction);
}

void sf_svg_colour_key(sf_svg *svg, double y, double low, double high, const char *label) {
  sf_svg_scale_key(svg, sf_sequential_colour, y, low, high, label);
}

void sf_svg_scale_key(sf_svg *svg, sf_colour (*colour_of)(double fraction), double y, double low, double high,
                      const char *label) {
  enum { BANDS = 48, HEIGHT = 12, MARGIN = 40 };
  const double width = svg->width - 2 * MARGIN;
  /* Each band reaches the end and is covered by the next, which leaves no seams. */
  for (int band = 0; band < BANDS; band++)
    sf_svg_printf(svg, "<path d=\"M%.1f %.1fv%dH%.1fv-%dz\" fill=\"%s\"/>", MARGIN + width * band / BANDS, y,
                  HEIGHT, MARGIN + width, HEIGHT, colour_of((band + 0.5) / BANDS).text);
  sf_ticks ticks = sf_round_ticks(low, high, 5);
  if (ticks.count * (sf_svg_text_width(sf_tick_label(ticks, ticks.count - 1).text) + 10) > width)
    ticks = sf_round_ticks(low, high, 3);
  for (int t = 0; t < ticks.count; t++) {
    const double at = MARGIN + width * (high > low ? (sf_tick_value(ticks, t) - low) / (high - low) : 0.5);
    sf_svg_printf(svg, "<path d=\"M%.1f %.1fv4\" stroke=\"" SF_INK "\"/>", at, y + HEIGHT);
    sf_svg_text(svg, at, y + HEIGHT + 19, SF_ANCHOR_MIDDLE, SF_FONT_SIZE, sf_tick_label(ticks, t).text);
  }
  sf_svg_text(svg, svg->width / 2.0, y + HEIGHT + 41, SF_ANCHOR_MIDDLE, SF_FONT_SIZE,
              sf_shortened(label, width).text);
}
