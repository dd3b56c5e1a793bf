/* Named sets, and nodes picked by position. */
#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "model/builder.h"

/* With `marked` NULL, every index is a member. */
static sf_status collect(sf_arena *arena, const bool marked[], int count, sf_set *set, sf_error *error) {
  int members = 0;
  for (int i = 0; i < count; i++) members += !marked || marked[i];
  SF_NEW(arena, set->members, members, error);
  set->count = 0;
  for (int i = 0; i < count; i++)
    if (!marked || marked[i]) set->members[set->count++] = i;
  return SF_OK;
}

static sf_status append_set(sf_arena *arena, sf_set **sets, int *count, sf_set set, sf_error *error) {
  if (!(*sets = sf_arena_resize(arena, *sets, (size_t)*count + 1, sizeof set))) SF_OUT_OF_MEMORY(error);
  (*sets)[(*count)++] = set;
  return SF_OK;
}

sf_status sf_mesh_add_node_set(sf_mesh *mesh, const char *name, const bool marked[], sf_error *error) {
  sf_set set = {.name = name};
  SF_TRY(collect(&mesh->arena, marked, mesh->node_count, &set, error));
  return append_set(&mesh->arena, &mesh->node_sets, &mesh->node_set_count, set, error);
}

/* The tolerance is tight, because a finely divided arc stays close to its tangent plane. */
static sf_status add_side(const sf_builder *builder, int side, bool marked[]) {
  static const char *const names[] = {"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"};
  sf_mesh *mesh = &builder->model->mesh;
  const double level = (side % 2 ? builder->extent.high : builder->extent.low)[side / 2];
  for (int n = 0; n < mesh->node_count; n++)
    marked[n] = fabs(mesh->x[n][side / 2] - level) <= 1e-2 * builder->extent.tolerance;
  return sf_mesh_add_node_set(mesh, names[side], marked, builder->error);
}

sf_status sf_add_standard_sets(sf_builder *builder) {
  sf_mesh *mesh = &builder->model->mesh;
  bool *marked = NULL;
  SF_NEW(&builder->scratch, marked, mesh->node_count, builder->error);
  SF_TRY(sf_mesh_add_node_set(mesh, "all", NULL, builder->error));
  SF_TRY(sf_mesh_mark_boundary(mesh, marked, builder->error));
  SF_TRY(sf_mesh_add_node_set(mesh, "boundary", marked, builder->error));
  for (int side = 0; side < 6; side++) SF_TRY(add_side(builder, side, marked));
  sf_set all = {.name = "all"};
  SF_TRY(collect(&mesh->arena, NULL, mesh->element_count, &all, builder->error));
  return append_set(&mesh->arena, &mesh->element_sets, &mesh->element_set_count, all, builder->error);
}

static sf_status find_set(const sf_set sets[], int count, const char *kind, const char *name, sf_place place,
                          sf_set *set, sf_error *error) {
  for (int i = 0; i < count; i++) {
    *set = sets[i];
    if (strcasecmp(set->name, name) == 0) return SF_OK;
  }
  sf_suggestion suggestion = {.given = name};
  for (int i = 0; i < count; i++) sf_suggest(&suggestion, sets[i].name);
  SF_RAISE(error, SF_BAD_INPUT, place, "the mesh has no %s set '%.200s'; %s", kind, name,
           sf_suggestion_text(&suggestion).text);
}

sf_status sf_find_element_set(const sf_builder *builder, const char *name, sf_place place, sf_set *set) {
  const sf_mesh *mesh = &builder->model->mesh;
  return find_set(mesh->element_sets, mesh->element_set_count, "element", name, place, set, builder->error);
}

/* The distance from x to a box, which may be a point. */
static double distance_to(const double x[3], const double low[3], const double high[3]) {
  double gap[3];
  for (int i = 0; i < 3; i++) gap[i] = fmax(0, fmax(low[i] - x[i], x[i] - high[i]));
  return sqrt(sf_dot(gap, gap));
}

static int nearest_node(const sf_mesh *mesh, const double low[3], const double high[3]) {
  int nearest = 0;
  double least = INFINITY;
  for (int n = 0; n < mesh->node_count; n++) {
    const double distance = distance_to(mesh->x[n], low, high);
    if (distance >= least) continue;
    least = distance;
    nearest = n;
  }
  return nearest;
}

