/* PETSc's binary format, big-endian: a class id, the rows, the columns and the count of entries; each row's
 * count; the column indices; the values. A dense matrix has the count -1, and only values, row by row.
 *
 * MatLoad is not used: it allocates what the header claims, reads complex values as real ones, and takes
 * only the index width of its own build. */
#include <math.h>
#include <string.h>

#include "base/number.h"
#include "pde/matrix/entries.h"

enum {
  FIRST_CLASS_ID = 1211211,
  MATRIX_CLASS_ID = 1211216,
  LAST_CLASS_ID = 1211240,
  HEADER_INTEGERS = 4,
  DENSE_COUNT = -1,
};

typedef struct {
  const unsigned char *bytes;
  size_t length;
  size_t width; /* of an integer */
  bool is_dense;
  size_t order, stored;
  size_t indices, values; /* where they start */
} File;

static uint64_t bits_at(const unsigned char *bytes, size_t width) {
  uint64_t bits = 0;
  for (size_t k = 0; k < width; k++) {
    bits = bits << 8 | bytes[k];
  }
  return bits;
}

static int64_t integer_at(const File *file, size_t start, size_t index) {
  uint64_t bits = bits_at(file->bytes + start + index * file->width, file->width);
  return file->width == sizeof(int32_t) ? (int32_t)bits : (int64_t)bits;
}

/* The width of the class id that the bytes begin with, or 0. */
static size_t class_id_width(const unsigned char *bytes, size_t length) {
  for (size_t width = sizeof(int32_t); width <= sizeof(int64_t) && width <= length; width *= 2) {
    uint64_t id = bits_at(bytes, width);
    if (id >= FIRST_CLASS_ID && id <= LAST_CLASS_ID) {
      return width;
    }
  }
  return 0;
}

bool petsc_binary_matches(const char *bytes, size_t length) {
  return class_id_width((const unsigned char *)bytes, length) > 0;
}

/* The header does not give the type of the values, but the file ends, or another object begins, after them.
 */
static bool has_values_of_size(const File *file, size_t size) {
  size_t end = file->values + file->stored * size;
  return end == file->length || (end < file->length && class_id_width(file->bytes + end, file->length - end));
}

static bool check_length(const File *file, Error *error) {
  bool is_plausible = file->stored <= file->length;
  if (is_plausible && has_values_of_size(file, sizeof(double))) {
    return true;
  }
  if (is_plausible && has_values_of_size(file, 2 * sizeof(double))) {
    return fail_input(error, "the matrix is complex, or in quadruple precision; save it real, in double");
  }
  if (is_plausible && file->values + file->stored * sizeof(double) < file->length) {
    return fail_input(error, "the matrix is followed by bytes that are no PETSc object; it may be complex");
  }
  bool may_be_single = is_plausible && has_values_of_size(file, sizeof(float));
  return fail_input(error, "the file is truncated%s: its %s bytes cannot hold %s entries",
                    may_be_single ? ", or in single precision" : "", number_count(file->length).text,
                    number_count(file->stored).text);
}

static bool read_header(File *file, Entries *entries, Error *error) {
  if (integer_at(file, 0, 0) != MATRIX_CLASS_ID) {
    return fail_input(error, "this PETSc file begins with a vector or another object, not a matrix");
  }
  size_t start = HEADER_INTEGERS * file->width;
  if (file->length < start) {
    return fail_input(error, "the file is truncated: it ends within its header");
  }
  int64_t count = integer_at(file, 0, 3);
  file->is_dense = count == DENSE_COUNT;
  if (count < DENSE_COUNT) {
    return fail_input(error, "the file is damaged: its count of entries is negative");
  }
  if (!entries_set_order(entries, integer_at(file, 0, 1), integer_at(file, 0, 2),
                         file->is_dense ? INT64_MAX : count, error)) {
    return false;
  }
  file->order = (size_t)entries->order;
  file->stored = file->is_dense ? file->order * file->order : (size_t)count;
  file->indices = start + file->order * file->width;
  file->values = file->is_dense ? start : file->indices + file->stored * file->width;
  return check_length(file, error);
}

static bool read_row(const File *file, size_t row, size_t first, size_t count, Entries *entries,
                     Error *error) {
  for (size_t k = first; k < first + count; k++) {
    int64_t column = file->is_dense ? (int64_t)(k - first) : integer_at(file, file->indices, k);
    if (column < 0 || column >= entries->order) {
      return fail_input(error, "the file is damaged: row %zu has the column %lld", row, (long long)column);
    }
    uint64_t bits = bits_at(file->bytes + file->values + k * sizeof(double), sizeof(double));
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    if (!isfinite(value)) {
      return fail_input(error, "the entry in row %zu, column %lld is not finite", row, (long long)column);
    }
    entries_add(entries, (int64_t)row, column, value);
  }
  return true;
}

static bool read_rows(const File *file, Entries *entries, Error *error) {
  size_t done = 0;
  for (size_t row = 0; row < file->order; row++) {
    size_t count = file->is_dense ? file->order : (size_t)integer_at(file, 0, HEADER_INTEGERS + row);
    if (count > file->stored - done) {
      return fail_input(error, "the file is damaged: its rows have more entries than its header");
    }
    if (!read_row(file, row, done, count, entries, error)) {
      return false;
    }
    done += count;
  }
  return done == file->stored ||
         fail_input(error, "the file is damaged: its rows have fewer entries than its header");
}

bool petsc_binary_parse(const char *name, const char *bytes, size_t length, Entries *entries, Error *error) {
  File file = {.bytes = (const unsigned char *)bytes, .length = length};
  file.width = class_id_width(file.bytes, length);
  return (read_header(&file, entries, error) && read_rows(&file, entries, error)) ||
         fail_input(error, "%s: %s", name, error->message);
}
