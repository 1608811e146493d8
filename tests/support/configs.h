/* Configs given as text, under the name test.yaml. Overrides end in NULL, or are NULL. */
#pragma once

#include "config/config.h"

/* Fails the test on a mistake. The caller frees the result. */
Config *config_from_text(const char *text, const char *const *overrides);

/* Fails the test unless the config is refused with a message that starts with `place` and holds `cause`. */
void assert_refused(const char *text, const char *const *overrides, const char *place, const char *cause);

/* Fails the test unless both are read as one survey. */
void assert_same_survey(const char *text, const char *clean);
