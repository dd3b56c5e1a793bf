/* The visible surface of a body, with one colour for each element or group of elements. */
#ifndef SF_OUTPUT_PLOT_MOSAIC_H
#define SF_OUTPUT_PLOT_MOSAIC_H

#include "output/plot/canvas.h"
#include "slipfem/mesh.h"

/* A canvas with the outer faces of a mesh, implicit or not. Element e belongs to owners[e], or with NULL to
 * e. */
sf_status sf_mosaic_of_mesh(sf_arena *arena, const sf_mesh *mesh, const int owners[], sf_canvas *canvas,
                            sf_error *error);

/* Paints any canvas by owner, with the borders between owners unless they would hide them. The picture is
 * left open, with `key_height` free below SF_MOSAIC_HEIGHT. */
sf_status sf_mosaic_begin(sf_arena *arena, const sf_canvas *canvas, const sf_rgb colours[], const char *title,
                          int key_height, sf_svg *svg, sf_error *error);

#endif
