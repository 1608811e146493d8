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
#define LANES_DECLARE(type, name) type name##_portable, name##_wide, name##_avx2, name##_avx512
#define LANES_CHOOSE(name) (LANES_IF_AVX2(name) LANES_IF_AVX512(name) LANES_IF_WIDE(name) name##_portable)

/* The build system says which builds there are. */
#ifdef BUILT_FOR_avx2
#define LANES_IF_AVX2(name) isa_current() == ISA_AVX2 ? name##_avx2:
#else
#define LANES_IF_AVX2(name)
#endif
#ifdef BUILT_FOR_avx512
#define LANES_IF_AVX512(name) isa_current() == ISA_AVX512 ? name##_avx512:
#else
#define LANES_IF_AVX512(name)
#endif
#ifdef BUILT_FOR_wide
#define LANES_IF_WIDE(name) isa_current() == ISA_WIDE ? name##_wide:
#else
#define LANES_IF_WIDE(name)
#endif
