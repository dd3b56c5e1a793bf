/* Kernel sources are compiled once per instruction set, with SF_ISA defined as its name. The build hides
 * every symbol of such a copy, except those named with SF_PER_ISA, so the copies do not clash. */
#ifndef SF_BASE_PER_ISA_H
#define SF_BASE_PER_ISA_H

#include "slipfem/isa.h"

#ifndef SF_ISA
#define SF_ISA scalar
#endif

#define SF_JOIN_NOW(name, isa) name##_##isa
#define SF_JOIN(name, isa) SF_JOIN_NOW(name, isa)
#define SF_PER_ISA(name) SF_JOIN(name, SF_ISA)

/* Declares the copies of a constant, and takes the address of the one for `isa`. */
#ifdef SF_X86_KERNELS
#define SF_DECLARE_PER_ISA(type, name)                                                                       \
  extern const type name##_scalar, name##_sse2, name##_avx2, name##_avx512
#define SF_FOR_ISA(name, isa)                                                                                \
  ((isa) == SF_ISA_AVX512 ? &name##_avx512                                                                   \
   : (isa) == SF_ISA_AVX2 ? &name##_avx2                                                                     \
   : (isa) == SF_ISA_SSE2 ? &name##_sse2                                                                     \
                          : &name##_scalar)
#else
#define SF_DECLARE_PER_ISA(type, name) extern const type name##_scalar
#define SF_FOR_ISA(name, isa) ((void)(isa), &name##_scalar)
#endif

#endif
