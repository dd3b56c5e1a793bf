/* Running under a cap on memory, as `ulimit -v` and batch systems set. OpenBLAS maps a large buffer for each
 * of its threads, and if that fails it tries again for ever, so it must never be the one to meet the cap. */
#ifndef SF_BASE_MEMORY_CAP_H
#define SF_BASE_MEMORY_CAP_H

#include "slipfem/error.h"

/* In bytes, on the address space or on data; infinite if there is none. */
double sf_memory_cap(void);

/* Under a cap, has OpenBLAS take the buffer of one thread now, which it keeps; SF_SYSTEM if there is no room.
 */
sf_status sf_reserve_blas_buffer(sf_error *error);

#endif
