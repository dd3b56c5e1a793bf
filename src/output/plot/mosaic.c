#include "output/plot/mosaic.h"

#include "model/implicit.h"
#include "output/plot/image.h"

enum { PIXELS = SF_CANVAS_PIXELS, LEAST_PIXELS_PER_EDGE_PIXEL = 6 };

/* A walk over the outer faces, from a zeroed start. */
typedef struct {
  int element, next_face, count;
  sf_face_node nodes[SF_MAX_FACE_NODES];
} walk;

static bool next_face(const sf_mesh *mesh, const unsigned char outer[], walk *at) {
  for (; at->element < mesh->element_count; at->element++, at->next_face = 0)
    while (outer[at->element] >> at->next_face) {
      const int f = at->next_face++;
      if (!(outer[at->element] >> f & 1)) continue;
      const sf_face *face = &sf_type_of(mesh, at->element)->faces[f];
      const int *nodes = SF_NODES_OF(mesh, at->element);
      at->count = face->node_count;
      for (int k = 0; k < at->count; k++) {
        const double *x = SF_POSITION(mesh, nodes[face->nodes[k]]);
        at->nodes[k] = (sf_face_node){{x[0], x[1], x[2]}, 0};
      }
      return true;
    }
  return false;
}

/* Returns the number of nodes of all the faces. */
static long find_bounds(const sf_mesh *mesh, const unsigned char outer[], sf_matrix axes,
                        sf_shape_view *view) {
  long count = 0;
  *view = sf_shape_view_along(axes);
  view->least = 0;
  view->most = 1;
  for (walk at = {0}; next_face(mesh, outer, &at); count += at.count)
    for (int k = 0; k < at.count; k++) sf_shape_view_include(view, at.nodes[k].x);
  return count;
}

sf_status sf_mosaic_of_mesh(sf_arena *arena, const sf_mesh *mesh, const int owners[], sf_canvas *canvas,
                            sf_error *error) {
  unsigned char *outer;
  sf_shape_view view;
  SF_NEW(arena, outer, mesh->element_count, error);
  SF_TRY(sf_mesh_outer_faces(mesh, outer, error));
  const long count = find_bounds(mesh, outer, sf_identity(), &view);
  (void)find_bounds(mesh, outer, sf_shape_axes(&view), &view);
  SF_TRY(sf_canvas_create(arena, &view, count, canvas, error));
  for (walk at = {0}; next_face(mesh, outer, &at);)
    sf_canvas_fill(canvas, at.count, at.nodes, owners ? owners[at.element] : at.element);
  return SF_OK;
}

static bool has_room_for_edges(const sf_canvas *canvas) {
  long covered = 0, edges = 0;
  for (int y = 0; y < PIXELS; y++)
    for (int x = 0; x < PIXELS; x++) {
      covered += canvas->pixels[y][x].shade != 0;
      edges += sf_canvas_is_edge(canvas, x, y);
    }
  return covered >= LEAST_PIXELS_PER_EDGE_PIXEL * edges;
}

static void paint(const sf_canvas *canvas, const sf_rgb colours[], sf_image *image) {
  const bool edged = has_room_for_edges(canvas);
  for (int y = 0; y < PIXELS; y++) {
    uint8_t *channel = sf_image_row(image, y);
    for (int x = 0; x < PIXELS; x++) {
      const sf_pixel *pixel = &canvas->pixels[y][x];
      const double light = sf_shade_brightness(edged && sf_canvas_is_edge(canvas, x, y) ? 0 : pixel->shade);
      for (int c = 0; c < 3; c++)
        *channel++ = (uint8_t)(pixel->shade ? light * colours[pixel->owner].channels[c] : 255);
    }
  }
}

sf_status sf_mosaic_begin(sf_arena *arena, const sf_canvas *canvas, const sf_rgb colours[], const char *title,
                          int key_height, sf_svg *svg, sf_error *error) {
  sf_image image;
  SF_TRY(sf_image_create_rgb(arena, PIXELS, PIXELS, &image, error));
  paint(canvas, colours, &image);
  return sf_canvas_picture(arena, canvas, &image, title, key_height, svg, error);
}
