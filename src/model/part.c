#include "model/part.h"

#include <string.h>

#include "base/list.h"
#include "input/limits.h"
#include "model/grid.h"

/* A rank has some planes of a grid's Fourier transform, and the layer of voxels above each. */
static int planes_of_rank(const sf_grid *grid, const sf_comm *comm) {
  return sf_comm_block(comm, grid->counts[grid->normal] + !grid->is_periodic);
}

static int plane_of(const sf_model *model, int node) {
  return sf_grid_index(model->grid, SF_POSITION(&model->mesh, node), model->grid->normal);
}

static int layer_of(const sf_model *model, int element) {
  if (model->mesh.box) {
    int index[3];
    sf_box_element_index(model->mesh.box, element, index);
    return index[model->grid->normal];
  }
  const int *nodes = SF_NODES_OF(&model->mesh, element);
  return (plane_of(model, nodes[0]) + plane_of(model, nodes[6])) / 2;
}

/* Without `ranks` the model is cut into slabs. */
static int rank_of(const sf_part *part, const int ranks[], int element) {
  return ranks ? ranks[element]
               : layer_of(part->whole, element) / planes_of_rank(part->whole->grid, part->comm);
}

/* A node belongs to the rank of its first element. */
int sf_node_owner(const sf_part *part, int node) {
  if (part->node_owners) return part->node_owners[node];
  const int plane = plane_of(part->whole, node);
  return (plane - (plane > 0)) / planes_of_rank(part->whole->grid, part->comm);
}

static int owner_of(void *part, int node) {
  return sf_node_owner(part, node);
}

static sf_status pick_elements(sf_part *part, const int ranks[], sf_arena *arena, sf_error *error) {
  const sf_mesh *mesh = &part->whole->mesh;
  SF_LIST(int) own = {0};
  for (int e = 0; e < mesh->element_count; e++)
    if (rank_of(part, ranks, e) == part->comm->rank) SF_APPEND(arena, own, e, error);
  part->elements = own.items;
  part->local.mesh.element_count = own.count;
  if (mesh->box) return SF_OK;
  SF_NEW(arena, part->node_owners, mesh->node_count, error);
  for (int e = mesh->element_count - 1; e >= 0; e--) {
    const int rank = rank_of(part, ranks, e);
    for (int k = mesh->first[e]; k < mesh->first[e + 1]; k++) part->node_owners[mesh->connectivity[k]] = rank;
  }
  return SF_OK;
}

static bool is_in_own_planes(const sf_part *part, int node) {
  const sf_model *whole = part->whole;
  return plane_of(whole, node) / planes_of_rank(whole->grid, part->comm) == part->comm->rank &&
         (!sf_is_tied(whole) || sf_image_of(whole, node) == node);
}

/* Nodes keep their order, on which the locality of the matrix rests. */
static sf_status pick_nodes(sf_part *part, sf_arena *scratch, sf_arena *arena, sf_error *error) {
  const sf_model *whole = part->whole;
  const sf_mesh *mesh = &whole->mesh;
  bool *is_here;
  SF_NEW(scratch, is_here, mesh->node_count, error);
  for (int e = 0; e < part->local.mesh.element_count; e++) {
    const int *nodes = SF_NODES_OF(mesh, part->elements[e]);
    for (int a = 0; a < sf_type_of(mesh, part->elements[e])->node_count; a++) is_here[nodes[a]] = true;
  }
  sf_set used;
  SF_TRY(sf_collect_set(arena, is_here, mesh->node_count, &used, error));
  part->element_node_count = used.count;
  SF_LIST(int) ids = {used.members, used.count, used.count};
  for (int k = 0; k < used.count && sf_is_tied(whole); k++) {
    const int image = sf_image_of(whole, ids.items[k]);
    if (!is_here[image]) SF_APPEND(arena, ids, image, error);
    is_here[image] = true;
  }
  /* A voxel of a box has all its corners, so only the rank of the last plane can lack any. */
  const bool has_planes = sf_prefers_fourier(whole) && (!mesh->box || used.count == 0);
  for (int node = 0; node < mesh->node_count && has_planes; node++)
    if (!is_here[node] && is_in_own_planes(part, node)) SF_APPEND(arena, ids, node, error);
  part->local.mesh.node_count = ids.count;
  part->nodes =
      (sf_layout){.comm = part->comm, .count = ids.count, .total = mesh->node_count, .ids = ids.items};
  return sf_layout_sort(&part->nodes, arena, error);
}

