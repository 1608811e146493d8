/* The choice, at run time, among the builds of a *_lanes.c file. */
#pragma once

#include <stdbool.h>

typedef enum {
  ISA_PORTABLE, /* two lanes, on any processor */
  ISA_WIDE,     /* the eight lanes of AVX-512 in portable instructions, to test that width anywhere */
  ISA_AVX2,
  ISA_AVX512,
  ISA_COUNT,
} Isa;

const char *isa_name(Isa isa);
bool isa_is_supported(Isa isa);

/* The fastest that this processor has, unless RKATLAS_SIMD names another that it has. */
Isa isa_current(void);

/* For tests and benchmarks. It must be supported. */
void isa_select(Isa isa);

/* LANES_DECLARE(type, name) declares every build of a kernel, given its function type.
 * LANES_CHOOSE(name) is the build for the current instruction set. */
#if defined(__x86_64__)
#define LANES_DECLARE(type, name) type name##_portable, name##_wide, name##_avx2, name##_avx512
#define LANES_CHOOSE(name)                                                                                   \
  (isa_current() == ISA_AVX2     ? name##_avx2                                                               \
   : isa_current() == ISA_AVX512 ? name##_avx512                                                             \
   : isa_current() == ISA_WIDE   ? name##_wide                                                               \
                                 : name##_portable)
#else
#define LANES_DECLARE(type, name) type name##_portable, name##_wide
#define LANES_CHOOSE(name) (isa_current() == ISA_WIDE ? name##_wide : name##_portable)
#endif
