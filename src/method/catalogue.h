/* Methods by name. */
#pragma once

#include <stddef.h>

#include "base/error.h"
#include "method/method.h"

enum { MAX_CATALOGUE_ARGUMENTS = 2 };

typedef struct CatalogueEntry {
  const char *name;
  const char *summary; /* one line, with the source */
  MethodKind kind;
  int argument_count;
  const char *arguments; /* their names, such as "s" or "alpha, beta"; NULL for none */
} CatalogueEntry;

size_t catalogue_size(void);
const CatalogueEntry *catalogue_entry(size_t index);

/* By the bare name, in any case. NULL if there is none. */
const CatalogueEntry *catalogue_find(const char *name);

/* Fails, saying what is allowed, if an argument is out of range. */
bool catalogue_build(const CatalogueEntry *entry, const double *arguments, Method *method, Error *error);
