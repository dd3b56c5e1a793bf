/* What is joined to what: outer faces, bodies and connected pieces. */
#include <stdlib.h>

#include "base/integers.h"
#include "model/builder.h"

/* A face is known by its three highest distinct corners, and filed under the first of them. */
typedef struct {
  int second, third;
  unsigned element : 29, face : 3;
} filed_face;

static int larger(int a, int b) {
  return a > b ? a : b;
}

static int smaller(int a, int b) {
  return a < b ? a : b;
}

/* False for a face that is collapsed to a line. */
static bool highest_corners(const sf_mesh *mesh, int element, int face, int top[3]) {
  const sf_face *corners = &mesh->types[element]->faces[face];
  int first = -1, second = -1, third = -1;
  for (int k = 0; k < corners->corner_count; k++) {
    const int node = mesh->connectivity[mesh->first[element] + corners->nodes[k]];
    if (node == first || node == second) continue;
    third = larger(third, smaller(second, node));
    second = larger(second, smaller(first, node));
    first = larger(first, node);
  }
  top[0] = first;
  top[1] = second;
  top[2] = third;
  return top[2] >= 0;
}

/* Advances the cursor of each face's node, and stores the face there unless `faces` is NULL. */
static void file_faces(const sf_mesh *mesh, int cursors[], filed_face faces[]) {
  for (int e = 0; e < mesh->element_count; e++)
    for (int f = 0; f < mesh->types[e]->face_count; f++) {
      int top[3];
      if (!highest_corners(mesh, e, f, top)) continue;
      const int slot = cursors[top[0]]++;
      if (faces) faces[slot] = (filed_face){top[1], top[2], (unsigned)e, (unsigned)f};
    }
}

static int by_corners(const void *left, const void *right) {
  const filed_face *a = left, *b = right;
  return a->second != b->second ? a->second - b->second : a->third - b->third;
}

/* Nearly every node has so few faces that insertion beats qsort. */
static void sort_faces(filed_face faces[], int count) {
  if (count > 64) qsort(faces, (size_t)count, sizeof *faces, by_corners);
  for (int i = 1; i < count; i++) {
    const filed_face face = faces[i];
    int k = i;
    for (; k > 0 && by_corners(&faces[k - 1], &face) > 0; k--) faces[k] = faces[k - 1];
    faces[k] = face;
  }
}

static void mark_unpaired(filed_face faces[], int count, unsigned char outer[]) {
  sort_faces(faces, count);
  for (int i = 0; i < count; i++) {
    if (i > 0 && by_corners(&faces[i], &faces[i - 1]) == 0) continue;
    if (i + 1 < count && by_corners(&faces[i], &faces[i + 1]) == 0) continue;
    outer[faces[i].element] |= 1U << faces[i].face;
  }
}

/* In a union-find forest in which a parent is never above its child. */
static void unite(int parent[], int a, int b) {
  a = sf_root_of(parent, a);
  b = sf_root_of(parent, b);
  parent[larger(a, b)] = smaller(a, b);
}

/* Turns such a forest into the numbers of its trees, and counts them. */
static int number_trees(int parent[], int count) {
  int trees = 0;
  for (int k = 0; k < count; k++) parent[k] = parent[k] == k ? trees++ : parent[parent[k]];
  return trees;
}

static void unite_paired(filed_face faces[], int count, int parent[]) {
  sort_faces(faces, count);
  for (int i = 1; i < count; i++)
    if (by_corners(&faces[i], &faces[i - 1]) == 0) unite(parent, faces[i].element, faces[i - 1].element);
}

/* The faces of node n end at ends[n], where those of the next begin. */
static sf_status list_faces(const sf_mesh *mesh, sf_arena *scratch, filed_face **faces, int **ends,
                            sf_error *error) {
  int *cursors = NULL;
  SF_NEW(scratch, cursors, mesh->node_count + 1, error);
  file_faces(mesh, cursors + 1, NULL);
  for (int n = 0; n < mesh->node_count; n++) cursors[n + 1] += cursors[n];
  SF_NEW(scratch, *faces, cursors[mesh->node_count], error);
  file_faces(mesh, cursors, *faces);
  *ends = cursors;
  return SF_OK;
}

