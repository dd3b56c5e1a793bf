/* One layer of solids on a plane mesh: wedges on its triangles, and hexahedra on its quadrilaterals. */
#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/integers.h"
#include "input/limits.h"
#include "model/builder.h"

enum { BOTTOM, TOP, MIDDLE, LEVELS };

typedef struct {
  sf_builder *builder;
  sf_mesh plane;
  int (*above)[LEVELS]; /* each node of the plane: the layer's nodes plus 1, or 0 */
  sf_index edges;       /* anticlockwise ones, to their elements */
} layer;

static sf_status check_plane(const sf_builder *builder, const sf_extent *extent) {
  const sf_mesh_spec *spec = &builder->input->mesh;
  const double *low = extent->low, *high = extent->high;
  if (high[2] - low[2] > 1e-6 * fmax(high[0] - low[0], high[1] - low[1]))
    SF_RAISE(
        builder->error, SF_BAD_INPUT, ((sf_place){spec->file, 0}),
        "the file has no solid elements, and its surfaces reach from z = %g to %g, so it is no plane mesh "
        "either; mesh the volume (in Gmsh, with -3 and a Physical Volume; in Neper, without -dim 2), or a "
        "plane of constant z",
        low[2], high[2]);
  if (spec->thickness == 0)
    SF_RAISE(
        builder->error, SF_BAD_INPUT, spec->place,
        "the file has no solid elements, only plane ones; add 'thickness' to make one layer of solids of "
        "them, or mesh the volume (in Gmsh, with -3 and a Physical Volume)");
  return SF_OK;
}

static int node_above(const layer *self, int node, int level) {
  sf_mesh *mesh = &self->builder->model->mesh;
  int *number = &self->above[node][level];
  if (*number) return *number - 1;
  memcpy(mesh->x[mesh->node_count], self->plane.x[node], sizeof *mesh->x);
  mesh->x[mesh->node_count][2] =
      self->plane.x[0][2] + self->builder->input->mesh.thickness * (level == MIDDLE ? 0.5 : level);
  *number = ++mesh->node_count;
  return *number - 1;
}

/* Each surface of a file has its own sense, so the elements are turned one by one. */
static void list_anticlockwise(const sf_mesh *plane, int element, int corners[4], int midsides[4]) {
  const sf_element_type *type = plane->types[element];
  const int *nodes = plane->connectivity + plane->first[element], count = type->corner_count;
  const double *a = plane->x[nodes[0]], *b = plane->x[nodes[1]], *c = plane->x[nodes[2]];
  const double *d = plane->x[nodes[count - 1]];
  const bool reversed = (c[0] - a[0]) * (d[1] - b[1]) < (c[1] - a[1]) * (d[0] - b[0]);
  for (int k = 0; k < count; k++) {
    corners[k] = nodes[reversed ? (count - k) % count : k];
    if (type->node_count > count) midsides[k] = nodes[count + (reversed ? count - 1 - k : k)];
  }
}

/* Neighbours run along their common edge in opposite senses, unless one is folded over the other. */
static sf_status check_unfolded(layer *self, int element, const int corners[], int count) {
  for (int k = 0; k < count; k++) {
    const uint64_t from = (uint64_t)corners[k], to = (uint64_t)corners[(k + 1) % count];
    const int other = from == to ? -1 : sf_index_add(&self->edges, from << 32 | to, element);
    if (other >= 0)
      SF_RAISE(self->builder->error, SF_BAD_INPUT, ((sf_place){self->builder->input->mesh.file, 0}),
               "%s overlaps %s; check the order of their nodes, or mesh the plane again",
               sf_mesh_element_label(&self->plane, element).text,
               sf_mesh_element_label(&self->plane, other).text);
  }
  return SF_OK;
}

