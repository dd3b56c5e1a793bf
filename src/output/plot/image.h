/* Pixels as a PNG embedded in a picture, for what would take too many paths. */
#ifndef SF_OUTPUT_PLOT_IMAGE_H
#define SF_OUTPUT_PLOT_IMAGE_H

#include <stdint.h>

#include "output/plot/svg.h"

typedef struct {
  int width, height, colour_count;
  int channels; /* 1 for an index into the palette; 3 for red, green and blue */
  uint8_t palette[256][3];
  uint8_t *rows; /* from the top; each starts with a byte that PNG needs */
} sf_image;

/* Every pixel has the first colour. */
sf_status sf_image_create(sf_arena *arena, int width, int height, sf_image *image, sf_error *error);
/* One without a palette, all black. */
sf_status sf_image_create_rgb(sf_arena *arena, int width, int height, sf_image *image, sf_error *error);
/* Adds to the palette; `brightness` runs from 0 to 1. */
void sf_image_add_colour(sf_image *image, sf_colour colour, double brightness);

static inline uint8_t *sf_image_row(const sf_image *image, int y) {
  return image->rows + (size_t)y * (size_t)(image->channels * image->width + 1) + 1;
}

/* Draws the image with its top left corner at (x, y), each pixel `scale` wide. */
sf_status sf_svg_image(sf_svg *svg, const sf_image *image, double x, double y, double scale, sf_error *error);

#endif