/* The bits of the faces of a hexahedron at the low and the high end of each axis. */
static void find_sides(const sf_mesh *mesh, unsigned char outer[]) {
  static const unsigned low[3] = {1 << 5, 1 << 2, 1 << 0}, high[3] = {1 << 3, 1 << 4, 1 << 1};
  for (int e = 0; e < mesh->element_count; e++) {
    int index[3];
    sf_box_element_index(mesh->box, e, index);
    for (int i = 0; i < 3; i++)
      outer[e] |= (index[i] == 0 ? low[i] : 0) | (index[i] == mesh->box->counts[i] - 1 ? high[i] : 0);
  }
}

static sf_status find_outer_faces(const sf_mesh *mesh, sf_arena *scratch, unsigned char outer[],
                                  sf_error *error) {
  if (mesh->box) {
    find_sides(mesh, outer);
    return SF_OK;
  }
  int *ends = NULL;
  filed_face *faces = NULL;
  SF_TRY(list_faces(mesh, scratch, &faces, &ends, error));
  for (int n = 0, start = 0; n < mesh->node_count; start = ends[n++])
    mark_unpaired(faces + start, ends[n] - start, outer);
  return SF_OK;
}

sf_status sf_mesh_bodies(const sf_mesh *mesh, int body_of_element[], int *count, sf_error *error) {
  sf_arena scratch = {.huge_pages = true};
  int *ends = NULL;
  filed_face *faces = NULL;
  const sf_status status = list_faces(mesh, &scratch, &faces, &ends, error);
  for (int e = 0; e < mesh->element_count; e++) body_of_element[e] = e;
  for (int n = 0, start = 0; status == SF_OK && n < mesh->node_count; start = ends[n++])
    unite_paired(faces + start, ends[n] - start, body_of_element);
  *count = number_trees(body_of_element, mesh->element_count);
  sf_arena_free(&scratch);
  return status;
}

sf_status sf_mesh_outer_faces(const sf_mesh *mesh, unsigned char outer[], sf_error *error) {
  sf_arena scratch = {.huge_pages = true};
  const sf_status status = find_outer_faces(mesh, &scratch, outer, error);
  sf_arena_free(&scratch);
  return status;
}

void sf_mesh_mark_faces(const sf_mesh *mesh, const unsigned char outer[], bool marked[]) {
  for (int e = 0; e < mesh->element_count; e++)
    for (int f = 0; outer[e] >> f; f++) {
      if (!(outer[e] >> f & 1)) continue;
      const sf_face *face = &sf_type_of(mesh, e)->faces[f];
      const int *nodes = SF_NODES_OF(mesh, e);
      for (int k = 0; k < face->node_count; k++) marked[nodes[face->nodes[k]]] = true;
    }
}

static sf_status mark_boundary(const sf_mesh *mesh, sf_arena *scratch, bool marked[], sf_error *error) {
  unsigned char *outer = NULL;
  SF_NEW(scratch, outer, mesh->element_count, error);
  SF_TRY(find_outer_faces(mesh, scratch, outer, error));
  sf_mesh_mark_faces(mesh, outer, marked);
  return SF_OK;
}

sf_status sf_mesh_mark_boundary(const sf_mesh *mesh, bool marked[], sf_error *error) {
  sf_arena scratch = {.huge_pages = true};
  const sf_status status = mark_boundary(mesh, &scratch, marked, error);
  sf_arena_free(&scratch);
  return status;
}

sf_status sf_mesh_pieces(const sf_mesh *mesh, sf_arena *arena, sf_pieces *pieces, sf_error *error) {
  int *parent = NULL;
  *pieces = (sf_pieces){.count = 1};
  if (mesh->box) return SF_OK;
  SF_NEW(arena, parent, mesh->node_count, error);
  for (int n = 0; n < mesh->node_count; n++) parent[n] = n;
  for (int e = 0; e < mesh->element_count; e++)
    for (int k = mesh->first[e] + 1; k < mesh->first[e + 1]; k++)
      unite(parent, mesh->connectivity[mesh->first[e]], mesh->connectivity[k]);
  *pieces = (sf_pieces){number_trees(parent, mesh->node_count), parent};
  return SF_OK;
}
