/* Faces rasterised with a depth buffer, so that a picture's size does not grow with the mesh. */
#ifndef SF_OUTPUT_PLOT_CANVAS_H
#define SF_OUTPUT_PLOT_CANVAS_H

#include <stdint.h>

#include "output/plot/image.h"
#include "output/plot/shape.h"

enum { SF_CANVAS_PIXELS = 800, SF_BANDS = 24, SF_SHADES = 10 };

typedef struct {
  float depth;
  int owner;     /* as its face was given */
  uint8_t band;  /* of the value, within the view's range */
  uint8_t shade; /* lighter as it rises; 0 is the background */
} sf_pixel;

typedef struct sf_canvas {
  sf_shape_view view;
  int divisions;                        /* of a face, each way */
  sf_pixel (*pixels)[SF_CANVAS_PIXELS]; /* [y][x], from the top */
  int seen_faces;                       /* those turned to the viewer */
  const int *groups;                    /* NULL, or by owner: there is no edge within a group */
} sf_canvas;

typedef struct {
  double x[3], value;
} sf_face_node;

/* For faces with about `node_count` nodes in all. */
sf_status sf_canvas_create(sf_arena *arena, const sf_shape_view *view, long node_count, sf_canvas *canvas,
                           sf_error *error);

/* A face of 3, 4, 6 or 8 nodes, in the order of sf_face. */
void sf_canvas_fill(sf_canvas *canvas, int count, const sf_face_node nodes[], int owner);

/* Whether the pixel is on the body's outline, or on the border between two owners. */
bool sf_canvas_is_edge(const sf_canvas *canvas, int x, int y);

/* Shade 0 serves for edges. */
static inline double sf_shade_brightness(int shade) {
  return shade ? 1 - 0.03 * (SF_SHADES - 1 - shade) : 0.5;
}

enum { SF_MOSAIC_WIDTH = 380, SF_MOSAIC_HEIGHT = 430, SF_CANVAS_SIDE = 344 };

/* Opens a picture of the painted canvas, with the sample's axes, and `key_height` free below
 * SF_MOSAIC_HEIGHT. */
sf_status sf_canvas_picture(sf_arena *arena, const sf_canvas *canvas, const sf_image *image,
                            const char *title, int key_height, sf_svg *svg, sf_error *error);

#endif