static sf_status copy_nodes(sf_part *part, sf_arena *arena, sf_error *error) {
  const sf_model *whole = part->whole;
  const sf_layout *nodes = &part->nodes;
  sf_model *local = &part->local;
  SF_NEW(arena, local->mesh.x, nodes->count, error);
  for (int node = 0; node < nodes->count; node++)
    memcpy(local->mesh.x[node], SF_POSITION(&whole->mesh, nodes->ids[node]), sizeof *local->mesh.x);
  if (!sf_is_tied(whole)) return SF_OK;
  SF_NEW(arena, local->image, nodes->count, error);
  for (int node = 0; node < nodes->count; node++)
    local->image[node] = sf_layout_find(nodes, sf_image_of(whole, nodes->ids[node]));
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
    mesh->types[e] = sf_type_of(&whole->mesh, source);
    mesh->first[e + 1] = mesh->first[e] + mesh->types[e]->node_count;
    mesh->numbers[e] = sf_mesh_element_number(&whole->mesh, source);
    local->element_material[e] = sf_material_index(whole, source);
    local->element_grain[e] = whole->element_grain[source];
  }
  SF_NEW(arena, mesh->connectivity, mesh->first[mesh->element_count], error);
  for (int e = 0; e < mesh->element_count; e++) {
    const int *nodes = SF_NODES_OF(&whole->mesh, part->elements[e]);
    for (int a = 0; a < mesh->types[e]->node_count; a++)
      mesh->connectivity[mesh->first[e] + a] = sf_layout_find(&part->nodes, nodes[a]);
  }
  return SF_OK;
}

static sf_status partition(const sf_model *model, sf_comm *comm, sf_arena *scratch, int **ranks,
                           sf_error *error) {
  const sf_mesh *mesh = &model->mesh;
  SF_NEW(scratch, *ranks, mesh->element_count, error);
  double *work;
  SF_NEW(scratch, work, mesh->element_count, error);
  for (int e = 0; e < mesh->element_count; e++)
    work[e] =
        (double)mesh->types[e]->point_count * sf_grain_member_count(&model->grains[model->element_grain[e]]);
  const sf_mesh_graph graph = {mesh->element_count, mesh->node_count, mesh->first, mesh->connectivity, work};
  return comm->partition(comm, &graph, *ranks, error);
}

sf_status sf_check_slabs(const sf_model *model, const sf_comm *comm, sf_error *error) {
  if (model->mesh.node_count <= SF_MOST_MESH_NODES) return SF_OK;
  const int planes = model->grid->counts[model->grid->normal] + 1;
  const double held = comm ? fmin(planes, planes_of_rank(model->grid, comm) + 1) : planes;
  const double nodes = held * model->mesh.node_count / planes;
  if (nodes <= SF_MOST_MESH_NODES) return SF_OK;
  SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
           "one process would have %.0f nodes of this grid, and takes at most %d million; run it with "
           "slipfem-mpi on more ranks, or coarsen it",
           nodes, SF_MOST_MESH_NODES / 1000000);
}

static sf_status divide(sf_model *model, sf_comm *comm, sf_arena *scratch, sf_error *error) {
  sf_arena *arena = &model->arena;
  int *ranks = NULL;
  if (!sf_prefers_fourier(model)) {
    SF_TRY(sf_model_fill(model, error));
    SF_TRY(partition(model, comm, scratch, &ranks, error));
  }
  SF_NEW(arena, model->part, 1, error);
  sf_part *part = model->part;
  *part = (sf_part){.comm = comm, .whole = model, .local = *model};
  part->local.arena = (sf_arena){0};
  part->local.mesh = (sf_mesh){0};
  part->local.steps = NULL;
  part->local.step_count = part->local.output.probe_count = 0;
  SF_TRY(pick_elements(part, ranks, arena, error));
  SF_TRY(pick_nodes(part, scratch, arena, error));
  SF_TRY(copy_nodes(part, arena, error));
  SF_TRY(copy_elements(part, arena, error));
  return sf_layout_open(&part->nodes, owner_of, part, arena, error);
}

sf_status sf_model_divide(sf_model *model, sf_comm *comm, sf_error *error) {
  if (!comm) return sf_model_fill(model, error);
  sf_arena scratch = {0};
  const sf_status status = divide(model, comm, &scratch, error);
  sf_arena_free(&scratch);
  return sf_comm_agree(comm, __func__, status, error);
}
