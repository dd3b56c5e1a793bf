#include "output/plot/shape.h"

#include "output/plot/canvas.h"
#include "output/plot/image.h"

enum { PIXELS = SF_CANVAS_PIXELS, LEAST_PIXELS_PER_EDGED_FACE = 80 };

int sf_surface_face_size(const sf_surface *surface, int row) {
  int end = row + 1;
  while (end < surface->row_count && surface->face[end] == surface->face[row]) end++;
  return end - row;
}

sf_status sf_canvas_of_surface(sf_arena *arena, const sf_surface *surface, const sf_shape_view *view,
                               sf_canvas *canvas, sf_error *error) {
  SF_TRY(sf_canvas_create(arena, view, surface->row_count, canvas, error));
  for (int row = 0, face = 0, count; row < surface->row_count; row += count) {
    sf_face_node nodes[8];
    count = sf_surface_face_size(surface, row);
    for (int k = 0, r = row; k < count; k++, r++)
      nodes[k] = (sf_face_node){{surface->x[0][r], surface->x[1][r], surface->x[2][r]}, surface->value[r]};
    sf_canvas_fill(canvas, count, nodes, face++);
  }
  return SF_OK;
}

/* The palette has white, and then the shades of each band of values. The darkest is for the edges of faces,
 * unless those are so small that their edges would hide them. */
static void paint(const sf_canvas *canvas, sf_image *image) {
  sf_image_add_colour(image, (sf_colour){"#ffffff"}, 1);
  for (int band = 0; band < SF_BANDS; band++)
    for (int shade = 0; shade < SF_SHADES; shade++)
      sf_image_add_colour(image, sf_sequential_colour((band + 0.5) / SF_BANDS), sf_shade_brightness(shade));
  long covered = 0;
  for (int y = 0; y < PIXELS; y++)
    for (int x = 0; x < PIXELS; x++) covered += canvas->pixels[y][x].shade != 0;
  const bool edged = covered >= (long)LEAST_PIXELS_PER_EDGED_FACE * canvas->seen_faces;
  for (int y = 0; y < PIXELS; y++)
    for (int x = 0; x < PIXELS; x++) {
      const sf_pixel *pixel = &canvas->pixels[y][x];
      const int shade = edged && sf_canvas_is_edge(canvas, x, y) ? 0 : pixel->shade;
      if (pixel->shade) sf_image_row(image, y)[x] = (uint8_t)(1 + pixel->band * SF_SHADES + shade);
    }
}

sf_status sf_shape_draw(sf_arena *arena, const sf_canvas *canvas, const char *title, const char *value_label,
                        sf_svg *svg, sf_error *error) {
  sf_image image;
  SF_TRY(sf_image_create(arena, PIXELS, PIXELS, &image, error));
  paint(canvas, &image);
  SF_TRY(sf_canvas_picture(arena, canvas, &image, title, SF_COLOUR_KEY_HEIGHT, svg, error));
  sf_svg_colour_key(svg, SF_MOSAIC_HEIGHT, canvas->view.least, canvas->view.most, value_label);
  sf_svg_end(svg);
  return SF_OK;
}
