/* The tables of expected values in tests/data. Anything amiss fails the current test. */
#pragma once

#include <stddef.h>

typedef struct {
  char *text;
  char **cells; /* by rows, the header first */
  size_t columns;
  size_t rows; /* without the header */
} Reference;

/* `name` is such as "methods.csv". */
Reference reference_read(const char *name);
void reference_free(Reference *reference);

/* An empty cell has no reference. */
const char *reference_text(const Reference *reference, size_t row, const char *column);

/* The cell must not be empty. */
double reference_real(const Reference *reference, size_t row, const char *column);
