/* Provenance: named items that an atlas keeps as attributes of its root. */
#pragma once

#include <stddef.h>

typedef struct {
  char *name;
  char *value;
} AtlasFact;

/* Starts zeroed. Owns its strings. */
typedef struct {
  AtlasFact *items;
  size_t count;
  size_t capacity;
} Facts;

/* Adds or replaces. Copies both strings. */
void facts_set(Facts *facts, const char *name, const char *value);

/* The same, but takes the value over. */
void facts_adopt(Facts *facts, const char *name, char *value);

/* NULL if there is none. */
const char *facts_get(const Facts *facts, const char *name);

void facts_free(Facts *facts);

/* The version of HDF5 in use. The caller frees it. */
char *facts_hdf5_version(void);
