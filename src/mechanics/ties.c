#include "mechanics/ties.h"

#include <string.h>

enum { WORTH_THREADS = 200, WORTH_THREADED_COPY = 10000 }; /* masters */

int sf_ties_count_masters(const sf_model *model) {
  if (!sf_is_tied(model)) return model->mesh.node_count;
  int count = SF_CELL_NODES;
  for (int node = 0; node < model->mesh.node_count; node++) count += sf_image_of(model, node) == node;
  return count;
}

static void number_masters(const sf_model *model, sf_ties *ties) {
  int count = 0;
  for (int node = 0; node < ties->node_count + SF_CELL_NODES; node++)
    if (node >= ties->node_count || model->image[node] == node)
      ties->node_of[ties->master_of[node] = count++] = node;
  for (int node = 0; node < ties->node_count; node++) {
    const int image = model->image[node];
    if (image == node) continue;
    sf_tied_node *tied = &ties->tied[ties->tied_count++];
    ties->master_of[node] = ties->master_of[image];
    tied->node = node;
    for (int j = 0; j < 3; j++)
      tied->offset[j] = (model->mesh.x[node][j] - model->mesh.x[image][j]) / model->cell_size;
  }
}

static void list_terms(sf_ties *ties) {
  const sf_tied_node *tied = ties->tied;
  for (int node = 0, count = 0; node < ties->node_count; node++) {
    const bool is_tied = tied < ties->tied + ties->tied_count && tied->node == node;
    ties->terms[count++] = (sf_tie_term){node, ties->master_of[node], 1};
    for (int j = 0; j < SF_CELL_NODES && is_tied; j++)
      if (tied->offset[j] != 0)
        ties->terms[count++] = (sf_tie_term){node, ties->master_of[ties->node_count + j], tied->offset[j]};
    ties->first_term[node + 1] = count;
    tied += is_tied;
  }
}

static sf_status sort_terms_by_master(sf_ties *ties, sf_arena *scratch, sf_arena *arena, sf_error *error) {
  const int count = ties->first_term[ties->node_count];
  int *first, *masters;
  SF_NEW(scratch, first, count + 1, error);
  SF_NEW(scratch, masters, count, error);
  for (int t = 0; t < count; t++) {
    masters[t] = ties->terms[t].master;
    first[t + 1] = t + 1;
  }
  return sf_invert_lists(&(sf_lists){count, ties->master_count, first, masters}, arena, &ties->master_terms,
                         error);
}

/* An element couples the masters of all its nodes' terms. */
static sf_status create_matrix(const sf_mesh *mesh, sf_ties *ties, sf_arena *scratch, sf_arena *arena,
                               sf_error *error) {
  int *first, *masters, count = 0;
  SF_NEW(scratch, first, mesh->element_count + 1, error);
  SF_NEW(scratch, masters, (1L + SF_CELL_NODES) * mesh->first[mesh->element_count], error);
  for (int e = 0; e < mesh->element_count; e++) {
    for (const int *node = mesh->connectivity + mesh->first[e];
         node < mesh->connectivity + mesh->first[e + 1]; node++)
      for (int t = ties->first_term[*node]; t < ties->first_term[*node + 1]; t++)
        masters[count++] = ties->terms[t].master;
    first[e + 1] = count;
  }
  return sf_sparse_create(&(sf_lists){mesh->element_count, ties->master_count, first, masters}, arena,
                          &ties->matrix, error);
}

/* Without `slots` it only counts. */
static long list_slots(const sf_ties *ties, const sf_sparse *stiffness, int master, int *slots) {
  long count = 0;
  for (int n = ties->master_terms.first[master]; n < ties->master_terms.first[master + 1]; n++) {
    const int node = ties->terms[ties->master_terms.members[n]].node;
    for (int k = stiffness->first[node]; k < stiffness->first[node + 1]; k++) {
      const int *span = &ties->first_term[stiffness->columns[k]];
      for (int t = span[0]; t < span[1]; t++, count++)
        if (slots) slots[count] = sf_sparse_find(&ties->matrix, master, ties->terms[t].master);
    }
  }
  return count;
}

static sf_status find_slots(sf_ties *ties, const sf_sparse *stiffness, sf_arena *arena, sf_error *error) {
  SF_NEW(arena, ties->first_slot, ties->master_count + 1, error);
  for (int master = 0; master < ties->master_count; master++)
    ties->first_slot[master + 1] = ties->first_slot[master] + list_slots(ties, stiffness, master, NULL);
  SF_NEW(arena, ties->slots, ties->first_slot[ties->master_count], error);
  for (int master = 0; master < ties->master_count; master++)
    list_slots(ties, stiffness, master, ties->slots + ties->first_slot[master]);
  return SF_OK;
}

/* Goes through the masters of the whole model, from the node -1. */
typedef struct {
  const sf_part *part;
  int node;
} master_walk;

static int next_master(master_walk *walk) {
  do walk->node++;
  while (walk->node < walk->part->nodes.total && sf_image_of(walk->part->whole, walk->node) != walk->node);
  return walk->node;
}

/* A master has the owner of its node, and the last rank has those of the cell nodes. */
static int owner_of_master(void *context, int id) {
  master_walk *walk = context;
  if (id == 0) walk->node = -1;
  const int node = next_master(walk);
  return node < walk->part->nodes.total ? sf_node_owner(walk->part, node) : walk->part->comm->size - 1;
}

