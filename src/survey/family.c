#include "survey/family.h"

#include <float.h>
#include <string.h>

#include "base/memory.h"
#include "survey/points.h"
#include "survey/sum.h"

/* How far a sum may miss, relative to its terms, before the user is told. */
static const double SUM_TOLERANCE = 1e-10;

static const double ZERO = 0;

struct Family {
  const Config *config;
  bool has_own_nodes; /* the last batch's c was written out, not summed */

  /* The catalogue's last method. */
  const CatalogueEntry *entry;
  double arguments[MAX_CATALOGUE_ARGUMENTS];
  bool has_method;
  Method method;

  Column columns[METHOD_COLUMNS];
  double *buffers[METHOD_COLUMNS]; /* each made when first needed */
  double argument_buffers[MAX_CATALOGUE_ARGUMENTS][POINTS_BATCH];
  double sums[POINTS_BATCH];
};

Family *family_new(const Config *config) {
  Family *family = allocate(1, sizeof *family);
  family->config = config;
  return family;
}

void family_free(Family *family) {
  for (size_t i = 0; i < METHOD_COLUMNS; i++) {
    free(family->buffers[i]);
  }
  free(family);
}

static double *buffer(Family *family, int column) {
  if (!family->buffers[column]) {
    family->buffers[column] = allocate_aligned(POINTS_BATCH, sizeof(double));
  }
  return family->buffers[column];
}

static void evaluate_into(Family *family, int column, const Expr *expr, const Column *slots, size_t count) {
  family->columns[column] =
      expr ? expr_evaluate(expr, slots, count, buffer(family, column)) : (Column){&ZERO, 0};
}

static Column sum_of(const Column *terms, int term_count, size_t count, double *sums) {
  size_t stride = 0;
  for (int i = 0; i < term_count; i++) {
    stride |= terms[i].stride;
  }
  LANES_CHOOSE(sum_columns)(terms, (size_t)term_count, stride ? count : 1, sums);
  return (Column){sums, stride};
}

/* A pair uses the first two columns, and a tableau A, b and c in turn. */
static MethodBatch batch_of(const Family *family, MethodKind kind, int s) {
  const Column *columns = family->columns;
  if (kind == METHOD_RRK) {
    return (MethodBatch){.kind = kind, .stages = 2, .alpha = columns[0], .beta = columns[1]};
  }
  return (MethodBatch){
      .kind = kind, .stages = s, .a = columns, .b = columns + s * s, .c = columns + s * s + s};
}

static MethodBatch build_written(Family *family, const FamilyMember *member, const Column *slots,
                                 size_t count) {
  const int s = member->stages;
  if (member->kind == METHOD_RRK) {
    evaluate_into(family, 0, member->alpha, slots, count);
    evaluate_into(family, 1, member->beta, slots, count);
    return batch_of(family, METHOD_RRK, s);
  }
  for (int i = 0; i < s * s; i++) {
    evaluate_into(family, i, member->a[i], slots, count);
  }
  for (int i = 0; i < s; i++) {
    const int node = s * s + s + i;
    evaluate_into(family, s * s + i, member->b[i], slots, count);
    if (member->c) {
      evaluate_into(family, node, member->c[i], slots, count);
    } else {
      family->columns[node] = sum_of(family->columns + i * s, s, count, buffer(family, node));
    }
  }
  return batch_of(family, METHOD_TABLEAU, s);
}

/* Returns the stages of the method at a point, or 0 if there is none. */
static int look_up(Family *family, const CatalogueEntry *entry, const Column *columns, size_t point) {
  double arguments[MAX_CATALOGUE_ARGUMENTS] = {0};
  for (int i = 0; i < entry->argument_count; i++) {
    arguments[i] = column_at(columns[i], point);
  }
  if (entry != family->entry ||
      memcmp((const char *)arguments, (const char *)family->arguments, sizeof arguments) != 0) {
    Error ignored;
    family->entry = entry;
    memcpy(family->arguments, arguments, sizeof arguments);
    family->has_method = catalogue_build(entry, arguments, &family->method, &ignored);
  }
  return family->has_method ? family->method.stages : 0;
}

static void put(Family *family, int column, size_t point, double value) {
  buffer(family, column)[point] = value;
  family->columns[column] = (Column){family->buffers[column], point > 0};
}

static void put_method(Family *family, size_t point) {
  const Method *method = &family->method;
  const int s = method->stages;
  if (method->kind == METHOD_RRK) {
    put(family, 0, point, method->alpha);
    put(family, 1, point, method->beta);
    return;
  }
  for (int i = 0; i < s * s; i++) {
    put(family, i, point, method->a[i]);
  }
  for (int i = 0; i < s; i++) {
    put(family, s * s + i, point, method->b[i]);
    put(family, s * s + s + i, point, method->c[i]);
  }
}

