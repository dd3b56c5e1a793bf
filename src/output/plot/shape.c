#include "output/plot/shape.h"

#include "output/plot/canvas.h"
#include "output/plot/image.h"

/* In pixels of the picture. */
enum { WIDTH = 560, HEIGHT = 470, LEFT = 24, TOP = 44, SIDE = 400 };
enum { PIXELS = SF_CANVAS_PIXELS, LEAST_PIXELS_PER_EDGED_FACE = 80 };

int sf_surface_face_size(const sf_surface *surface, int row) {
  int end = row + 1;
  while (end < surface->row_count && surface->face[end] == surface->face[row]) end++;
  return end - row;
}

/* Returns how many faces are turned to the viewer. */
static int fill_surface(sf_canvas *canvas, const sf_surface *surface) {
  int drawn = 0;
  for (int row = 0, count; row < surface->row_count; row += count) {
    sf_face_node nodes[8];
    count = sf_surface_face_size(surface, row);
    for (int k = 0, r = row; k < count; k++, r++)
      nodes[k] = (sf_face_node){{surface->x[0][r], surface->x[1][r], surface->x[2][r]}, surface->value[r]};
    drawn += sf_canvas_fill(canvas, count, nodes, row);
  }
  return drawn;
}

/* The palette has white, and then the shades of each band of values. The darkest is for the edges of faces,
 * unless those are so small that their edges would hide them. */
static void paint(const sf_canvas *canvas, int faces, sf_image *image) {
  sf_image_add_colour(image, (sf_colour){"#ffffff"}, 1);
  for (int band = 0; band < SF_BANDS; band++)
    for (int shade = 0; shade < SF_SHADES; shade++)
      sf_image_add_colour(image, sf_sequential_colour((band + 0.5) / SF_BANDS), sf_shade_brightness(shade));
  long covered = 0;
  for (int y = 0; y < PIXELS; y++)
    for (int x = 0; x < PIXELS; x++) covered += canvas->pixels[y][x].shade != 0;
  const bool edged = covered >= (long)LEAST_PIXELS_PER_EDGED_FACE * faces;
  for (int y = 0; y < PIXELS; y++)
    for (int x = 0; x < PIXELS; x++) {
      const sf_pixel *pixel = &canvas->pixels[y][x];
      const int shade = edged && sf_canvas_is_edge(canvas, x, y) ? 0 : pixel->shade;
      if (pixel->shade) sf_image_row(image, y)[x] = (uint8_t)(1 + pixel->band * SF_SHADES + shade);
    }
}

sf_status sf_shape_draw(sf_arena *arena, const sf_surface *surface, const sf_shape_view *view,
                        const char *title, const char *value_label, sf_svg *svg, sf_error *error) {
  sf_canvas canvas;
  sf_image image;
  SF_TRY(sf_canvas_create(arena, view, surface->row_count, &canvas, error));
  SF_TRY(sf_image_create(arena, PIXELS, PIXELS, &image, error));
  paint(&canvas, fill_surface(&canvas, surface), &image);
  *svg = sf_svg_begin(arena, WIDTH, HEIGHT);
  SF_TRY(sf_svg_image(svg, &image, LEFT, TOP, (double)SIDE / PIXELS, error));
  sf_svg_text(svg, LEFT + SIDE / 2.0, 28, SF_ANCHOR_MIDDLE, SF_TITLE_SIZE, title);
  sf_svg_colour_bar(svg, WIDTH - 84, TOP + 50, SIDE - 90, view->least, view->most, value_label);
  sf_canvas_draw_axes(&canvas, svg, 22, HEIGHT - 24);
  sf_svg_end(svg);
  return SF_OK;
}
