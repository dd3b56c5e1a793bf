#include "output/plot/relief.h"

#include "output/plot/canvas.h"

enum { PIXELS = SF_CANVAS_PIXELS };

/* The two bands about zero are one, so that round-off on a flat surface shows no pattern. */
static sf_colour colour_of(double fraction) {
  const int band = (int)(SF_BANDS * fraction);
  return sf_diverging_colour(band == SF_BANDS / 2 || band == SF_BANDS / 2 - 1 ? 0.5
                                                                              : (band + 0.5) / SF_BANDS);
}

static void draw_scale_bar(const sf_relief *relief, sf_svg *svg) {
  const double length = sf_round_ticks(0, 2 * relief->half_width, 5).step;
  const double pixels = SF_CANVAS_SIDE * (PIXELS - 8.0) / PIXELS * length / (2 * relief->half_width);
  const char *unit = relief->labels.units[SF_UNIT_LENGTH];
  sf_phrase text = {0};
  sf_phrase_add(&text, "%g %s", length, unit ? unit : "");
  sf_svg_printf(svg, "<path d=\"M%d %dh%.1f\" stroke=\"" SF_INK "\" stroke-width=\"3\"/>",
                SF_MOSAIC_WIDTH - 8, SF_MOSAIC_HEIGHT - 38, -pixels);
  sf_svg_text(svg, SF_MOSAIC_WIDTH - 8, SF_MOSAIC_HEIGHT - 18, SF_ANCHOR_END, SF_FONT_SIZE,
              sf_shortened(text.text, 150).text);
}

sf_status sf_relief_draw(sf_arena *arena, const sf_relief *relief, const char *title, sf_svg *svg,
                         sf_error *error) {
  const double half = relief->half_width;
  const sf_shape_view view = {relief->axes,   {-half, -half, 0}, {half, half, 0},
                              -relief->range, relief->range,     relief->labels};
  sf_canvas canvas;
  sf_image image;
  SF_TRY(sf_canvas_of_surface(arena, &relief->surface, &view, &canvas, error));
  SF_TRY(sf_image_create(arena, PIXELS, PIXELS, &image, error));
  sf_image_add_colour(&image, (sf_colour){"#ffffff"}, 1);
  for (int band = 0; band < SF_BANDS; band++)
    sf_image_add_colour(&image, colour_of((band + 0.5) / SF_BANDS), 1);
  for (int y = 0; y < PIXELS; y++)
    for (int x = 0; x < PIXELS; x++)
      if (canvas.pixels[y][x].shade) sf_image_row(&image, y)[x] = (uint8_t)(1 + canvas.pixels[y][x].band);
  SF_TRY(sf_canvas_picture(arena, &canvas, &image, title, SF_COLOUR_KEY_HEIGHT, svg, error));
  draw_scale_bar(relief, svg);
  sf_svg_scale_key(svg, colour_of, SF_MOSAIC_HEIGHT, view.least, view.most,
                   sf_with_unit(&relief->labels, "Height", SF_UNIT_LENGTH).text);
  sf_svg_end(svg);
  return SF_OK;
}
