/* Every collective call starts with the same small reduction, a roll call. A rank that has failed, and comes
 * to another place than the rest, therefore still meets them. */
#include "mpi/world.h"

#include <limits.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/index.h"

/* Where ranks meet after an error of PETSc's, apart from whatever the others may be waiting in. */
static MPI_Comm error_comm;

/* Returns whether a rank has failed; the world then has the first one's error. */
static bool check_ranks(sf_world *world, const char *caller, sf_status status, const sf_error *error) {
  const int place = (int)(sf_index_hash(caller) % INT_MAX);
  int least[3] = {status == SF_OK ? INT_MAX : world->comm.rank, place, -place};
  MPI_Allreduce(MPI_IN_PLACE, least, 3, MPI_INT, MPI_MIN, PETSC_COMM_WORLD);
  world->broken = least[1] != -least[2];
  if (least[0] == INT_MAX) {
    if (world->broken)
      sf_error_set(
          &world->failure, SF_SYSTEM, SF_NOWHERE,
          "the ranks have fallen out of step; check that all run the same program on the same files");
    return world->broken;
  }
  if (least[0] == world->comm.rank) {
    world->failure = *error;
    world->failure.status = status;
  }
  MPI_Bcast(&world->failure, sizeof world->failure, MPI_BYTE, least[0], PETSC_COMM_WORLD);
  return true;
}

static sf_status agree(sf_comm *comm, const char *caller, sf_status status, sf_error *error) {
  sf_world *world = (sf_world *)comm;
  if (!world->broken && !check_ranks(world, caller, status, error)) return SF_OK;
  *error = world->failure;
  return error->status;
}

bool sf_world_is_sound(sf_comm *comm) {
  sf_error unused;
  return agree(comm, __func__, SF_OK, &unused) == SF_OK;
}

static void reduce(sf_comm *comm, sf_reduction reduction, double *values, size_t count) {
  enum { LONGEST = 1 << 20 }; /* MPI takes a buffer as large as the message */
  if (!sf_world_is_sound(comm)) return;
  for (size_t done = 0; done < count; done += LONGEST)
    MPI_Allreduce(MPI_IN_PLACE, values + done, (int)(count - done < LONGEST ? count - done : LONGEST),
                  MPI_DOUBLE, reduction == SF_SUM ? MPI_SUM : MPI_MAX, PETSC_COMM_WORLD);
}

static void shift(sf_comm *comm, const float *sent, int to, float *received, int from, size_t count) {
  if (sf_world_is_sound(comm))
    MPI_Sendrecv(sent, (int)count, MPI_FLOAT, to < 0 ? MPI_PROC_NULL : to, 0, received, (int)count, MPI_FLOAT,
                 from < 0 ? MPI_PROC_NULL : from, 0, PETSC_COMM_WORLD, MPI_STATUS_IGNORE);
}

static bool all_ranks_come_within(double seconds) {
  const double end = sf_seconds() + seconds;
  int done = 0;
  MPI_Request barrier;
  MPI_Ibarrier(error_comm, &barrier);
  while (!done && sf_seconds() < end) MPI_Test(&barrier, &done, MPI_STATUS_IGNORE);
  return done;
}

/* These come of a wrong value or an impossible combination of options. */
static bool blames_options(PetscErrorCode code) {
  return code == PETSC_ERR_ARG_UNKNOWN_TYPE || code == PETSC_ERR_ARG_WRONG ||
         code == PETSC_ERR_ARG_OUTOFRANGE || code == PETSC_ERR_ARG_INCOMP || code == PETSC_ERR_SUP ||
         code == PETSC_ERR_FILE_OPEN || code == PETSC_ERR_USER || code == PETSC_ERR_USER_INPUT ||
         code == PETSC_ERR_MISSING_FACTOR;
}

static void print_failure(PetscErrorCode code) {
  const char *kind = NULL, *detail = NULL;
  /* The last argument is a char ** in PETSc 3.18, and a const char ** in 3.25. */
  (void)PetscErrorMessage(code, &kind, (void *)&detail);
  const char *text = detail && *detail ? detail : kind;
  fprintf(stderr, "slipfem: PETSc failed: %s%s\n", text ? text : "no reason given",
          blames_options(code) ? "; check the options given to it" : "");
}

void sf_world_check(PetscErrorCode code) {
  if (code == 0) return;
  const sf_status status = blames_options(code) ? SF_BAD_INPUT : SF_SYSTEM;
  int rank, size;
  MPI_Comm_rank(error_comm, &rank);
  MPI_Comm_size(error_comm, &size);
  (void)fflush(stdout);
  /* If only some have failed, the lowest loses patience first, and its abort silences the rest. */
  const bool together = all_ranks_come_within(2 + 4.0 * rank / size);
  if (!together || rank == 0) print_failure(code);
  if (!together) MPI_Abort(MPI_COMM_WORLD, (int)status);
  MPI_Finalize();
  _Exit((int)status);
}

void sf_world_create(sf_world *world) {
  *world = (sf_world){.comm = {.agree = agree,
                               .reduce = reduce,
                               .partition = sf_world_partition,
                               .plan_transposition = sf_transposition_plan,
                               .transpose = sf_transposition_run,
                               .forget_transposition = sf_transposition_forget,
                               .shift = shift,
                               .open = sf_exchange_open,
                               .sum_shared = sf_exchange_sum,
                               .close = sf_exchange_close}};
  MPI_Comm_dup(PETSC_COMM_WORLD, &error_comm);
  MPI_Comm_rank(PETSC_COMM_WORLD, &world->comm.rank);
  MPI_Comm_size(PETSC_COMM_WORLD, &world->comm.size);
  MPI_Comm computer;
  MPI_Comm_split_type(PETSC_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &computer);
  MPI_Comm_size(computer, &world->comm.size_here);
  MPI_Comm_free(&computer);
}
