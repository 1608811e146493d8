#include "view/plot/assignments.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/suggest.h"
#include "expr/expr.h"

static char *trim(char *text) {
  text += strspn(text, " ");
  for (size_t length = strlen(text); length > 0 && text[length - 1] == ' '; length--) {
    text[length - 1] = '\0';
  }
  return text;
}

/* Ends the item at the first comma outside brackets. Returns what follows, or NULL. */
static char *cut_item(char *item) {
  int depth = 0;
  for (char *next = item; *next; next++) {
    depth += (*next == '(') - (*next == ')');
    if (*next == ',' && depth == 0) {
      *next = '\0';
      return next + 1;
    }
  }
  return NULL;
}

bool assignments_read(const char *option, const char *text, Assignments *list, Error *error) {
  *list = (Assignments){.text = text ? copy_string(text) : NULL};
  for (char *item = list->text, *rest = NULL; item; item = rest) {
    rest = cut_item(item);
    char *equals = strchr(item, '=');
    if (!equals) {
      return fail_input(error, "%s takes NAME=VALUE, not '%s'", option, item);
    }
    *equals = '\0';
    const Assignment assignment = {trim(item), trim(equals + 1)};
    for (size_t i = 0; i < list->count; i++) {
      if (strcmp(list->items[i].name, assignment.name) == 0) {
        return fail_input(error, "%s gives %s twice", option, assignment.name);
      }
    }
    list->items = reallocate(list->items, list->count + 1, sizeof assignment);
    list->items[list->count++] = assignment;
  }
  return true;
}

void assignments_free(Assignments *list) {
  free(list->items);
  free(list->text);
}

bool read_constant(const char *option, const char *text, double *value, Error *error) {
  ExprError mistake = {0};
  Expr *expr = expr_compile(text, NULL, 0, &mistake);
  if (!expr) {
    return fail_input(error, "%s: cannot read '%s': %s", option, text, mistake.message);
  }
  *value = expr_evaluate_at(expr, NULL, 0, NULL);
  expr_free(expr);
  return !isnan(*value) || fail_input(error, "%s: '%s' is not a number", option, text);
}

static bool is_alike(const char *a, const char *b) {
  for (;; a++, b++) {
    a += strspn(a, " ");
    b += strspn(b, " ");
    if (!*a || tolower((unsigned char)*a) != tolower((unsigned char)*b)) {
      return *a == *b;
    }
  }
}

int find_method(const char *name, char *const *names, int count, Error *error) {
  Suggestion suggestion = {.word = name};
  int found = -1;
  for (int i = 0; i < count; i++) {
    found = strcmp(name, names[i]) == 0 || (found < 0 && is_alike(name, names[i])) ? i : found;
    suggestion_offer(&suggestion, names[i]);
  }
  if (found < 0) {
    error_set(error, EXIT_BAD_INPUT, "there is no method '%s' here%s", name,
              suggestion_text(&suggestion).text);
  }
  return found;
}
