#include "survey/recipe.h"

#include <string.h>

#include "base/file.h"
#include "base/message.h"
#include "pde/session.h"
#include "survey/survey.h"
#include "survey/world.h"

static const char *fact_or_empty(const Atlas *atlas, const char *name) {
  const char *value = atlas_fact(atlas, name);
  return value ? value : "";
}

static bool inputs_match(const Atlas *atlas, const Config *config, Error *error) {
  const char *stored = fact_or_empty(atlas, "input_checksums");
  for (int i = 0; i < config->input_count; i++) {
    Digest digest;
    if (!digest_file(config->inputs[i].path, &digest, error)) {
      return false;
    }
    char *line = format_string("%s  %s", digest.text, config->inputs[i].written);
    const bool matches = strstr(stored, line);
    free(line);
    if (!matches) {
      return fail_input(error, "%s has changed: its checksum is not the one that %s recorded",
                        config->inputs[i].path, atlas->path);
    }
  }
  return true;
}

static Config *find_config(const Atlas *atlas, const char *inputs, Error *error) {
  char *beside = file_directory(atlas->path);
  const char *directories[] = {inputs ? inputs : atlas_fact(atlas, "config_directory"), beside, "."};
  Config *config = NULL;
  Error first = {0};
  for (size_t i = 0; !config && i < (inputs ? 1 : COUNT_OF(directories)); i++) {
    Error *trouble = first.status ? &(Error){0} : &first;
    config = directories[i] ? atlas_config_in(atlas, directories[i], trouble) : NULL;
    if (config && !inputs_match(atlas, config, trouble)) {
      error_set(trouble, trouble->status, "%s; --inputs DIR names the directory of the original",
                trouble->message);
      config_free(config);
      config = NULL;
    }
  }
  free(beside);
  if (!config) {
    *error = first;
  }
  return config;
}

static void split_options(Recipe *recipe) {
  recipe->words = allocate(strlen(recipe->option_lines) + 1, sizeof(char *));
  recipe->options = (SolverOptions){.words = recipe->words, .environment = recipe->environment};
  for (char *rest = *recipe->option_lines ? recipe->option_lines : NULL; rest;) {
    recipe->words[recipe->options.count++] = strsep(&rest, "\n");
  }
}

bool recipe_read(const Atlas *atlas, const char *inputs, Recipe *recipe, Error *error) {
  *recipe = (Recipe){0};
  recipe->config = survey_share_config(atlas ? find_config(atlas, inputs, error) : NULL, error);
  if (!recipe->config) {
    return false;
  }
  if (atlas) {
    recipe->shard[0] = (uint64_t)atlas->shard_index;
    recipe->shard[1] = (uint64_t)atlas->shard_count;
    recipe->option_lines = copy_string(fact_or_empty(atlas, "petsc_options"));
    recipe->environment = copy_string(fact_or_empty(atlas, "petsc_environment"));
  }
  world_share(recipe->shard, sizeof recipe->shard);
  world_share_string(&recipe->option_lines);
  world_share_string(&recipe->environment);
  split_options(recipe);
  return true;
}

void recipe_adopt_options(const Recipe *recipe) {
  session_set_options(recipe->options.count, recipe->options.words);
  setenv("PETSC_OPTIONS", recipe->environment, 1);
  for (int i = 0; i < recipe->options.count; i++) {
    message_info("with the stored PETSc argument %s", recipe->options.words[i]);
  }
  if (*recipe->environment) {
    message_info("with the stored PETSC_OPTIONS=%s", recipe->environment);
  }
}

void recipe_free(Recipe *recipe) {
  config_free(recipe->config);
  free(recipe->option_lines);
  free(recipe->environment);
  free(recipe->words);
}
