/* Runs one analysis on given methods, without a config. Anything amiss fails the current test. */
#pragma once

#include "analysis/analysis.h"
#include "support/methods.h"
#include "support/reference.h"

/* A list of settings, each "name=value" as a config would write it: SETTINGS("hm=-1", "disk=1/2"). Values
 * are constants, apart from a formula's locals; integers are parted by commas or spaces. */
#define SETTINGS(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct Trial Trial;

/* Prepares, opens and computes. `settings` may be NULL for the defaults. Neighbouring methods of one kind
 * and size go into one batch. Copies the methods. */
Trial *trial_run(const char *analysis, const Method *methods, size_t count, const char *const *settings);
void trial_free(Trial *trial);

/* The value at a point. A word is its index, and `unknown` NaN. */
double trial_field(const Trial *trial, const char *field, size_t point);
double trial_level(const Trial *trial, const char *field, int level, size_t point);

/* The value of a field of words, spelled out. */
const char *trial_word(const Trial *trial, const char *field, size_t point);

/* Whether one of the point's notes contains the text. */
bool trial_has_note(const Trial *trial, const char *text, size_t point);

/* Whether one of the point's notes is a failure. */
bool trial_failed(const Trial *trial, size_t point);

/* What `prove` says of the point, as a JSON object. The caller frees it. */
char *trial_proof(Trial *trial, size_t point);

/* One field of one method. */
double trial_value(const char *analysis, const char *field, const Method *method,
                   const char *const *settings);
