#include "mpi/launch.h"

#include <petscksp.h>

#include "mpi/world.h"
#include "slipfem/arena.h"

/* A petscrc in the working folder could load code, and the signals are slipfem's to handle. */
static const char *const fixed_options[] = {"-skip_petscrc", "-no_signal_handler"};
enum { FIXED_COUNT = sizeof fixed_options / sizeof *fixed_options };

/* PETSc looks at these only as it ends. */
static const char *const closing_options[] = {
    "-options_left", "-options_view", "-memory_view", "-malloc_view",
    "-malloc_dump",  "-objects_dump", "-citations",   NULL};

static sf_arena arguments; /* PETSc keeps pointing at them */

sf_comm *sf_comm_join(void) {
  static sf_world world;
  int provided;
  MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
  PETSC_COMM_WORLD = MPI_COMM_WORLD;
  sf_world_create(&world);
  return &world.comm;
}

/* So that the commonest mistake is found before any older results are replaced. */
static PetscErrorCode try_method_names(void) {
  char name[256];
  PetscBool given;
  KSP method;
  PC preconditioner;
  PetscCall(KSPCreate(PETSC_COMM_WORLD, &method));
  PetscCall(KSPGetPC(method, &preconditioner));
  PetscCall(PetscOptionsGetString(NULL, NULL, "-ksp_type", name, sizeof name, &given));
  if (given) PetscCall(KSPSetType(method, name));
  PetscCall(PetscOptionsGetString(NULL, NULL, "-pc_type", name, sizeof name, &given));
  if (given) PetscCall(PCSetType(preconditioner, name));
  return KSPDestroy(&method);
}

sf_status sf_comm_configure(const char *program, int count, const char *const *words, sf_error *error) {
  char **argv;
  int argc = 0;
  SF_NEW(&arguments, argv, count + FIXED_COUNT + 2, error);
  argv[argc++] = (char *)program;
  for (int k = 0; k < FIXED_COUNT; k++) argv[argc++] = (char *)fixed_options[k];
  for (int k = 0; k < count; k++) argv[argc++] = (char *)words[k];
  sf_world_check(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
  sf_world_check(PetscInitialize(&argc, &argv, NULL, NULL));
  sf_world_check(try_method_names());
  return SF_OK;
}

static PetscErrorCode report_unused_options(void) {
  PetscBool given;
  PetscInt count;
  char **names, **values;
  for (const char *const *name = closing_options; *name; name++)
    PetscCall(PetscOptionsHasName(NULL, NULL, *name, &given));
  PetscCall(PetscOptionsLeftGet(NULL, &count, &names, &values));
  for (int k = 0; k < count; k++)
    fprintf(stderr,
            "slipfem: nothing used PETSc's option -%s; check its spelling, and that it suits the solver that "
            "ran\n",
            names[k]);
  return PetscOptionsLeftRestore(NULL, &count, &names, &values);
}

void sf_comm_leave(sf_comm *comm, bool solved) {
  if (PetscInitializeCalled) {
    if (solved && sf_comm_is_root(comm)) sf_world_check(report_unused_options());
    sf_world_check(PetscFinalize());
  }
  sf_arena_free(&arguments);
  MPI_Finalize();
}
