/* The Fourier solver's field passes between planes and rows by FFTW's own transposition. */
#include <fftw3-mpi.h>
#include <stdlib.h>

#include "mpi/world.h"

typedef struct {
  fftwf_plan forward, backward;
} plans;

void *sf_transposition_plan(int first, int second, size_t length, float *values) {
  plans *self;
  sf_world_check(PetscNew(&self));
  fftwf_mpi_init();
  self->forward =
      fftwf_mpi_plan_many_transpose(first, second, (ptrdiff_t)length, FFTW_MPI_DEFAULT_BLOCK,
                                    FFTW_MPI_DEFAULT_BLOCK, values, values, PETSC_COMM_WORLD, FFTW_ESTIMATE);
  self->backward =
      fftwf_mpi_plan_many_transpose(second, first, (ptrdiff_t)length, FFTW_MPI_DEFAULT_BLOCK,
                                    FFTW_MPI_DEFAULT_BLOCK, values, values, PETSC_COMM_WORLD, FFTW_ESTIMATE);
  sf_world_check(self->forward && self->backward ? 0 : PETSC_ERR_LIB);
  return self;
}

void sf_transposition_run(sf_comm *comm, void *plan, bool forward) {
  const plans *self = plan;
  if (sf_world_is_sound(comm)) fftwf_execute(forward ? self->forward : self->backward);
}

void sf_transposition_forget(void *plan) {
  plans *self = plan;
  fftwf_destroy_plan(self->forward);
  fftwf_destroy_plan(self->backward);
  sf_world_check(PetscFree(self));
}
