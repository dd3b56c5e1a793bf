/* Named sets of nodes and of elements. */
#include <math.h>
#include <string.h>
#include <strings.h>

#include "model/builder.h"
#include "text/suggestion.h"

static sf_status append_set(sf_arena *arena, sf_set **sets, int *count, sf_set set, sf_error *error) {
  if (!(*sets = sf_arena_resize(arena, *sets, (size_t)*count + 1, sizeof set))) SF_OUT_OF_MEMORY(error);
  (*sets)[(*count)++] = set;
  return SF_OK;
}

sf_status sf_mesh_add_node_set(sf_mesh *mesh, const char *name, const bool marked[], sf_error *error) {
  sf_set set = {.name = name};
  SF_TRY(sf_collect_set(&mesh->arena, marked, mesh->node_count, &set, error));
  return append_set(&mesh->arena, &mesh->node_sets, &mesh->node_set_count, set, error);
}

sf_status sf_mesh_add_element_set(sf_mesh *mesh, const char *name, const bool marked[], sf_error *error) {
  sf_set set = {.name = name};
  SF_TRY(sf_collect_set(&mesh->arena, marked, mesh->element_count, &set, error));
  return append_set(&mesh->arena, &mesh->element_sets, &mesh->element_set_count, set, error);
}

static sf_set *named_set(sf_set sets[], int count, const char *name) {
  for (int i = 0; i < count; i++)
    if (strcasecmp(sets[i].name, name) == 0) return &sets[i];
  return NULL;
}

static bool same_members(const sf_set *a, const sf_set *b) {
  return a->count == b->count && memcmp(a->members, b->members, (size_t)a->count * sizeof *a->members) == 0;
}

/* `all` always means everything, so a smaller set of that name must make way. */
static sf_status add_all(sf_builder *builder, const char *kind, int total, sf_set **sets, int *count) {
  sf_arena *arena = &builder->model->mesh.arena;
  sf_set *own = named_set(*sets, *count, "all"), all = {.name = "all", .count = total};
  if (own && own->count == total) return SF_OK;
  if (own) {
    own->name = "file-all";
    SF_TRY(sf_notice(builder, builder->input->mesh.place,
                     "the file's %s set 'all' is only part of the mesh, so it is renamed 'file-all'", kind));
  }
  if (!builder->model->mesh.box) SF_TRY(sf_collect_set(arena, NULL, total, &all, builder->error));
  return append_set(arena, sets, count, all, builder->error);
}

static sf_status add_unless_taken(sf_builder *builder, const char *name, const bool marked[]) {
  sf_mesh *mesh = &builder->model->mesh;
  const sf_set *own = named_set(mesh->node_sets, mesh->node_set_count, name);
  if (!own) return sf_mesh_add_node_set(mesh, name, marked, builder->error);
  sf_set standard = {0};
  SF_TRY(sf_collect_set(&builder->scratch, marked, mesh->node_count, &standard, builder->error));
  if (same_members(own, &standard)) return SF_OK;
  return sf_notice(builder, builder->input->mesh.place,
                   "the file's node set '%s' (%d nodes) is used in place of the standard '%s' (%d nodes)",
                   own->name, own->count, name, standard.count);
}

/* A case may have a region or a probe for each of many thousands of sets. */
static sf_status index_sets(sf_builder *builder, const sf_set sets[], int count, sf_index *index) {
  SF_TRY(sf_index_create(&builder->scratch, (size_t)count, index, builder->error));
  for (int s = 0; s < count; s++) sf_index_add(index, sf_index_hash(sets[s].name), s);
  return SF_OK;
}

static sf_set *indexed_set(sf_set sets[], int count, const sf_index *index, const char *name) {
  const int first = sf_index_find(index, sf_index_hash(name));
  return first < 0 ? NULL : named_set(sets + first, count - first, name);
}

/* The tolerance is tight, because a finely divided arc stays close to its tangent plane. */
static sf_status add_side(sf_builder *builder, int side, const bool boundary[], bool marked[]) {
  static const char *const names[] = {"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"};
  sf_mesh *mesh = &builder->model->mesh;
  const double level = (side % 2 ? builder->bounds.high : builder->bounds.low)[side / 2];
  for (int n = 0; n < mesh->node_count; n++)
    marked[n] = (!mesh->box || boundary[n]) &&
                fabs(SF_POSITION(mesh, n)[side / 2] - level) <= 1e-2 * builder->extent.tolerance;
  return add_unless_taken(builder, names[side], marked);
}

static sf_status add_surface_sets(sf_builder *builder, sf_arena *scratch) {
  const sf_mesh *mesh = &builder->model->mesh;
  bool *boundary = NULL, *marked = NULL;
  SF_NEW(scratch, boundary, mesh->node_count, builder->error);
  SF_NEW(scratch, marked, mesh->node_count, builder->error);
  SF_TRY(sf_mesh_mark_boundary(mesh, boundary, builder->error));
  SF_TRY(add_unless_taken(builder, "boundary", boundary));
  for (int side = 0; side < 6; side++) SF_TRY(add_side(builder, side, boundary, marked));
  return SF_OK;
}

