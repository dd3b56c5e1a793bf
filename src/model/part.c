#include "model/part.h"

#include "model/grid.h"

static sf_status pick_elements(sf_part *part, const int ranks[], sf_arena *arena, sf_error *error) {
  const int total = part->whole->mesh.element_count;
  int *count = &part->local.mesh.element_count;
  SF_NEW(arena, part->local_elements, total, error);
  for (int e = 0; e < total; e++) part->local_elements[e] = ranks[e] == part->comm->rank ? (*count)++ : -1;
  SF_NEW(arena, part->elements, *count, error);
  for (int e = 0; e < total; e++)
    if (part->local_elements[e] >= 0) part->elements[part->local_elements[e]] = e;
  return SF_OK;
}

/* A rank has some planes of a grid's Fourier transform, and the layer of voxels above each. Two nodes stand
 * for a plane, or for the layer between them. */
static int rank_at(const sf_model *model, const sf_comm *comm, int node, int other) {
  const sf_grid *grid = model->grid;
  const int axis = grid->normal;
  const int plane =
      (sf_grid_index(grid, model->mesh.x[node], axis) + sf_grid_index(grid, model->mesh.x[other], axis)) / 2;
  return plane / sf_comm_block(comm, grid->counts[axis] + !grid->is_periodic);
}

/* A node belongs to the rank of its first element. Nodes keep their order, on which the locality of the
 * matrix rests. */
static sf_status pick_nodes(sf_part *part, const int ranks[], sf_arena *arena, sf_error *error) {
  const sf_mesh *mesh = &part->whole->mesh;
  const int *image = part->whole->image;
  int *local, *ids, count = 0;
  SF_NEW(arena, part->node_owners, mesh->node_count, error);
  SF_NEW(arena, local, mesh->node_count, error);
  for (int e = mesh->element_count - 1; e >= 0; e--)
    for (int k = mesh->first[e]; k < mesh->first[e + 1]; k++) {
      part->node_owners[mesh->connectivity[k]] = ranks[e];
      local[mesh->connectivity[k]] |= ranks[e] == part->comm->rank;
    }
  for (int node = 0; node < mesh->node_count; node++) local[node] = local[node] ? count++ : -1;
  part->element_node_count = count;
  for (int node = 0; image && node < mesh->node_count; node++)
    if (local[node] >= 0 && local[image[node]] < 0) local[image[node]] = count++;
  for (int node = 0; node < mesh->node_count && sf_prefers_fourier(part->whole); node++)
    if (local[node] < 0 && (!image || image[node] == node) &&
        rank_at(part->whole, part->comm, node, node) == part->comm->rank)
      local[node] = count++;
  SF_NEW(arena, ids, count, error);
  for (int node = 0; node < mesh->node_count; node++)
    if (local[node] >= 0) ids[local[node]] = node;
  part->local_nodes = local;
  part->local.mesh.node_count = count;
  part->nodes = (sf_layout){.comm = part->comm, .count = count, .total = mesh->node_count, .ids = ids};
  return SF_OK;
}

static sf_status copy_nodes(sf_part *part, sf_arena *arena, sf_error *error) {
  const sf_model *whole = part->whole;
  sf_model *local = &part->local;
  SF_NEW(arena, local->mesh.x, part->nodes.count, error);
  sf_layout_pick(&part->nodes, 3, (const double *)whole->mesh.x, (double *)local->mesh.x);
  if (!whole->image) return SF_OK;
  SF_NEW(arena, local->image, part->nodes.count, error);
  for (int node = 0; node < part->nodes.count; node++)
    local->image[node] = part->local_nodes[whole->image[part->nodes.ids[node]]];
  return SF_OK;
}

static sf_status copy_elements(sf_part *part, sf_arena *arena, sf_error *error) {
  const sf_model *whole = part->whole;
  sf_model *local = &part->local;
  sf_mesh *mesh = &local->mesh;
  SF_NEW(arena, mesh->types, mesh->element_count, error);
  SF_NEW(arena, mesh->first, mesh->element_count + 1, error);
  SF_NEW(arena, mesh->numbers, mesh->element_count, error);
  SF_NEW(arena, local->element_material, mesh->element_count, error);
  SF_NEW(arena, local->element_grain, mesh->element_count, error);
  for (int e = 0; e < mesh->element_count; e++) {
    const int source = part->elements[e];
    mesh->types[e] = whole->mesh.types[source];
    mesh->first[e + 1] = mesh->first[e] + mesh->types[e]->node_count;
    mesh->numbers[e] = sf_mesh_element_number(&whole->mesh, source);
    local->element_material[e] = whole->element_material[source];
    local->element_grain[e] = whole->element_grain[source];
  }
  SF_NEW(arena, mesh->connectivity, mesh->first[mesh->element_count], error);
  for (int e = 0; e < mesh->element_count; e++)
    for (int a = 0; a < mesh->types[e]->node_count; a++)
      mesh->connectivity[mesh->first[e] + a] =
          part->local_nodes[whole->mesh.connectivity[whole->mesh.first[part->elements[e]] + a]];
  return SF_OK;
}

static sf_status assign_ranks(const sf_model *model, sf_comm *comm, sf_arena *scratch, int ranks[],
                              sf_error *error) {
  const sf_mesh *mesh = &model->mesh;
  if (sf_prefers_fourier(model)) {
    for (int e = 0; e < mesh->element_count; e++)
      ranks[e] =
          rank_at(model, comm, mesh->connectivity[mesh->first[e]], mesh->connectivity[mesh->first[e] + 6]);
    return SF_OK;
  }
  double *work;
  SF_NEW(scratch, work, mesh->element_count, error);
  for (int e = 0; e < mesh->element_count; e++)
    work[e] =
        (double)mesh->types[e]->point_count * sf_grain_member_count(&model->grains[model->element_grain[e]]);
  const sf_mesh_graph graph = {mesh->element_count, mesh->node_count, mesh->first, mesh->connectivity, work};
  return comm->partition(comm, &graph, ranks, error);
}

static sf_status divide(sf_model *model, sf_comm *comm, sf_arena *scratch, sf_error *error) {
  sf_arena *arena = &model->arena;
  int *ranks;
  SF_NEW(scratch, ranks, model->mesh.element_count, error);
  SF_TRY(assign_ranks(model, comm, scratch, ranks, error));
  SF_NEW(arena, model->part, 1, error);
  sf_part *part = model->part;
  *part = (sf_part){.comm = comm, .whole = model, .local = *model};
  part->local.arena = (sf_arena){0};
  part->local.mesh = (sf_mesh){0};
  part->local.steps = NULL;
  part->local.step_count = part->local.output.probe_count = 0;
  SF_TRY(pick_elements(part, ranks, arena, error));
  SF_TRY(pick_nodes(part, ranks, arena, error));
  SF_TRY(copy_nodes(part, arena, error));
  SF_TRY(copy_elements(part, arena, error));
  return sf_layout_open(&part->nodes, part->node_owners, arena, error);
}

sf_status sf_model_divide(sf_model *model, sf_comm *comm, sf_error *error) {
  if (!comm) return SF_OK;
  sf_arena scratch = {0};
  const sf_status status = divide(model, comm, &scratch, error);
  sf_arena_free(&scratch);
  return sf_comm_agree(comm, __func__, status, error);
}
