/* Makes a mesh of linear elements quadratic, with a node at the middle of each edge. */
#include <string.h>

#include "input/limits.h"
#include "model/builder.h"

static void find_edge_ends(const sf_element_type *type, int ends[SF_MAX_NODES][2]) {
  for (const sf_face *face = type->faces; face < type->faces + type->face_count; face++)
    for (int k = 0; k < face->corner_count; k++) {
      int *edge = ends[face->nodes[face->corner_count + k]];
      edge[0] = face->nodes[k];
      edge[1] = face->nodes[(k + 1) % face->corner_count];
    }
}

/* The node between a and b, which is made if it is new. */
static int midside_node(sf_mesh *mesh, sf_index *edges, int a, int b) {
  const uint64_t key = a < b ? (uint64_t)a << 32 | (uint64_t)b : (uint64_t)b << 32 | (uint64_t)a;
  const int earlier = sf_index_add(edges, key, mesh->node_count);
  if (earlier >= 0) return earlier;
  for (int i = 0; i < 3; i++) mesh->x[mesh->node_count][i] = (mesh->x[a][i] + mesh->x[b][i]) / 2;
  return mesh->node_count++;
}

sf_status sf_add_midside_nodes(sf_builder *builder, const sf_element_type *type) {
  sf_mesh *mesh = &builder->model->mesh;
  const size_t most_edges = 3 * (size_t)mesh->node_count, most_nodes = most_edges + (size_t)mesh->node_count;
  if (most_nodes > SF_MOST_MESH_NODES)
    SF_RAISE(builder->error, SF_BAD_INPUT, builder->input->mesh.element_place,
             "%s gives these voxels about %.3g nodes; crop or coarsen them to at most %.0f million, or leave "
             "'element' out",
             type->name, (double)most_nodes, SF_MOST_MESH_NODES / 1e6);
  sf_index edges;
  int *connectivity = NULL, ends[SF_MAX_NODES][2] = {{0}};
  SF_TRY(sf_index_create(&builder->scratch, most_edges, &edges, builder->error));
  SF_NEW(&mesh->arena, connectivity, mesh->element_count * type->node_count, builder->error);
  if (!(mesh->x = sf_arena_resize(&mesh->arena, mesh->x, most_nodes, sizeof *mesh->x)))
    SF_OUT_OF_MEMORY(builder->error);
  find_edge_ends(type, ends);
  for (int e = 0; e < mesh->element_count; e++) {
    int *nodes = connectivity + (size_t)e * (size_t)type->node_count;
    memcpy(nodes, mesh->connectivity + mesh->first[e], (size_t)type->corner_count * sizeof *nodes);
    for (int a = type->corner_count; a < type->node_count; a++)
      nodes[a] = midside_node(mesh, &edges, nodes[ends[a][0]], nodes[ends[a][1]]);
    mesh->types[e] = type;
  }
  for (int e = 0; e <= mesh->element_count; e++) mesh->first[e] = e * type->node_count;
  mesh->connectivity = connectivity;
  return SF_OK;
}
