#include "view/assignments.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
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

bool assignments_read(const char *option, Uses uses, Assignments *list, Error *error) {
  Text joined = {0};
  for (size_t i = 0; i < uses.count; i++) {
    text_printf(&joined, "%s%s", i > 0 ? "," : "", uses.texts[i]);
  }
  *list = (Assignments){.text = joined.data};
  for (char *item = list->text, *rest = NULL; item && *item; item = rest) {
    rest = cut_item(item);
    char *equals = strchr(item, '=');
    if (!equals) {
      return fail_input(error, "%s takes P=V,..., but '%s' has no '='", option, item);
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

bool read_constant(const char *option, const char *name, const char *text, double *value, Error *error) {
  ExprError mistake = {0};
  Expr *expr = expr_compile(text, NULL, 0, &mistake);
  if (!expr) {
    return fail_input(error, "%s %s=%s: %s", option, name, text, mistake.message);
  }
  *value = expr_evaluate_at(expr, NULL, 0, NULL);
  expr_free(expr);
  return !isnan(*value) || fail_input(error, "%s %s=%s: the value is not a number", option, name, text);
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

int find_method(const char *name, const char *owner, char *const *names, int count, Error *error) {
  enum { LISTED_METHODS = 12 };
  int found = -1;
  for (int i = 0; name && i < count; i++) {
    found = strcmp(name, names[i]) == 0 || (found < 0 && is_alike(name, names[i])) ? i : found;
  }
  if (found >= 0) {
    return found;
  }
  Text list = {0};
  for (int i = 0; i < count && i <= LISTED_METHODS; i++) {
    text_printf(&list, "%s%s", i ? ", " : "", i < LISTED_METHODS ? names[i] : "...");
  }
  error_set(error, EXIT_BAD_INPUT, "%s; the methods of %s are %s",
            name ? "--at names no method of the config" : "choose one method with --at method=NAME", owner,
            list.data);
  free(list.data);
  return -1;
}
