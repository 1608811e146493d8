/* What `run`, `rerun` and `merge` say when they end. */
#pragma once

#include "survey/survey.h"

/* Warns of each note in a list of lines. Takes NULL. */
void summary_warn(const char *notes);

/* Prints the counts by status, the best point, the path and the next command. Without a `config`, it reads
 * the stored one. */
bool summary_of_atlas(const char *path, const Config *config, Error *error);

/* Says how far a stopped survey came, and gives EXIT_STOPPED. Always false. */
bool summary_of_stop(const char *path, const SurveyOutcome *outcome, Error *error);
