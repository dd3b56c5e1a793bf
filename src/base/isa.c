#include "slipfem/isa.h"

const char *sf_isa_name(sf_isa isa) {
  static const char *const names[SF_ISA_COUNT] = {"scalar", "sse2", "avx2", "avx512"};
  return names[isa];
}

bool sf_isa_available(sf_isa isa) {
#ifdef SF_X86_KERNELS
  if (isa == SF_ISA_AVX512)
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
           __builtin_cpu_supports("avx512vl");
  if (isa == SF_ISA_AVX2) return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  if (isa == SF_ISA_SSE2) return true;
#endif
  return isa == SF_ISA_SCALAR;
}

sf_isa sf_isa_best(void) {
  sf_isa isa = SF_ISA_COUNT - 1;
  while (!sf_isa_available(isa)) isa--;
  return isa;
}
