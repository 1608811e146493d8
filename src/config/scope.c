#include "config/scope.h"

#include <search.h>
#include <string.h>

#include "base/memory.h"

enum { MAX_NAME_BYTES = 100 };

typedef struct {
  char *name;
  char *meaning;
  const Node *key; /* where it is written; NULL for a derived name */
} Claim;

/* Datasets and dimensions of an atlas. */
static const char *const RESERVED[] = {"status", "method", "point", "level", "shard_point"};

static int compare_claims(const void *a, const void *b) {
  return strcmp(((const Claim *)a)->name, ((const Claim *)b)->name);
}

static void free_claim(void *claim) {
  free(((Claim *)claim)->name);
  free(((Claim *)claim)->meaning);
  free(claim);
}

void scope_release(Scope *scope) {
  tdestroy(scope->claims, free_claim);
  free(scope->variables);
  free(scope->method_names);
  free(scope->constants);
  free(scope->constant_values);
  free(scope->is_read);
}

void scope_fix_slots(Scope *scope, int count) {
  scope->fixed_slots = count;
  scope->constants = allocate((size_t)count, sizeof(Column));
  scope->constant_values = allocate((size_t)count, sizeof(double));
  scope->is_read = allocate((size_t)count, sizeof(bool));
}

static const Claim *find_claim(const Scope *scope, const char *name) {
  const Claim wanted = {.name = (char *)name};
  Claim *const *found = tfind(&wanted, &scope->claims, compare_claims);
  return found ? *found : NULL;
}

const char *scope_meaning(const Scope *scope, const char *name) {
  for (size_t i = 0; i < COUNT_OF(RESERVED); i++) {
    if (strcmp(name, RESERVED[i]) == 0) {
      return "a part of the atlas";
    }
  }
  const Claim *claim = find_claim(scope, name);
  return claim ? claim->meaning : NULL;
}

static const char *add_claim(Scope *scope, const char *name, const char *meaning, const Node *key) {
  Claim *claim = allocate(1, sizeof *claim);
  *claim = (Claim){copy_string(name), copy_string(meaning), key};
  tsearch(claim, &scope->claims, compare_claims);
  return claim->name;
}

bool scope_check_name(const Node *key, const char *meaning, Error *error) {
  if (strlen(key->text) > MAX_NAME_BYTES) {
    return node_fail(key, error, "the name of %s may have at most %d bytes", meaning, MAX_NAME_BYTES);
  }
  if (key->is_glued && strspn(key->text, "0123456789") > 0) {
    return node_fail(key, error, COMMA_IN_NUMBER);
  }
  return expr_is_free_name(key->text) ||
         node_fail(
             key, error,
             "'%s' cannot name %s; a name is a letter followed by letters, digits and _, and is none of "
             "pi, inf, and, or, not, true, false and unknown",
             key->text, meaning);
}

bool scope_claim_written(Scope *scope, const Node *key, const char *meaning, Error *error) {
  const char *taken = scope_meaning(scope, key->text);
  if (taken) {
    return node_fail(key, error, "the name '%s' clashes with %s; choose another", key->text, taken);
  }
  return scope_check_name(key, meaning, error) && add_claim(scope, key->text, meaning, key);
}

const char *scope_claim_derived(Scope *scope, const char *name, const Node *key, const char *meaning,
                                Error *error) {
  const char *taken = scope_meaning(scope, name);
  if (!taken) {
    return add_claim(scope, name, meaning, NULL);
  }
  const Claim *claim = find_claim(scope, name);
  if (claim && claim->key) {
    (void)node_fail(claim->key, error, "the name '%s' clashes with %s; choose another", name, meaning);
  } else {
    (void)node_fail(key, error, "'%s', %s, clashes with %s; choose another label", name, meaning, taken);
  }
  return NULL;
}

/* The index of the first variable that does not come before the name. */
static size_t position(const Scope *scope, const char *name) {
  size_t low = 0;
  for (size_t high = scope->variable_count; low < high;) {
    const size_t middle = low + (high - low) / 2;
    if (strcmp(scope->variables[middle].name, name) < 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

void scope_add(Scope *scope, ExprVariable variable) {
  const size_t index = position(scope, variable.name);
  scope->variables =
      reserve(scope->variables, &scope->variable_capacity, scope->variable_count + 1, sizeof variable);
  memmove(scope->variables + index + 1, scope->variables + index,
          (scope->variable_count++ - index) * sizeof variable);
  scope->variables[index] = variable;
}

const ExprVariable *scope_find(const Scope *scope, const char *name) {
  const size_t index = position(scope, name);
  const bool found = index < scope->variable_count && strcmp(scope->variables[index].name, name) == 0;
  return found ? &scope->variables[index] : NULL;
}

bool scope_evaluate(const Scope *scope, const Expr *expr, double *value) {
  size_t cursor = 0;
  for (int slot = expr_next_slot(expr, &cursor); slot >= 0; slot = expr_next_slot(expr, &cursor)) {
    if (slot >= scope->fixed_slots || !scope->constants[slot].values) {
      return false;
    }
  }
  *value = expr_evaluate_at(expr, scope->constants, 0, NULL);
  return true;
}