sf_status sf_add_standard_sets(sf_builder *builder) {
  sf_mesh *mesh = &builder->model->mesh;
  SF_TRY(add_all(builder, "node", mesh->node_count, &mesh->node_sets, &mesh->node_set_count));
  sf_arena scratch = {0};
  const sf_status status = add_surface_sets(builder, &scratch);
  sf_arena_free(&scratch);
  SF_TRY(status);
  SF_TRY(add_all(builder, "element", mesh->element_count, &mesh->element_sets, &mesh->element_set_count));
  SF_NEW(&builder->scratch, builder->finder.found, mesh->node_count, builder->error);
  SF_NEW(&builder->scratch, builder->finder.marked, mesh->node_count, builder->error);
  SF_TRY(index_sets(builder, mesh->node_sets, mesh->node_set_count, &builder->node_sets));
  return index_sets(builder, mesh->element_sets, mesh->element_set_count, &builder->element_sets);
}

/* An element set may stand for its nodes, so it is offered for either kind. */
static sf_status refuse_name(const sf_builder *builder, sf_set_kind kind, const char *name, sf_place place) {
  const sf_mesh *mesh = &builder->model->mesh;
  sf_suggestion suggestion = {.given = name};
  for (int s = 0; kind == SF_NODE_SET && s < mesh->node_set_count; s++)
    sf_suggest(&suggestion, mesh->node_sets[s].name);
  for (int s = 0; s < mesh->element_set_count; s++)
    if (kind == SF_ELEMENT_SET || strcasecmp(mesh->element_sets[s].name, "all") != 0)
      sf_suggest(&suggestion, mesh->element_sets[s].name);
  SF_RAISE(builder->error, SF_BAD_INPUT, place, "the mesh has no %s set '%.200s'; %s",
           kind == SF_NODE_SET ? "node" : "element", name, sf_suggestion_text(&suggestion).text);
}

static const sf_set *named_element_set(const sf_builder *builder, const char *name) {
  const sf_mesh *mesh = &builder->model->mesh;
  return indexed_set(mesh->element_sets, mesh->element_set_count, &builder->element_sets, name);
}

sf_status sf_find_element_set(const sf_builder *builder, const char *name, sf_place place, sf_set *set) {
  const sf_set *found = named_element_set(builder, name);
  if (!found) return refuse_name(builder, SF_ELEMENT_SET, name, place);
  *set = *found;
  return SF_OK;
}

static sf_status nodes_of_elements(sf_builder *builder, const sf_set *elements, sf_set *set) {
  const sf_mesh *mesh = &builder->model->mesh;
  const sf_node_finder *finder = &builder->finder;
  int count = 0;
  for (int k = 0; k < elements->count; k++) {
    const int e = sf_set_member(elements, k), *nodes = SF_NODES_OF(mesh, e);
    for (int n = 0; n < sf_type_of(mesh, e)->node_count; n++) {
      if (!finder->marked[nodes[n]]) finder->found[count++] = nodes[n];
      finder->marked[nodes[n]] = true;
    }
  }
  for (int k = 0; k < count; k++) finder->marked[finder->found[k]] = false;
  set->name = elements->name;
  return sf_keep_found_nodes(builder, count, set);
}

sf_status sf_select_nodes(sf_builder *builder, const sf_selection *selection, sf_set *set) {
  const sf_mesh *mesh = &builder->model->mesh;
  *set = (sf_set){0};
  if (selection->kind == SF_NODES_NEAREST) return sf_select_nearest(builder, selection, set);
  if (selection->kind == SF_NODES_WITHIN) return sf_select_within(builder, selection, set);
  sf_set *nodes = indexed_set(mesh->node_sets, mesh->node_set_count, &builder->node_sets, selection->name);
  if (nodes) {
    if (!nodes->members)
      SF_TRY(sf_collect_set(&builder->model->mesh.arena, NULL, nodes->count, nodes, builder->error));
    *set = *nodes;
    return SF_OK;
  }
  const sf_set *elements = named_element_set(builder, selection->name);
  return elements ? nodes_of_elements(builder, elements, set)
                  : refuse_name(builder, SF_NODE_SET, selection->name, selection->place);
}

sf_status sf_nodes_under(const sf_builder *builder, const sf_resolved_boundary boundaries[], int count,
                         bool (*applies)(const sf_condition *condition), sf_arena *arena, sf_set *set) {
  bool *marked = builder->finder.marked;
  for (const sf_resolved_boundary *b = boundaries; b < boundaries + count; b++)
    for (int c = 0; c < b->spec->count; c++)
      for (int k = 0; k < b->nodes[c].count && applies(&b->spec->conditions[c]); k++)
        marked[b->nodes[c].members[k]] = true;
  SF_TRY(sf_collect_set(arena, marked, builder->model->mesh.node_count, set, builder->error));
  for (int k = 0; k < set->count; k++) marked[set->members[k]] = false;
  return SF_OK;
}
