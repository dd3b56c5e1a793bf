#include "base/memory_cap.h"

#include <math.h>
#include <sys/resource.h>

#include "base/openblas.h"
#include "slipfem/arena.h"

enum { BLAS_BUFFER_BYTES = 130 << 20 }; /* 128 MiB on x86-64, and a margin */

static double cap_on(int resource) {
  struct rlimit limit;
  return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? (double)limit.rlim_cur
                                                                             : INFINITY;
}

double sf_memory_cap(void) {
  return fmin(cap_on(RLIMIT_AS), cap_on(RLIMIT_DATA));
}

sf_status sf_reserve_blas_buffer(sf_error *error) {
  if (isinf(sf_memory_cap())) return SF_OK;
  sf_arena trial = {0};
  if (!sf_arena_allocate(&trial, BLAS_BUFFER_BYTES, 1)) SF_OUT_OF_MEMORY(error);
  sf_arena_free(&trial);
  /* A triangular solve takes the buffer however small it is. */
  const int size = 1;
  const double one = 1;
  double right = 1;
  dtrsm_("L", "L", "N", "N", &size, &size, &one, &one, &size, &right, &size);
  return SF_OK;
}
