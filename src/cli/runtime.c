/* By default a waiting OpenMP thread spins for milliseconds. When two programs share the cores, it then
 * keeps the very thread that it waits for off the processor, and both runs slow down many times over. The
 * runtimes read their settings from the environment before main, so they can only be set by starting again.
 * A user's own setting stands. */
#include "cli/runtime.h"

#include <limits.h>
#include <math.h>
#include <omp.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory_cap.h"
#include "base/openblas.h"

/* A thread has a stack and a heap of its own, and under a cap the model needs the rest. */
static const double bytes_per_thread = 256e6;

void sf_tune_thread_runtimes(char **argv) {
  const bool waits_as_told = getenv("GOMP_SPINCOUNT") || getenv("OMP_WAIT_POLICY");
  if (waits_as_told && (isinf(sf_memory_cap()) || getenv("OPENBLAS_NUM_THREADS"))) return;
  char program[PATH_MAX];
  if (!realpath("/proc/self/exe", program)) return;
  if (!waits_as_told && setenv("GOMP_SPINCOUNT", "3000", 0) != 0) return;
  if (setenv("OPENBLAS_NUM_THREADS", "1", 0) != 0) return;
  (void)setenv("KMP_BLOCKTIME", "0", 0);
  (void)setenv("OPENBLAS_THREAD_TIMEOUT", "18", 0);
  (void)execv(program, argv);
}

#ifdef __GLIBC__
extern char **environ;

/* OpenBLAS starts a thread and maps a buffer for every core as it is loaded, which a cap may not survive.
 * This runs before that, and before the C library has set `environ`. */
static void tune_before_libraries(int argc, char **argv, char **environment) {
  (void)argc;
  if (isinf(sf_memory_cap())) return;
  environ = environment;
  sf_tune_thread_runtimes(argv);
}

typedef void initialiser(int, char **, char **);
__attribute__((used, section(".preinit_array"))) static initialiser *const first = tune_before_libraries;
#endif

void sf_limit_library_threads(int threads) {
  omp_set_num_threads(threads);
  openblas_set_num_threads(isinf(sf_memory_cap()) ? threads : 1);
}

int sf_start_threads_within_cap(int wanted) {
  const double cap = sf_memory_cap();
  if (isinf(cap)) return wanted;
  int started = 1;
#pragma omp parallel num_threads((int)fmax(1, fmin(wanted, cap / bytes_per_thread)))
  if (omp_get_thread_num() == 0) started = omp_get_num_threads();
  omp_set_num_threads(started);
  return started;
}
