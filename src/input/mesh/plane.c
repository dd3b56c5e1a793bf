#include "input/mesh/plane.h"

#include <stddef.h>

static const sf_face tri3[] = {{2, 2, {0, 1}}, {2, 2, {1, 2}}, {2, 2, {2, 0}}};
static const sf_face tri6[] = {{2, 3, {0, 1, 3}}, {2, 3, {1, 2, 4}}, {2, 3, {2, 0, 5}}};
static const sf_face quad4[] = {{2, 2, {0, 1}}, {2, 2, {1, 2}}, {2, 2, {2, 3}}, {2, 2, {3, 0}}};
static const sf_face quad8[] = {{2, 3, {0, 1, 4}}, {2, 3, {1, 2, 5}}, {2, 3, {2, 3, 6}}, {2, 3, {3, 0, 7}}};

static const sf_element_type types[] = {
    {.name = "triangle", .node_count = 3, .corner_count = 3, .face_count = 3, .faces = tri3},
    {.name = "triangle", .node_count = 6, .corner_count = 3, .face_count = 3, .faces = tri6},
    {.name = "quadrilateral", .node_count = 4, .corner_count = 4, .face_count = 4, .faces = quad4},
    {.name = "quadrilateral", .node_count = 8, .corner_count = 4, .face_count = 4, .faces = quad8},
    {.name = "quadrilateral", .node_count = 9, .corner_count = 4, .face_count = 4, .faces = quad8}};

const sf_element_type *sf_plane_type(int node_count) {
  for (size_t k = 0; k < sizeof types / sizeof *types; k++)
    if (types[k].node_count == node_count) return &types[k];
  return NULL;
}
