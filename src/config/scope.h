/* The names that a config has defined so far. */
#pragma once

#include "config/yaml/node.h"
#include "expr/expr.h"

/* Starts zeroed. */
typedef struct {
  void *claims;            /* a search tree of the names that are taken */
  ExprVariable *variables; /* sorted by name */
  size_t variable_count, variable_capacity;
  const char **method_names; /* the words of `method` */

  /* By slot, up to the last `let`. A column's values are NULL unless they are the same at every point. */
  Column *constants;
  double *constant_values;
  bool *is_read;
  int fixed_slots;
} Scope;

void scope_release(Scope *scope);

/* Makes room for the slots that come before the fields. */
void scope_fix_slots(Scope *scope, int count);

/* Whether a key is fit to be a name in expressions. */
bool scope_check_name(const Node *key, const char *meaning, Error *error);

/* Takes a name that the config writes at `key`, for `meaning`, such as "a parameter". */
bool scope_claim_written(Scope *scope, const Node *key, const char *meaning, Error *error);

/* Takes a name that the analysis at `key` gives rise to. Returns a copy that lasts as long as the scope, or
 * NULL on a clash. */
const char *scope_claim_derived(Scope *scope, const char *name, const Node *key, const char *meaning,
                                Error *error);

/* What has taken the name, or NULL. */
const char *scope_meaning(const Scope *scope, const char *name);

/* Lets expressions use a name. Borrows the variable's strings. */
void scope_add(Scope *scope, ExprVariable variable);

/* NULL if expressions cannot use the name. */
const ExprVariable *scope_find(const Scope *scope, const char *name);

/* Whether an expression without locals has one value at all points; if so, sets it. */
bool scope_evaluate(const Scope *scope, const Expr *expr, double *value);
