/* The kernels are built once per instruction set; one of the builds is chosen at run time. */
#ifndef SLIPFEM_ISA_H
#define SLIPFEM_ISA_H

#include <stdbool.h>

typedef enum { SF_ISA_SCALAR, SF_ISA_SSE2, SF_ISA_AVX2, SF_ISA_AVX512, SF_ISA_COUNT } sf_isa;

/* Points are stored in blocks of eight, one per vector lane: a quantity of a block is double[SF_LANES]. */
enum { SF_LANES = 8 };

/* "scalar" (one lane), "sse2", "avx2" or "avx512". */
const char *sf_isa_name(sf_isa isa);
/* Whether this binary holds that build and this processor runs it. */
bool sf_isa_available(sf_isa isa);
sf_isa sf_isa_best(void);

#endif
