#include <petscmat.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "pde/matrix/entries.h"
#include "pde/matrix_file.h"
#include "pde/session.h"
#include "support/check.h"

#define BANNER "%%MatrixMarket matrix "
#define GENERAL BANNER "coordinate real general\n"

enum { MATRIX_ID = 1211216, VECTOR_ID = 1211214 };

static const double PLAIN[] = {-1.5, 0, 2e-103, 4};

static void assert_reads(const char *bytes, size_t length, int order, const double *expected) {
  Entries entries = {0};
  Error error = {0};
  if (!matrix_parse("m", bytes, length, &entries, &error)) {
    fail_msg("%s", error.message);
  }
  assert_int_equal(entries.order, order);
  double dense[9] = {0};
  for (size_t k = 0; k < entries.count; k++) {
    dense[entries.items[k].row * order + entries.items[k].column] += entries.items[k].value;
  }
  free(entries.items);
  assert_memory_equal(dense, expected, (size_t)(order * order) * sizeof(double));
}

static void assert_refused(const char *bytes, size_t length, const char *cause) {
  Entries entries = {0};
  Error error = {0};
  assert_false(matrix_parse("m", bytes, length, &entries, &error));
  assert_true(entries.capacity <= 64);
  free(entries.items);
  assert_int_equal(error.status, EXIT_BAD_INPUT);
  if (!strstr(error.message, cause)) {
    fail_msg("expected `%s` in: %s", cause, error.message);
  }
}

TEST(each_variant_of_matrix_market_is_read) {
  static const struct {
    const char *text;
    double expected[9];
  } CASES[] = {
      {GENERAL "3 3 3\n1 2 0.5\n3 1 -2\n1 2 0.25\n", {0, 0.75, 0, 0, 0, 0, -2, 0, 0}},
      {GENERAL "3 3 0\n", {0}},
      {BANNER "coordinate integer symmetric\n3 3 2\n2 1 7\n3 3 -1\n", {0, 7, 0, 7, 0, 0, 0, 0, -1}},
      {BANNER "coordinate real symmetric\n3 3 2\n1 2 7\n3 3 -1\n", {0, 7, 0, 7, 0, 0, 0, 0, -1}},
      {BANNER "coordinate real skew-symmetric\n3 3 1\n3 1 2\n", {0, 0, -2, 0, 0, 0, 2, 0, 0}},
      {BANNER "coordinate pattern general\n3 3 2\n1 2\n3 3\n", {0, 1, 0, 0, 0, 0, 0, 0, 1}},
      {BANNER "coordinate pattern symmetric\n3 3 1\n3 2\n", {0, 0, 0, 0, 0, 1, 0, 1, 0}},
      {BANNER "array real general\n3 3\n1\n2\n3\n4\n5\n6\n7\n8\n9\n", {1, 4, 7, 2, 5, 8, 3, 6, 9}},
      {BANNER "array integer symmetric\n3 3\n1\n2\n3\n4\n5\n6\n", {1, 2, 3, 2, 4, 5, 3, 5, 6}},
      {BANNER "array real skew-symmetric\n3 3\n1\n2\n3\n", {0, -1, -2, 1, 0, -3, 2, 3, 0}},
  };
  for (size_t k = 0; k < COUNT_OF(CASES); k++) {
    assert_reads(CASES[k].text, strlen(CASES[k].text), 3, CASES[k].expected);
  }
}

TEST(text_is_read_however_it_was_written) {
  static const char *const TEXTS[] = {
      "\xef\xbb\xbf" BANNER "coordinate real general\r\n2 2 3\r\n1 1 -1.5\r\n2 1 2e-103\r\n2 2 4\r\n\x1a",
      BANNER "coordinate real general\r2 2 3\r1 1 -1.5\r2 1 2e-103\r2 2 4",
      "\n%matrixmarket MATRIX Coordinate Double General\n% caf\xe9\n\n2 2 3\n1\t1 -1.5 % why\n%\n2 1 "
      "2e-103\n2 2 4\n\n",
      GENERAL "2 2 3\n1 1 -0.15D+01\n2 1 0.2-102\n2 2 +4.Q0\n",
      GENERAL "2 2 3\n1.0e+00 1.0e+00 \xe2\x88\x92"
              "1.5\n2\xc2\xa0"
              "1 2E-103\n2 2 4.\n",
  };
  for (size_t k = 0; k < COUNT_OF(TEXTS); k++) {
    assert_reads(TEXTS[k], strlen(TEXTS[k]), 2, PLAIN);
  }
  for (int big = 0; big < 2; big++) {
    char wide[256] = {0};
    wide[big] = '\xff';
    wide[!big] = '\xfe';
    size_t length = 2;
    for (const char *c = TEXTS[1]; *c; c++, length += 2) {
      wide[length + (size_t)big] = *c;
    }
    assert_reads(wide, length, 2, PLAIN);
  }
}

