/* Lists such as `method=rrk(1/2, 2),c2=1/3`, from the command line. */
#pragma once

#include <stddef.h>

#include "base/error.h"

typedef struct {
  const char *name;
  char *value;
} Assignment;

/* Release with assignments_free, whatever the outcome. */
typedef struct {
  char *text; /* that the items point into */
  Assignment *items;
  size_t count;
} Assignments;

/* The values of all the uses of an option. Borrowed. */
typedef struct {
  const char *const *texts;
  size_t count;
} Uses;

/* `option` is for messages. Fails if a name is given twice. */
bool assignments_read(const char *option, Uses uses, Assignments *list, Error *error);
void assignments_free(Assignments *list);

/* The value of `text`, an expression without names, which is given for `name`. */
bool read_constant(const char *option, const char *name, const char *text, double *value, Error *error);

/* The index of a method's name among those of `owner`, whatever its case and spaces. -1, with an error that
 * lists them, if it is NULL or not there. */
int find_method(const char *name, const char *owner, char *const *names, int count, Error *error);
