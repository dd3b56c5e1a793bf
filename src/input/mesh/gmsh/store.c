/* Elements and physical groups, as both versions of the format have them. */
#include <stdlib.h>

#include "input/mesh/gmsh/file.h"
#include "input/mesh/plane.h"

int sf_msh_find(const sf_msh_map *map, uint64_t key) {
  return map->count ? sf_index_find(&map->index, key) : -1;
}

sf_status sf_msh_insert(sf_msh_file *file, sf_msh_map *map, uint64_t key, int position) {
  if (map->count == map->capacity) {
    const sf_index old = map->index;
    map->capacity = 2 * map->capacity + 16;
    SF_TRY(sf_index_create(file->arena, map->capacity, &map->index, file->in.error));
    for (size_t k = 0; old.entries && k <= old.mask; k++)
      if (old.entries[k].used) sf_index_add(&map->index, old.entries[k].key, old.entries[k].position);
  }
  *sf_index_probe(&map->index, key) = (struct sf_index_entry){key, position, true};
  map->count++;
  return SF_OK;
}

sf_status sf_msh_read_dimension(sf_msh_stream *in, int *dimension) {
  SF_TRY(sf_msh_read_int(in, dimension));
  if (*dimension < 0 || *dimension > 3)
    SF_MSH_REFUSE(in, "$%s has the dimension %d; expected 0 to 3", in->section.text, *dimension);
  return SF_OK;
}

/* The sign of a tag only turns an entity round. */
sf_status sf_msh_open_group(sf_msh_file *file, int dimension, int tag, int *group) {
  const sf_msh_group fresh = {.dimension = dimension, .tag = abs(tag), .phase_set = -1};
  const uint64_t key = sf_msh_key(dimension, fresh.tag);
  if ((*group = sf_msh_find(&file->group_map, key)) >= 0) return SF_OK;
  *group = file->groups.count;
  SF_APPEND(file->arena, file->groups, fresh, file->in.error);
  return sf_msh_insert(file, &file->group_map, key, *group);
}

/* Codes and node orders are from the Gmsh manual, "MSH file format" and "Node ordering". */
static const unsigned char tet10[] = {0, 1, 2, 3, 4, 5, 6, 7, 9, 8};
static const unsigned char hex20[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15};
static const unsigned char wedge15[] = {0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11};
static const sf_msh_shape shapes[] = {
    {15, 0, 1, NULL, NULL},      {1, 1, 2, NULL, NULL},          {8, 1, 3, NULL, NULL},
    {2, 2, 3, NULL, NULL},       {9, 2, 6, NULL, NULL},          {3, 2, 4, NULL, NULL},
    {16, 2, 8, NULL, NULL},      {10, 2, 9, NULL, NULL},         {4, 3, 4, "tet4", NULL},
    {11, 3, 10, "tet10", tet10}, {5, 3, 8, "hex8-fbar", NULL},   {17, 3, 20, "hex20", hex20},
    {6, 3, 6, "wedge6", NULL},   {18, 3, 15, "wedge15", wedge15}};

static sf_status refuse_shape(const sf_msh_stream *in, int code) {
  if (code == 12 || code == 13)
    SF_MSH_REFUSE(in, "%s (type %d) is not supported; mesh with Mesh.SecondOrderIncomplete = 1",
                  code == 12 ? "the 27-node hexahedron" : "the 18-node prism", code);
  if (code == 7 || code == 14 || code == 19)
    SF_MSH_REFUSE(
        in,
        "the pyramid (type %d) is not supported; Gmsh puts them where tetrahedra meet quadrangles, so "
        "mesh without Recombine and with Mesh.RecombineAll = 0, or extrude the whole volume",
        code);
  SF_MSH_REFUSE(in, "element type %d is not supported; mesh with Mesh.ElementOrder = 1 or 2", code);
}

sf_status sf_msh_choose_shape(sf_msh_file *file, int code) {
  if (file->shape && file->shape->code == code) return SF_OK;
  for (size_t k = 0; k < sizeof shapes / sizeof *shapes; k++) {
    if (shapes[k].code != code) continue;
    file->shape = &shapes[k];
    file->type = shapes[k].element ? sf_element_find(shapes[k].element) : NULL;
    if (file->dimension == 2 && shapes[k].dimension == 2) file->type = sf_plane_type(shapes[k].node_count);
    return SF_OK;
  }
  return refuse_shape(&file->in, code);
}

static sf_status join(sf_msh_file *file, long item, const int groups[], int count) {
  for (int g = 0; g < count; g++)
    SF_APPEND(file->arena, file->members, ((sf_msh_member){item, groups[g], sf_msh_place(&file->in).line}),
              file->in.error);
  return SF_OK;
}

static sf_status keep_solid(sf_msh_file *file, long number, int entity, const long nodes[]) {
  const sf_msh_shape *shape = file->shape;
  const sf_msh_solid solid = {.number = number,
                              .type = file->type,
                              .first_node = file->solid_nodes.count,
                              .line = sf_msh_place(&file->in).line,
                              .grain = entity > 0 ? entity : SF_NO_GRAIN,
                              .original = file->solids.count};
  SF_APPEND(file->arena, file->solids, solid, file->in.error);
  for (int a = 0; a < shape->node_count; a++)
    SF_APPEND(file->arena, file->solid_nodes, nodes[shape->order ? shape->order[a] : a], file->in.error);
  return SF_OK;
}

sf_status sf_msh_read_element(sf_msh_file *file, long number, int entity, const int groups[], int count) {
  sf_msh_stream *in = &file->in;
  const int node_count = file->shape->node_count;
  long nodes[SF_MAX_NODES] = {0};
  for (int a = 0; a < node_count; a++) {
    if (!in->is_raw && sf_msh_at_line_end(in) && in->at < in->end)
      SF_MSH_REFUSE(in, "element %ld has %d nodes; type %d needs %d", number, a, file->shape->code,
                    node_count);
    SF_TRY(sf_msh_read_size(in, &nodes[a]));
  }
  SF_TRY(sf_msh_end_line(in));
  for (int g = 0; g < count; g++) file->groups.items[groups[g]].size++;
  if (file->type) {
    SF_TRY(join(file, file->solids.count, groups, count));
    return keep_solid(file, number, entity, nodes);
  }
  for (int a = 0; a < node_count; a++) SF_TRY(join(file, nodes[a], groups, count));
  return SF_OK;
}