static size_t build_named(Family *family, const FamilyMember *member, const Column *slots, size_t count,
                          MethodBatch *methods) {
  Column arguments[MAX_CATALOGUE_ARGUMENTS] = {0};
  bool is_uniform = true;
  for (int i = 0; i < member->entry->argument_count; i++) {
    arguments[i] = expr_evaluate(member->arguments[i], slots, count, family->argument_buffers[i]);
    is_uniform = is_uniform && arguments[i].stride == 0;
  }
  const int stages = look_up(family, member->entry, arguments, 0);
  size_t built = 0;
  do {
    if (stages > 0) {
      put_method(family, built);
    }
    built++;
  } while (!is_uniform && built < count && look_up(family, member->entry, arguments, built) == stages);
  *methods = stages > 0 ? batch_of(family, member->kind, stages) : (MethodBatch){.kind = member->kind};
  return is_uniform ? count : built;
}

size_t family_build(Family *family, const Column *slots, size_t count, MethodBatch *methods) {
  const Config *config = family->config;
  const FamilyMember *member = config->members;
  if (config->has_method_axis) {
    member += (size_t)slots[0].values[0];
    size_t same = 1;
    while (same < count && column_at(slots[0], same) == slots[0].values[0]) {
      same++;
    }
    count = same;
  }
  family->has_own_nodes = !member->entry && member->kind == METHOD_TABLEAU && member->c;
  if (member->entry) {
    return build_named(family, member, slots, count, methods);
  }
  *methods = build_written(family, member, slots, count);
  return count;
}

static bool screen_finite(const Column *columns, int column_count, size_t count, int8_t *status) {
  bool changed = false;
  for (int i = 0; i < column_count; i++) {
    if (column_lies_within(columns[i], count, -DBL_MAX, DBL_MAX)) {
      continue;
    }
    changed = true;
    for (size_t point = 0; point < count; point++) {
      if (status[point] == STATUS_OK && !isfinite(column_at(columns[i], point))) {
        status[point] = STATUS_UNDEFINED;
      }
    }
  }
  return changed;
}

static bool sum_misses(const Column *terms, int term_count, size_t point, double miss) {
  double size = 1;
  for (int i = 0; i < term_count; i++) {
    size += fabs(column_at(terms[i], point));
  }
  return fabs(miss) > SUM_TOLERANCE * size;
}

/* Notes the `ok` points at which the terms do not sum to the target. */
static bool screen_sum(Family *family, const Column *terms, int term_count, Column target, FamilyNote note,
                       size_t count, const int8_t *status, uint16_t *notes) {
  const Column sums = sum_of(terms, term_count, count, family->sums);
  const double first = target.values[0];
  if (target.stride == 0 && column_lies_within(sums, count, first - SUM_TOLERANCE, first + SUM_TOLERANCE)) {
    return false;
  }
  bool changed = false;
  for (size_t point = 0; point < count; point++) {
    const double miss = column_at(sums, point) - column_at(target, point);
    if (fabs(miss) > SUM_TOLERANCE && status[point] == STATUS_OK &&
        sum_misses(terms, term_count, point, miss)) {
      notes[point] |= (uint16_t)(1U << note);
      changed = true;
    }
  }
  return changed;
}

bool family_screen(Family *family, const MethodBatch *methods, size_t count, int8_t *status,
                   uint16_t *notes) {
  static const double one = 1;
  const int s = methods->stages;
  if (s == 0) {
    for (size_t point = 0; point < count; point++) {
      if (status[point] == STATUS_OK) {
        status[point] = STATUS_UNDEFINED;
        notes[point] |= 1U << FAMILY_NO_METHOD;
      }
    }
    return true;
  }
  if (methods->kind == METHOD_RRK) {
    return screen_finite(family->columns, 2, count, status);
  }
  /* A row sum is finite only if its row is, so A needs no look of its own unless c was written out. */
  bool changed = screen_finite(methods->b, 2 * s, count, status);
  changed |= family->has_own_nodes && screen_finite(methods->a, s * s, count, status);
  changed |= screen_sum(family, methods->b, s, (Column){&one, 0}, FAMILY_WEIGHTS, count, status, notes);
  for (int i = 0; family->has_own_nodes && i < s; i++) {
    changed |= screen_sum(family, methods->a + i * s, s, methods->c[i], FAMILY_NODES, count, status, notes);
  }
  return changed;
}
