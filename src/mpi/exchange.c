/* Sums over the ranks that share a row, through a PETSc star forest whose roots are the owners' rows. */
#include <petscsf.h>

#include "base/layout.h"
#include "mpi/world.h"

void sf_exchange_open(sf_comm *comm, sf_layout *layout) {
  if (!sf_world_is_sound(comm)) return;
  PetscLayout owners;
  PetscSF forest;
  sf_world_check(
      PetscLayoutCreateFromSizes(PETSC_COMM_WORLD, layout->owned_count, layout->total, 1, &owners));
  sf_world_check(PetscSFCreate(PETSC_COMM_WORLD, &forest));
  sf_world_check(
      PetscSFSetGraphLayout(forest, owners, layout->count, NULL, PETSC_COPY_VALUES, layout->numbers));
  sf_world_check(PetscSFSetUp(forest));
  sf_world_check(PetscLayoutDestroy(&owners));
  layout->exchange = forest;
}

static PetscErrorCode sum(const sf_layout *layout, int width, double *values) {
  MPI_Datatype row = MPI_DOUBLE; /* PETSc would keep a row of one, without a copy, after it is freed */
  double *sums;
  if (width > 1) {
    MPI_Type_contiguous(width, MPI_DOUBLE, &row);
    MPI_Type_commit(&row);
  }
  PetscCall(PetscCalloc1((size_t)width * (size_t)layout->owned_count, &sums));
  PetscCall(PetscSFReduceBegin(layout->exchange, row, values, sums, MPI_SUM));
  PetscCall(PetscSFReduceEnd(layout->exchange, row, values, sums, MPI_SUM));
  PetscCall(PetscSFBcastBegin(layout->exchange, row, sums, values, MPI_REPLACE));
  PetscCall(PetscSFBcastEnd(layout->exchange, row, sums, values, MPI_REPLACE));
  if (width > 1) MPI_Type_free(&row);
  return PetscFree(sums);
}

void sf_exchange_sum(sf_comm *comm, const sf_layout *layout, int width, double *values) {
  if (sf_world_is_sound(comm)) sf_world_check(sum(layout, width, values));
}

void sf_exchange_close(sf_comm *comm, sf_layout *layout) {
  (void)comm;
  PetscSF forest = layout->exchange;
  sf_world_check(PetscSFDestroy(&forest));
}
