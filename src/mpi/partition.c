/* METIS divides the elements, on the first rank, so that the ranks have equal work and short borders. */
#include <metis.h>

#include "mpi/world.h"
#include "slipfem/arena.h"

_Static_assert(sizeof(idx_t) == sizeof(int) && sizeof(PetscInt) == sizeof(int),
               "METIS and PETSc must have 32-bit indices");

/* With fewer elements than this to a rank, METIS complains, and runs of elements do as well. */
enum { WORTH_METIS = 8 };

/* Scaled, so that their sum fits an int. */
static void weigh(const sf_mesh_graph *graph, idx_t weights[]) {
  double total = 0;
  for (int e = 0; e < graph->element_count; e++) total += graph->work[e];
  for (int e = 0; e < graph->element_count; e++) weights[e] = 1 + (idx_t)(graph->work[e] / total * 5e8);
}

static sf_status call_metis(const sf_mesh_graph *graph, idx_t parts, int ranks[], sf_arena *scratch,
                            sf_error *error) {
  idx_t elements = graph->element_count, nodes = graph->node_count, face_nodes = 3, cut;
  idx_t *weights, *node_ranks, options[METIS_NOPTIONS];
  SF_NEW(scratch, weights, elements, error);
  SF_NEW(scratch, node_ranks, nodes, error);
  weigh(graph, weights);
  METIS_SetDefaultOptions(options);
  options[METIS_OPTION_UFACTOR] = 5; /* thousandths of imbalance */
  const int outcome = METIS_PartMeshDual(&elements, &nodes, graph->first, graph->connectivity, weights, NULL,
                                         &face_nodes, &parts, NULL, options, &cut, ranks, node_ranks);
  if (outcome == METIS_ERROR_MEMORY) SF_OUT_OF_MEMORY(error);
  if (outcome != METIS_OK)
    SF_RAISE(error, SF_SYSTEM, SF_NOWHERE, "METIS cannot divide this mesh; try another number of ranks");
  return SF_OK;
}

sf_status sf_world_partition(sf_comm *comm, const sf_mesh_graph *graph, int ranks[], sf_error *error) {
  const int count = graph->element_count;
  if (comm->size == 1 || count / comm->size < WORTH_METIS) {
    for (int e = 0; e < count; e++) ranks[e] = (int)((long)e * comm->size / count);
    return SF_OK;
  }
  sf_arena scratch = {0};
  const sf_status status =
      sf_comm_is_root(comm) ? call_metis(graph, comm->size, ranks, &scratch, error) : SF_OK;
  sf_arena_free(&scratch);
  SF_TRY(sf_comm_agree(comm, __func__, status, error));
  MPI_Bcast(ranks, count, MPI_INT, 0, PETSC_COMM_WORLD);
  return SF_OK;
}
