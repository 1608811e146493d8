#include "numeric/blas.h"

#include <dlfcn.h>
#include <string.h>

#include <lapacke.h>

#include "base/text.h"

/* Distributions swap the library at run time, so its extensions are looked up then. `function` is the
 * address of a function pointer, which stays NULL if there is no such symbol. */
static void look_up(const char *name, void *function) {
  const void *address = dlsym(RTLD_DEFAULT, name);
  memcpy(function, &address, sizeof address);
}

void blas_use_one_thread(void) {
  static const char *const names[] = {"openblas_set_num_threads", "MKL_Set_Num_Threads"};
  for (size_t i = 0; i < COUNT_OF(names); i++) {
    void (*set_threads)(int) = NULL;
    look_up(names[i], &set_threads);
    if (set_threads) {
      set_threads(1);
    }
  }
  /* CHOLMOD asks OpenMP for four threads whatever the environment says. */
  void (*set_levels)(int) = NULL;
  look_up("omp_set_max_active_levels", &set_levels);
  if (set_levels) {
    set_levels(0);
  }
}

char *blas_describe(void) {
  const char *(*configuration)(void) = NULL;
  look_up("openblas_get_config", &configuration);
  lapack_int major = 0;
  lapack_int minor = 0;
  lapack_int patch = 0;
  LAPACKE_ilaver(&major, &minor, &patch);
  return format_string("%d.%d.%d%s%s", (int)major, (int)minor, (int)patch, configuration ? ", " : "",
                       configuration ? configuration() : "");
}
