/* By default a waiting OpenMP thread spins for milliseconds. When two programs share the cores, it then
 * keeps the very thread that it waits for off the processor, and both runs slow down many times over. The
 * runtimes read their settings from the environment before main, so they can only be set by starting again.
 * A user's own setting stands. */
#include "cli/runtime.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

void sf_tune_thread_runtimes(char **argv) {
  if (getenv("GOMP_SPINCOUNT") || getenv("OMP_WAIT_POLICY")) return;
  char program[PATH_MAX];
  if (!realpath("/proc/self/exe", program) || setenv("GOMP_SPINCOUNT", "3000", 0) != 0) return;
  (void)setenv("KMP_BLOCKTIME", "0", 0);
  (void)setenv("OPENBLAS_NUM_THREADS", "1", 0);
  (void)setenv("OPENBLAS_THREAD_TIMEOUT", "18", 0);
  (void)execv(program, argv);
}
