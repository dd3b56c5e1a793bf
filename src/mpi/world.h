/* The communicator of all MPI ranks, with PETSc behind it. */
#ifndef SF_MPI_WORLD_H
#define SF_MPI_WORLD_H

#include <petscsys.h>

#include "base/comm.h"

typedef struct {
  sf_comm comm;
  bool broken;
  sf_error failure; /* that broke it */
} sf_world;

/* MPI must have been initialised, and PETSC_COMM_WORLD set. */
void sf_world_create(sf_world *world);

/* Comes before every collective call of MPI or PETSc. False if the communicator is broken: the call must then
 * be left out. */
bool sf_world_is_sound(sf_comm *comm);

/* For what PETSc returns. An error inside a collective call leaves the other ranks waiting in it, so this
 * prints one message and ends them all. */
void sf_world_check(PetscErrorCode code);

sf_status sf_world_partition(sf_comm *comm, const sf_mesh_graph *graph, int ranks[], sf_error *error);

void *sf_transposition_plan(int first, int second, size_t length, float *values);
void sf_transposition_run(sf_comm *comm, void *plan, bool forward);
void sf_transposition_forget(void *plan);
void sf_exchange_open(sf_comm *comm, struct sf_layout *layout);
void sf_exchange_sum(sf_comm *comm, const struct sf_layout *layout, int width, double *values);
void sf_exchange_close(sf_comm *comm, struct sf_layout *layout);

#endif
