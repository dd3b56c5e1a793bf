#include <signal.h>
#include <stdlib.h>

#include "base/memory_cap.h"
#include "cli/commands/command.h"
#include "cli/commands/signals.h"
#include "cli/runtime.h"
#include "mpi/launch.h"
#include "slipfem/plugin_loader.h"
#include "slipfem/version.h"

enum { SIGNAL_STATUS = 128 };

static bool solves(const sf_command *command) {
  return command && command->solves;
}

static sf_status join_communicator(sf_request *request, sf_error *error) {
  const sf_comm *comm = request->comm;
  if (comm->size > 1 && request->command->sharing == SF_NOT_ON_RANKS)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "slipfem: '%s' works on one rank, not %d; start it without mpirun", request->command->name,
             comm->size);
  if (!sf_request_has(request, SF_OPTION_THREADS) && !getenv("OMP_NUM_THREADS")) request->threads = 1;
  sf_limit_library_threads(request->threads);
  if (!sf_comm_is_root(comm)) request->given |= SF_TAKES(SF_OPTION_QUIET);
  return SF_OK;
}

/* A rank that cannot load one must not leave the others waiting, so all of them try, and agree. */
static sf_status load_plugins(sf_request *request, sf_error *error) {
  if (request->plugin_count == 0) return SF_OK;
  const sf_status status =
      sf_plugins_load(request->plugin_count, request->plugin_paths, &request->plugins, error);
  return sf_comm_agree(request->comm, __func__, status, error);
}

static sf_status run_command(sf_request *request, sf_error *error) {
  if (request->comm) SF_TRY(join_communicator(request, error));
  SF_TRY(load_plugins(request, error));
  if (request->command->sharing == SF_BY_ROOT && !sf_comm_is_root(request->comm)) return SF_OK;
  request->threads = sf_start_threads_within_cap(request->threads);
  SF_TRY(sf_reserve_blas_buffer(error));
  return request->command->run(request, error);
}

static bool asks_about_program(const sf_request *request) {
  return sf_request_has(request, SF_OPTION_HELP) || sf_request_has(request, SF_OPTION_VERSION);
}

static void describe_program(const sf_request *request) {
  if (sf_request_has(request, SF_OPTION_HELP))
    sf_print_help(request->command);
  else
    puts("slipfem " SF_VERSION);
}

static sf_status carry_out(sf_request *request, sf_error *error) {
  if (!asks_about_program(request))
    SF_TRY(run_command(request, error));
  else if (sf_comm_is_root(request->comm))
    describe_program(request);
  /* A run's results are in its folder, so a failure to print its progress is no error. */
  if ((fflush(stdout) != 0 || ferror(stdout)) && !solves(request->command))
    SF_RAISE(error, SF_SYSTEM, SF_NOWHERE,
             "slipfem: cannot write to standard output; send it somewhere else");
  return SF_OK;
}

static sf_status read_request(sf_request *request, sf_comm *comm, int argc, char **argv, sf_error *error) {
  SF_TRY(sf_comm_agree(comm, __func__, sf_request_parse(request, argc, argv, error), error));
  request->comm = comm;
  if (asks_about_program(request)) return SF_OK;
  return sf_comm_configure(argv[0], request->petsc_word_count, request->petsc_words, error);
}

int main(int argc, char **argv) {
  sf_tune_thread_runtimes(argv);
  /* A limit on file size then fails the write, which is reported, and does not kill the program. */
  (void)signal(SIGXFSZ, SIG_IGN);
  sf_comm *comm = sf_comm_join();
  sf_request request;
  sf_error error = {0};
  sf_status status = read_request(&request, comm, argc, argv, &error);
  const char *prefix = status == SF_OK ? "" : "slipfem: ";
  if (status == SF_OK) status = carry_out(&request, &error);
  status = sf_comm_agree(comm, __func__, status, &error);
  const int stop_signal = sf_comm_stop_signal(comm);
  (void)fflush(stdout);
  if (status != SF_OK && sf_comm_is_root(comm)) fprintf(stderr, "%s%s\n", prefix, error.message);
  if (status == SF_FAILED && request.plugins && solves(request.command) && !stop_signal &&
      sf_comm_is_root(comm))
    fputs("A plug-in may be the cause: slipfem check with --tangent examines it.\n", stderr);
  sf_comm_leave(comm, solves(request.command) && status <= SF_FAILED && !stop_signal);
  sf_plugins_destroy(request.plugins);
  sf_arena_free(&request.arena);
  return status != SF_OK && stop_signal ? SIGNAL_STATUS + stop_signal : (int)status;
}
