#include "view/plot/library.h"

#include <dlfcn.h>
#include <string.h>

#include "base/memory.h"

Library library;

bool library_load(Error *error) {
  static const struct {
    const char *name;
    void *pointer;
  } functions[] = {
#define FUNCTION(name) {#name, &library.name},
#include "view/plot/library.def"
#undef FUNCTION
  };
  /* By its name, as the dynamic linker would; failing that, where the build found it. */
  void *handle = dlopen("libpangocairo-1.0.so.0", RTLD_LAZY);
  handle = handle ? handle : dlopen(RKATLAS_PANGOCAIRO, RTLD_LAZY);
  for (size_t i = 0; i < COUNT_OF(functions); i++) {
    void *address = handle ? dlsym(handle, functions[i].name) : NULL;
    if (!address) {
      return fail_runtime(error,
                          "plot needs Cairo and Pango (Debian: libpangocairo-1.0-0), which do not load here: "
                          "%s; 'rkatlas report' works without them",
                          dlerror());
    }
    memcpy(functions[i].pointer, &address, sizeof address);
  }
  return true;
}
