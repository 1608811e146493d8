/* Real-valued expressions, compiled once and evaluated a batch of points at a time.
 *
 * Truth is 1, falsehood 0, and NaN is unknown: a comparison with NaN is NaN, and `and`, `or` and `not`
 * pass it on unless the other side settles the matter. A value has the same bits however it is evaluated. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/column.h"

typedef struct Expr Expr;

/* A name that an expression may use. */
typedef struct {
  const char *name;
  int slot;      /* its index among the slots, or among the locals */
  bool is_local; /* its value comes with each call of expr_evaluate_at */
  /* For a variable that holds an index into these words, NaN being `unknown`. They allow
   * `verdict == converges`, `a_stable != unknown` and `method == "gauss(2)"`. */
  const char *const *words;
  int word_count;
} ExprVariable;

typedef struct {
  size_t offset; /* in bytes from the start of the text */
  char message[512];
} ExprError;

/* NULL on a mistake. The result borrows nothing. */
Expr *expr_compile(const char *text, const ExprVariable *variables, size_t variable_count, ExprError *error);
void expr_free(Expr *expr);

/* The values at `count` points of an expression without locals. The result has stride 0 if all that it
 * reads has. It points into `buffer`, which holds `count` values, or into one of the slots. */
Column expr_evaluate(const Expr *expr, const Column *slots, size_t count, double *buffer);

/* The value at one point. `locals` may be NULL if it has none. */
double expr_evaluate_at(const Expr *expr, const Column *slots, size_t point, const double *locals);

bool expr_reads_slot(const Expr *expr, int slot);
bool expr_reads_local(const Expr *expr, int local);

/* Whether it reads no variable, so that it can be evaluated with NULL for the slots. */
bool expr_is_constant(const Expr *expr);

/* Whether a condition's value selects its point: neither false nor unknown. */
static inline bool expr_holds(double value) {
  return value < 0 || value > 0;
}
