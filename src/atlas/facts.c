#include "atlas/facts.h"

#include <string.h>

#include "atlas/hdf.h"
#include "base/text.h"

static AtlasFact *find(const Facts *facts, const char *name) {
  for (size_t i = 0; i < facts->count; i++) {
    if (strcmp(facts->items[i].name, name) == 0) {
      return &facts->items[i];
    }
  }
  return NULL;
}

void facts_adopt(Facts *facts, const char *name, char *value) {
  AtlasFact *fact = find(facts, name);
  if (fact) {
    free(fact->value);
    fact->value = value;
    return;
  }
  facts->items = reserve(facts->items, &facts->capacity, facts->count + 1, sizeof(AtlasFact));
  facts->items[facts->count++] = (AtlasFact){copy_string(name), value};
}

void facts_set(Facts *facts, const char *name, const char *value) {
  facts_adopt(facts, name, copy_string(value));
}

const char *facts_get(const Facts *facts, const char *name) {
  const AtlasFact *fact = find(facts, name);
  return fact ? fact->value : NULL;
}

void facts_free(Facts *facts) {
  for (size_t i = 0; i < facts->count; i++) {
    free(facts->items[i].name);
    free(facts->items[i].value);
  }
  free(facts->items);
  *facts = (Facts){0};
}

char *facts_hdf5_version(void) {
  hdf_close(hdf_file_access());
  unsigned major = 0;
  unsigned minor = 0;
  unsigned release = 0;
  H5get_libversion(&major, &minor, &release);
  return format_string("%u.%u.%u", major, minor, release);
}
