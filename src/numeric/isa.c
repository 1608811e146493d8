#include "numeric/isa.h"

#include <stdlib.h>
#include <string.h>

#include "base/message.h"

static Isa selected = ISA_COUNT;

const char *isa_name(Isa isa) {
  static const char *const names[ISA_COUNT] = {"portable", "wide", "avx2", "avx512"};
  return names[isa];
}

bool isa_is_supported(Isa isa) {
#ifdef BUILT_FOR_avx2
  if (isa == ISA_AVX2) {
    return __builtin_cpu_supports("avx2");
  }
#endif
#ifdef BUILT_FOR_avx512
  if (isa == ISA_AVX512) {
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
           __builtin_cpu_supports("avx512vl");
  }
#endif
#ifdef BUILT_FOR_wide
  if (isa == ISA_WIDE) {
    return true;
  }
#endif
  return isa == ISA_PORTABLE;
}

static Isa fastest(void) {
  if (isa_is_supported(ISA_AVX512)) {
    return ISA_AVX512;
  }
  return isa_is_supported(ISA_AVX2) ? ISA_AVX2 : ISA_PORTABLE;
}

static Isa first_choice(void) {
  const char *wish = getenv("RKATLAS_SIMD");
  if (!wish || !*wish) {
    return fastest();
  }
  for (Isa isa = ISA_PORTABLE; isa < ISA_COUNT; isa++) {
    if (strcmp(wish, isa_name(isa)) == 0 && isa_is_supported(isa)) {
      return isa;
    }
  }
  message_warning("RKATLAS_SIMD=%s is not available here; using %s", wish, isa_name(fastest()));
  return fastest();
}

Isa isa_current(void) {
  if (selected == ISA_COUNT) {
    selected = first_choice();
  }
  return selected;
}

void isa_select(Isa isa) {
  selected = isa;
}
