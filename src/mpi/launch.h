/* How a program joins and leaves the communicator of all ranks. The serial program links src/cli/alone.c in
 * place of this folder. */
#ifndef SF_MPI_LAUNCH_H
#define SF_MPI_LAUNCH_H

#include "base/comm.h"

/* NULL for a process on its own. */
sf_comm *sf_comm_join(void);

/* Starts PETSc with the words of the command line that are meant for it. Collective. */
sf_status sf_comm_configure(const char *program, int count, const char *const *words, sf_error *error);

/* After a solve, the leader names each of PETSc's options that nothing has used. Print everything else
 * first: once one rank has ended with a status, mpirun kills the rest. */
void sf_comm_leave(sf_comm *comm, bool solved);

#endif
