/* The parts of the catalogue, one a file. */
#pragma once

#include "base/memory.h"
#include "method/catalogue.h"

typedef struct {
  const CatalogueEntry *entries;
  size_t count;
} Shelf;

extern const Shelf EXPLICIT_METHODS;
extern const Shelf EMBEDDED_PAIRS;
extern const Shelf DIAGONAL_METHODS;
extern const Shelf QUADRATURE_FAMILIES;
extern const Shelf OTHER_FAMILIES;

/* The members of an entry whose one argument is the number of stages. */
#define STAGE_ARGUMENT(fewest, most)                                                                         \
  .argument_count = 1, .arguments = "s", .fewest_stages = (fewest), .most_stages = (most)

/* Makes the method a tableau of zeros. */
void tableau_clear(Method *method, int stages);
