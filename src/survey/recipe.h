/* What it takes to compute an atlas again, all read from the atlas itself. */
#pragma once

#include "atlas/atlas.h"
#include "survey/provenance.h"

/* Owns all that it points to. */
typedef struct {
  Config *config;
  uint64_t shard[2]; /* the index and the count */
  char *option_lines, *environment;
  char **words;
  SolverOptions options;
} Recipe;

/* Collective; only the first rank has the atlas. Input files must match their stored checksums. They are
 * sought in `inputs` if that is given; otherwise where they were, beside the atlas, and in the working
 * directory. Free the recipe whatever the outcome. */
bool recipe_read(const Atlas *atlas, const char *inputs, Recipe *recipe, Error *error);
void recipe_free(Recipe *recipe);

/* Lends the stored options to PETSc's session, which must not have started, and says so. */
void recipe_adopt_options(const Recipe *recipe);
