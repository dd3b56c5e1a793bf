#include "mpi/launch.h"

sf_comm *sf_comm_join(void) {
  return NULL;
}

sf_status sf_comm_configure(const char *program, int count, const char *const *words, sf_error *error) {
  (void)program;
  if (count == 0) return SF_OK;
  SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
           "unknown option '%.200s'; PETSc's options belong to slipfem-mpi, which `make mpi` builds",
           words[0]);
}

void sf_comm_leave(sf_comm *comm, bool solved) {
  (void)comm;
  (void)solved;
}