static sf_status raise_element(layer *self, int e) {
  static const char *const names[2][2] = {{"wedge6", "wedge15"}, {"hex8-fbar", "hex20"}};
  sf_mesh *mesh = &self->builder->model->mesh;
  const int count = self->plane.types[e]->corner_count;
  const bool is_quadratic = self->plane.types[e]->node_count > count;
  int corners[4] = {0}, midsides[4] = {0}, *node = mesh->connectivity + mesh->first[e];
  list_anticlockwise(&self->plane, e, corners, midsides);
  const struct {
    const int *nodes;
    int level;
  } rings[] = {{corners, BOTTOM}, {corners, TOP}, {midsides, BOTTOM}, {midsides, TOP}, {corners, MIDDLE}};
  for (int r = 0; r < (is_quadratic ? 5 : 2); r++)
    for (int k = 0; k < count; k++) *node++ = node_above(self, rings[r].nodes[k], rings[r].level);
  mesh->types[e] = sf_element_find(names[count == 4][is_quadratic]);
  mesh->first[e + 1] = (int)(node - mesh->connectivity);
  return check_unfolded(self, e, corners, count);
}

/* A set of nothing but the centres of 9-node elements is left empty, and goes. */
static sf_status raise_node_sets(const layer *self) {
  sf_builder *builder = self->builder;
  sf_mesh *mesh = &builder->model->mesh;
  mesh->node_set_count = 0;
  for (int s = 0; s < self->plane.node_set_count; s++) {
    const sf_set *below = &self->plane.node_sets[s];
    sf_set set = {.name = below->name};
    SF_NEW(&mesh->arena, set.members, LEVELS * (size_t)below->count, builder->error);
    for (int k = 0; k < below->count; k++)
      for (int level = 0; level < LEVELS; level++)
        if (self->above[below->members[k]][level])
          set.members[set.count++] = self->above[below->members[k]][level] - 1;
    sf_sort_indices(set.members, set.count);
    if (set.count > 0) mesh->node_sets[mesh->node_set_count++] = set;
  }
  return SF_OK;
}

static bool holds_top(const sf_boundary_spec *boundary) {
  for (int c = 0; c < boundary->count; c++) {
    const sf_condition *condition = &boundary->conditions[c];
    if ((condition->given[SF_UZ] || condition->has_gradient) && condition->nodes.kind == SF_NODES_NAMED &&
        (strcasecmp(condition->nodes.name, "all") == 0 || strcasecmp(condition->nodes.name, "zmax") == 0))
      return true;
  }
  return false;
}

/* Abaqus's CPE and CPS elements are both only shapes here. */
static sf_status notice_free_face(sf_builder *builder) {
  const sf_case *input = builder->input;
  if (input->mesh.is_periodic || holds_top(&input->boundary) || holds_top(&input->steps[0].boundary))
    return SF_OK;
  return sf_notice(builder, input->mesh.place,
                   "the layer is free to thin, as in plane stress, whatever the file's type of element; for "
                   "plane strain, add '{nodes: all, uz: 0}' to 'boundary'");
}

sf_status sf_raise_layer(sf_builder *builder) {
  sf_mesh *mesh = &builder->model->mesh;
  const sf_extent extent = sf_mesh_extent(mesh);
  const size_t count = (size_t)mesh->element_count, corners = (size_t)mesh->first[count];
  layer self = {.builder = builder, .plane = *mesh};
  SF_TRY(check_plane(builder, &extent));
  SF_TRY(sf_index_create(&builder->scratch, corners, &self.edges, builder->error));
  SF_NEW(&builder->scratch, self.above, mesh->node_count, builder->error);
  SF_NEW(&mesh->arena, mesh->x, LEVELS * (size_t)mesh->node_count, builder->error);
  SF_NEW(&mesh->arena, mesh->types, count, builder->error);
  SF_NEW(&mesh->arena, mesh->first, count + 1, builder->error);
  SF_NEW(&mesh->arena, mesh->connectivity, LEVELS * corners, builder->error);
  mesh->node_count = 0;
  for (int e = 0; e < mesh->element_count; e++) SF_TRY(raise_element(&self, e));
  SF_TRY(
      sf_check_mesh_size(mesh->node_count, mesh->element_count, builder->input->mesh.place, builder->error));
  SF_TRY(raise_node_sets(&self));
  return notice_free_face(builder);
}
