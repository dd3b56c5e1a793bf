#include "output/texture/odf_figure.h"

#include "output/plot/panels.h"
#include "text/phrase.h"

/* In pixels: 90° in a square panel and in a strip of 360°, and the room for labels. */
enum { SQUARE = 126, STRIP = 76, LEFT = 30, ABOVE = 24, BELOW = 24, SMALL_FONT = SF_FONT_SIZE - 2 };

static void draw_axes(sf_svg *svg, int left, int top, int side, int quarters) {
  const int width = quarters * side, ticks = quarters == 1 ? 3 : 4;
  sf_svg_printf(svg, "<path fill=\"none\" stroke=\"" SF_INK "\" stroke-width=\"1.2\" d=\"M%d %dh%dv%dh-%dz",
                left, top, width, side, width);
  for (int k = 0; k <= ticks; k++) sf_svg_printf(svg, "M%d %dv4", left + k * width / ticks, top + side);
  for (int k = 0; k <= 3; k++) sf_svg_printf(svg, "M%d %dh-4", left, top + k * side / 3);
  sf_svg_printf(svg, "\"/>\n");
  const char *const across[] = {"0", "φ₁", quarters == 1 ? "90°" : "360°"}, *const down[] = {"0", "Φ", "90°"};
  for (int k = 0; k < 3; k++) {
    sf_svg_text(svg, left + k * width / 2.0, top + side + 17, SF_ANCHOR_MIDDLE, SMALL_FONT, across[k]);
    sf_svg_text(svg, left - 6, top + k * side / 2.0 + 4, SF_ANCHOR_END, SMALL_FONT, down[k]);
  }
}

static void draw_section(sf_svg *svg, const sf_odf_section *section, const sf_levels *levels, int left,
                         int top, int quarters) {
  const int side = quarters == 1 ? SQUARE : STRIP;
  const double step = (double)side / SF_ODF_QUARTER;
  const sf_contour_grid grid = {.values = (const double *)section->density,
                                .counts = {quarters * SF_ODF_QUARTER + 1, SF_ODF_ROWS},
                                .stride = SF_ODF_COLUMNS,
                                .origin = {left, top},
                                .step = {step, step}};
  sf_phrase title = {""};
  sf_phrase_add(&title, "φ₂ = %g°", section->phi2);
  sf_contours_draw(svg, &grid, levels);
  draw_axes(svg, left, top, side, quarters);
  sf_svg_text(svg, left + quarters * side / 2.0, top - 7, SF_ANCHOR_MIDDLE, SF_FONT_SIZE, title.text);
}

sf_svg sf_odf_draw(sf_arena *arena, int count, const sf_odf_section sections[], bool orthotropic,
                   const char *subtitle, const sf_levels *levels) {
  enum { STRIP_PITCH = ABOVE + STRIP + BELOW };
  const int height = orthotropic ? sf_panels_height(count) : count * STRIP_PITCH;
  sf_svg svg =
      sf_panels_begin(arena, height + SF_PANELS_KEY, orthotropic ? "ODF, made orthotropic" : "ODF", subtitle);
  double peak = 0;
  for (int s = 0; s < count; s++) {
    const int left = orthotropic ? sf_panel_left(s, count) : 4;
    const int top = orthotropic ? sf_panel_top(s) : SF_PANELS_TOP + s * STRIP_PITCH;
    draw_section(&svg, &sections[s], levels, left + LEFT, top + ABOVE, orthotropic ? 1 : 4);
    peak = fmax(peak, sections[s].peak);
  }
  sf_levels_draw(&svg, SF_PANELS_WIDTH / 2.0, SF_PANELS_TOP + height + 6, levels, peak);
  sf_svg_end(&svg);
  return svg;
}