TEST(a_bad_text_gets_its_cause) {
  static const char *const CASES[][2] = {
      {"", "the file is empty"},
      {"1 1 2\n", "not a matrix file"},
      {"\x1f\x8b\x08", "gzip"},
      {BANNER "coordinate complex general\n1 1 1\n1 1 1 0\n", "m:1: the matrix is complex"},
      {BANNER "coordinate real\n", "five words"},
      {BANNER "array pattern general\n", "needs the coordinate format"},
      {GENERAL "% only a comment\n", "truncated: it ends before the size"},
      {GENERAL "2 3 1\n1 1 1\n", "m:2: the matrix is not square: its size is 2 x 3"},
      {GENERAL "0 0 0\n", "empty"},
      {GENERAL "2 2 3\n1 1 1\n", "truncated: it ends after 1 of its 3 entries"},
      {GENERAL "2 2 3\n1 1 1\n2 1 1e", "truncated: it ends after 1 of its 3 entries"},
      {GENERAL "2 2 2\n1 1 1\n2 1", "m:4: the file is truncated"},
      {GENERAL "2 2 1\r\n1 1 1\r\n2 2 1\r\n", "m:4: there are more entries"},
      {GENERAL "2 2 1\n0 0 1\n", "counts from 1"},
      {GENERAL "2 2 1\n1 3 1\n", "outside 1 to 2"},
      {GENERAL "2 2 1\n1.5 1 1\n", "not a whole number"},
      {GENERAL "2 2 1\n1 1 1,5\n", "decimal point"},
      {GENERAL "2 2 1\n1 1 1-2\n", "not a number"},
      {GENERAL "2 2 1\n1 1 NaN\n", "not finite"},
      {GENERAL "2 2 1\n1 1 1d999\n", "not finite"},
      {GENERAL "2 2 1\n1 1 1 0\n", "expected `ROW COLUMN VALUE`"},
      {BANNER "array real general\n2 2\n1 2\n3 4\n", "one value a line"},
      {BANNER "coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "both sides of the diagonal"},
      {BANNER "coordinate real skew-symmetric\n2 2 1\n1 1 1\n", "zero diagonal"},
      {GENERAL "1000000000 1000000000 1\n1 1 1\n", "most rows empty"},
      {GENERAL "1e15 1e15 1e15\n", "too large"},
      {GENERAL "1e30 1e30 1\n", "too large"},
      {GENERAL "1000000000 1000000000 9000000000000000\n1 1 1\n", "truncated"},
      {BANNER "array real general\n1000000000 1000000000\n1\n", "truncated"},
  };
  for (size_t k = 0; k < COUNT_OF(CASES); k++) {
    assert_refused(CASES[k][0], strlen(CASES[k][0]), CASES[k][1]);
  }
}

typedef struct {
  char bytes[256];
  size_t length;
} Binary;

static void put(Binary *binary, uint64_t bits, size_t width) {
  for (size_t k = width; k-- > 0;) {
    binary->bytes[binary->length++] = (char)(bits >> 8 * k);
  }
}

static Binary pack(size_t width, const int64_t *integers, size_t integer_count, const double *reals,
                   size_t real_count) {
  Binary binary = {.length = 0};
  for (size_t k = 0; k < integer_count; k++) {
    put(&binary, (uint64_t)integers[k], width);
  }
  for (size_t k = 0; k < real_count; k++) {
    uint64_t bits = 0;
    memcpy(&bits, &reals[k], sizeof bits);
    put(&binary, bits, sizeof bits);
  }
  return binary;
}

static const int64_t SPARSE[] = {MATRIX_ID, 2, 2, 3, 1, 2, 0, 0, 1};
static const double VALUES[] = {-1.5, 2e-103, 4, 1, 1, 1};

TEST(petsc_binary_is_read_at_either_width_and_refused_when_cut) {
  for (size_t width = 4; width <= 8; width *= 2) {
    const Binary sparse = pack(width, SPARSE, COUNT_OF(SPARSE), VALUES, 3);
    const Binary dense = pack(width, (int64_t[]){MATRIX_ID, 2, 2, -1}, 4, PLAIN, 4);
    assert_reads(sparse.bytes, sparse.length, 2, PLAIN);
    assert_reads(dense.bytes, dense.length, 2, PLAIN);
    for (size_t length = width; length < sparse.length; length++) {
      assert_refused(sparse.bytes, length, "truncated");
    }
  }
}

TEST(a_bad_petsc_binary_gets_its_cause) {
  static const struct {
    int64_t integers[9];
    size_t values;
    const char *cause;
  } CASES[] = {
      {{MATRIX_ID, 2, 2, 3, 1, 2, 0, 0, 1}, 6, "complex"},
      {{MATRIX_ID, 2, 3, 3, 1, 2, 0, 0, 1}, 3, "not square"},
      {{VECTOR_ID, 2}, 3, "a vector"},
      {{MATRIX_ID, 2, 2, 3, 1, 2, 0, 0, 2}, 3, "has the column 2"},
      {{MATRIX_ID, 2, 2, 3, -1, 2, 0, 0, 1}, 3, "more entries"},
      {{MATRIX_ID, 2, 2, 3, 1, 1, 0, 0, 1}, 3, "fewer entries"},
      {{MATRIX_ID, 1000000000, 1000000000, 2000000000}, 3, "truncated"},
      {{MATRIX_ID, 1000000000, 1000000000, -1}, 3, "truncated"},
  };
  for (size_t k = 0; k < COUNT_OF(CASES); k++) {
    const Binary binary = pack(4, CASES[k].integers, 9, VALUES, CASES[k].values);
    assert_refused(binary.bytes, binary.length, CASES[k].cause);
  }
}

/* With a vector after the matrix, as a linear system is saved. */
static void save_with_petsc(Mat matrix, PetscViewerFormat format, const char *path) {
  PetscViewer viewer = NULL;
  Vec vector = NULL;
  assert_false(PetscViewerCreate(PETSC_COMM_SELF, &viewer) || PetscViewerSetType(viewer, PETSCVIEWERBINARY) ||
               PetscViewerBinarySetSkipInfo(viewer, PETSC_TRUE) ||
               PetscViewerFileSetMode(viewer, FILE_MODE_WRITE) || PetscViewerFileSetName(viewer, path) ||
               PetscViewerPushFormat(viewer, format) || MatView(matrix, viewer) ||
               PetscViewerPopFormat(viewer) || MatCreateVecs(matrix, &vector, NULL) ||
               VecView(vector, viewer));
  VecDestroy(&vector);
  PetscViewerDestroy(&viewer);
}

TEST(what_petsc_itself_writes_is_read_back) {
  Error error = {0};
  assert_true(session_start(&error));
  char path[] = P_tmpdir "/rkatlas-matrix-XXXXXX";
  close(mkstemp(path));
  double by_columns[] = {PLAIN[0], PLAIN[2], PLAIN[1], PLAIN[3]};
  Mat dense = NULL;
  MatCreateSeqDense(PETSC_COMM_SELF, 2, 2, by_columns, &dense);
  const PetscViewerFormat formats[] = {PETSC_VIEWER_DEFAULT, PETSC_VIEWER_NATIVE};
  for (size_t k = 0; k < COUNT_OF(formats); k++) {
    save_with_petsc(dense, formats[k], path);
    Mat read = NULL;
    assert_true(matrix_file_matches(path));
    assert_true(matrix_file_read(path, &read, &error));
    const PetscInt both[] = {0, 1};
    double values[4];
    MatGetValues(read, 2, both, 2, both, values);
    assert_memory_equal(values, PLAIN, sizeof values);
    MatDestroy(&read);
  }
  MatDestroy(&dense);
  unlink(path);
  assert_false(matrix_file_read(path, &dense, &error));
  assert_non_null(strstr(error.message, "No such file"));
  assert_false(matrix_file_read(P_tmpdir, &dense, &error));
  assert_non_null(strstr(error.message, "not a regular file"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_variant_of_matrix_market_is_read),
      cmocka_unit_test(text_is_read_however_it_was_written),
      cmocka_unit_test(a_bad_text_gets_its_cause),
      cmocka_unit_test(petsc_binary_is_read_at_either_width_and_refused_when_cut),
      cmocka_unit_test(a_bad_petsc_binary_gets_its_cause),
      cmocka_unit_test(what_petsc_itself_writes_is_read_back),
  };
  const int failures = cmocka_run_group_tests(tests, NULL, NULL);
  session_stop();
  return failures;
}