static double longest_edge_around(const sf_mesh *mesh, int node) {
  double most = 0;
  for (int e = 0; e < mesh->element_count; e++)
    for (int k = mesh->first[e]; k < mesh->first[e + 1]; k++) {
      double shortest = 0, longest = 0;
      if (mesh->connectivity[k] == node) sf_mesh_edge_range(mesh, e, &shortest, &longest);
      if (longest > most) most = longest;
    }
  return most;
}

static sf_status select_nearest(sf_builder *builder, const sf_selection *selection, sf_set *set) {
  const sf_mesh *mesh = &builder->model->mesh;
  const int node = nearest_node(mesh, selection->at, selection->at);
  const double *at = selection->at, *x = mesh->x[node], distance = distance_to(x, at, at);
  set->count = 1;
  SF_NEW(&builder->model->arena, set->members, 1, builder->error);
  set->members[0] = node;
  if (distance <= builder->extent.tolerance) return SF_OK;
  if (distance > longest_edge_around(mesh, node) / 2)
    SF_RAISE(builder->error, SF_BAD_INPUT, selection->place,
             "no node is near [%g, %g, %g]; the nearest is at [%g, %g, %g]", at[0], at[1], at[2], x[0], x[1],
             x[2]);
  return sf_notice(builder, selection->place,
                   "no node is exactly at [%g, %g, %g]; the one at [%g, %g, %g] is used", at[0], at[1], at[2],
                   x[0], x[1], x[2]);
}

static sf_status select_within(sf_builder *builder, const sf_selection *selection, sf_set *set) {
  const sf_mesh *mesh = &builder->model->mesh;
  bool *marked = calloc((size_t)mesh->node_count, sizeof *marked);
  if (!marked) SF_OUT_OF_MEMORY(builder->error);
  for (int n = 0; n < mesh->node_count; n++)
    marked[n] = distance_to(mesh->x[n], selection->low, selection->high) <= builder->extent.tolerance;
  const sf_status status = collect(&builder->model->arena, marked, mesh->node_count, set, builder->error);
  free(marked);
  if (status != SF_OK || set->count > 0) return status;
  const double *x = mesh->x[nearest_node(mesh, selection->low, selection->high)];
  SF_RAISE(builder->error, SF_BAD_INPUT, selection->place,
           "no node lies on this plane or in this box; the nearest is at [%.9g, %.9g, %.9g]", x[0], x[1],
           x[2]);
}

static const sf_set *named_set(const sf_set sets[], int count, const char *name) {
  for (int i = 0; i < count; i++)
    if (strcasecmp(sets[i].name, name) == 0) return &sets[i];
  return NULL;
}

static sf_status nodes_of_elements(sf_builder *builder, const sf_set *elements, sf_set *set) {
  const sf_mesh *mesh = &builder->model->mesh;
  bool *marked = NULL;
  SF_NEW(&builder->scratch, marked, mesh->node_count, builder->error);
  for (int k = 0; k < elements->count; k++)
    for (int n = mesh->first[elements->members[k]]; n < mesh->first[elements->members[k] + 1]; n++)
      marked[mesh->connectivity[n]] = true;
  set->name = elements->name;
  return collect(&builder->model->arena, marked, mesh->node_count, set, builder->error);
}

sf_status sf_select_nodes(sf_builder *builder, const sf_selection *selection, sf_set *set) {
  const sf_mesh *mesh = &builder->model->mesh;
  *set = (sf_set){0};
  if (selection->kind == SF_NODES_NEAREST) return select_nearest(builder, selection, set);
  if (selection->kind == SF_NODES_WITHIN) return select_within(builder, selection, set);
  const sf_set *elements = named_set(mesh->element_sets, mesh->element_set_count, selection->name);
  if (elements && !named_set(mesh->node_sets, mesh->node_set_count, selection->name))
    return nodes_of_elements(builder, elements, set);
  return find_set(mesh->node_sets, mesh->node_set_count, "node", selection->name, selection->place, set,
                  builder->error);
}