static sf_status lay_out_masters(sf_ties *ties, sf_arena *arena, sf_error *error) {
  const sf_part *part = ties->model->part;
  ties->masters = sf_layout_alone(ties->master_count);
  if (!part) return SF_OK;
  master_walk walk = {part, -1};
  int *ids, total = 0;
  SF_NEW(arena, ids, ties->master_count, error);
  for (; next_master(&walk) < part->nodes.total + SF_CELL_NODES; total++) {
    const int master = sf_ties_find_master(ties, walk.node);
    if (master >= 0) ids[master] = total;
  }
  ties->masters = (sf_layout){.comm = part->comm, .count = ties->master_count, .total = total, .ids = ids};
  SF_TRY(sf_layout_sort(&ties->masters, arena, error));
  return sf_layout_open(&ties->masters, owner_of_master, &walk, arena, error);
}

sf_status sf_ties_create(const sf_model *model, sf_arena *arena, sf_ties *ties, sf_error *error) {
  *ties = (sf_ties){
      .model = model, .node_count = model->mesh.node_count, .master_count = sf_ties_count_masters(model)};
  if (!model->image) {
    ties->masters = sf_node_layout(model);
    return SF_OK;
  }
  SF_NEW(arena, ties->master_of, ties->node_count + SF_CELL_NODES, error);
  SF_NEW(arena, ties->node_of, ties->master_count, error);
  SF_NEW(arena, ties->tied, ties->node_count + SF_CELL_NODES - ties->master_count, error);
  number_masters(model, ties);
  return lay_out_masters(ties, arena, error);
}

sf_status sf_ties_create_matrix(sf_ties *ties, const sf_sparse *stiffness, sf_arena *arena, sf_error *error) {
  SF_NEW(arena, ties->first_term, ties->node_count + 1, error);
  SF_NEW(arena, ties->terms, ties->node_count + (long)SF_CELL_NODES * ties->tied_count, error);
  list_terms(ties);
  sf_arena scratch = {0};
  sf_status status = sort_terms_by_master(ties, &scratch, arena, error);
  if (status == SF_OK) status = create_matrix(&ties->model->mesh, ties, &scratch, arena, error);
  sf_arena_free(&scratch);
  return status == SF_OK ? find_slots(ties, stiffness, arena, error) : status;
}

void sf_ties_release(sf_ties *ties) {
  if (ties->master_of) sf_layout_close(&ties->masters);
}

const double *sf_ties_expand(const sf_ties *ties, const double *unknowns, double *displacement) {
  if (!ties->master_of) return unknowns;
  const double *cell = unknowns + 3L * (ties->master_count - SF_CELL_NODES);
#pragma omp parallel if (ties->node_count > WORTH_THREADED_COPY)
  {
#pragma omp for
    for (int node = 0; node < ties->node_count; node++)
      memcpy(displacement + 3L * node, unknowns + 3L * ties->master_of[node], sizeof(double[3]));
#pragma omp for nowait
    for (int k = 0; k < ties->tied_count; k++)
      for (int j = 0; j < SF_CELL_NODES; j++)
        for (int i = 0; i < 3; i++)
          displacement[3L * ties->tied[k].node + i] += ties->tied[k].offset[j] * cell[3 * j + i];
  }
  return displacement;
}

void sf_ties_reduce_forces(const sf_ties *ties, const double *nodal, double *forces) {
  const int count = ties->master_count - SF_CELL_NODES;
  double cell[SF_CELL_NODES][3] = {{0}};
#pragma omp parallel for if (count > WORTH_THREADED_COPY)
  for (int master = 0; master < count; master++)
    memcpy(forces + 3L * master, nodal + 3L * ties->node_of[master], sizeof(double[3]));
  for (const sf_tied_node *tied = ties->tied; tied < ties->tied + ties->tied_count; tied++)
    for (int i = 0; i < 3; i++) {
      forces[3L * ties->master_of[tied->node] + i] += nodal[3L * tied->node + i];
      for (int j = 0; j < SF_CELL_NODES; j++) cell[j][i] += tied->offset[j] * nodal[3L * tied->node + i];
    }
  memcpy(forces + 3L * count, cell, sizeof cell);
}

static void add_block(sf_matrix *restrict sum, double weight, const sf_matrix *restrict block) {
#pragma GCC unroll 9
  for (int k = 0; k < 9; k++) sum->m[k / 3][k % 3] += weight * block->m[k / 3][k % 3];
}

static void reduce_master(const sf_ties *ties, const sf_sparse *stiffness, int master) {
  const int *slot = ties->slots + ties->first_slot[master];
  for (int n = ties->master_terms.first[master]; n < ties->master_terms.first[master + 1]; n++) {
    const sf_tie_term *term = &ties->terms[ties->master_terms.members[n]];
    for (int k = stiffness->first[term->node]; k < stiffness->first[term->node + 1]; k++) {
      const int *span = &ties->first_term[stiffness->columns[k]];
      for (int t = span[0]; t < span[1]; t++)
        add_block(&ties->matrix.blocks[*slot++], term->weight * ties->terms[t].weight, &stiffness->blocks[k]);
    }
  }
}

void sf_ties_reduce_matrix(sf_ties *ties, const sf_sparse *stiffness, int threads) {
  sf_sparse_clear(&ties->matrix, threads);
  /* Backwards, so that the long rows of the cell nodes start first. */
#pragma omp parallel for schedule(dynamic, 32) num_threads(threads) if (ties->master_count > WORTH_THREADS)
  for (int master = ties->master_count - 1; master >= 0; master--) reduce_master(ties, stiffness, master);
}
