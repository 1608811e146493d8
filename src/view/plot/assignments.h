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

/* A NULL text gives no item. `option` is for messages. Fails if a name is given twice. */
bool assignments_read(const char *option, const char *text, Assignments *list, Error *error);
void assignments_free(Assignments *list);

/* The value of an expression without names. */
bool read_constant(const char *option, const char *text, double *value, Error *error);

/* The index of a method's name, whatever its case and spaces. -1, with an error, if it is not there. */
int find_method(const char *name, char *const *names, int count, Error *error);
