#include "support/reference.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "support/check.h"

static char *read_data(const char *name) {
  char *path = format_string("%s/tests/data/%s", SOURCE_DIR, name);
  FILE *file = fopen(path, "r");
  free(path);
  assert_non_null(file);
  Text text = {0};
  char block[BUFSIZ];
  for (size_t length = 0; (length = fread(block, 1, sizeof block, file)) > 0;) {
    text_append_bytes(&text, block, length);
  }
  fclose(file);
  return text_release(&text);
}

Reference reference_read(const char *name) {
  Reference reference = {.text = read_data(name)};
  reference.cells = allocate(strlen(reference.text), sizeof(char *));
  size_t count = 0;
  for (char *next = reference.text; *next; next++) {
    const bool is_quoted = *next == '"';
    next += is_quoted;
    reference.cells[count++] = next;
    next += strcspn(next, is_quoted ? "\"" : ",\n");
    if (is_quoted) {
      *next++ = '\0';
    }
    assert_true(*next == ',' || *next == '\n');
    if (*next == '\n' && reference.columns == 0) {
      reference.columns = count;
    } else if (*next == '\n') {
      reference.rows++;
    }
    *next = '\0';
  }
  assert_true(reference.rows > 0);
  assert_int_equal(count, (reference.rows + 1) * reference.columns);
  return reference;
}

void reference_free(Reference *reference) {
  free(reference->text);
  free(reference->cells);
}

const char *reference_text(const Reference *reference, size_t row, const char *column) {
  for (size_t j = 0; j < reference->columns; j++) {
    if (strcmp(reference->cells[j], column) == 0) {
      return reference->cells[(row + 1) * reference->columns + j];
    }
  }
  fail_msg("there is no column %s", column);
  return "";
}

double reference_real(const Reference *reference, size_t row, const char *column) {
  const char *text = reference_text(reference, row, column);
  char *end = NULL;
  const double value = strtod(text, &end);
  assert_true(end != text && *end == '\0');
  return value;
}
