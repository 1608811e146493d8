/* `let`: named expressions, written in any order, and put in one in which each follows those that it reads.
 */
#include <string.h>
#include <strings.h>

#include "config/sections.h"

enum { SHOWN_IN_CYCLE = 8 };

typedef struct {
  const Node *key;
  Expr *expr; /* until the config takes it */
  bool is_started;
  size_t cursor; /* among the slots that it reads */
  int awaited;   /* the definition that it waits for */
  int caller;    /* the one that waits for it, or -1 */
} Definition;

static int compare_definitions(const void *a, const void *b) {
  return strcmp(((const Definition *)a)->key->text, ((const Definition *)b)->key->text);
}

static bool fail_cycle(Reader *reader, const Definition *definitions, int first) {
  Text cycle = {0};
  int index = first;
  for (int step = 0; step == 0 || index != first; step++) {
    if (step <= SHOWN_IN_CYCLE) {
      text_printf(&cycle, "%s -> ", step < SHOWN_IN_CYCLE ? definitions[index].key->text : "...");
    }
    index = definitions[index].awaited;
  }
  const Node *key = definitions[first].key;
  (void)reader_fail(reader, key, "a cycle in 'let': %s%s; no name may depend on itself", cycle.data,
                    key->text);
  free(cycle.data);
  return false;
}

static void add_binding(Reader *reader, Definition *definition, int slot) {
  Scope *scope = &reader->scope;
  Config *config = reader->config;
  if (scope_evaluate(scope, definition->expr, &scope->constant_values[slot])) {
    scope->constants[slot] = (Column){&scope->constant_values[slot], 0};
  }
  config->bindings[config->binding_count++] =
      (Binding){copy_string(definition->key->text), definition->expr, slot};
  definition->expr = NULL;
}

/* Depth first, without recursion: a chain may be as long as the section. */
static bool place(Reader *reader, Definition *definitions, int first_slot, int index) {
  for (definitions[index].caller = -1; index >= 0;) {
    Definition *definition = &definitions[index];
    definition->is_started = true;
    const int slot = expr_next_slot(definition->expr, &definition->cursor);
    if (slot < 0) {
      add_binding(reader, definition, first_slot + index);
      index = definition->caller;
    } else if (slot >= first_slot && definitions[slot - first_slot].expr) {
      definition->awaited = slot - first_slot;
      if (definitions[definition->awaited].is_started) {
        return fail_cycle(reader, definitions, definition->awaited);
      }
      definitions[definition->awaited].caller = index;
      index = definition->awaited;
    }
  }
  return true;
}

/* The slots follow the names' alphabetical order, so that the order of writing changes nothing. */
static bool define(Reader *reader, const Node *let, Definition *definitions, int count, int first_slot) {
  for (int i = 0; i < count; i++) {
    definitions[i].key = &let->items[2 * i];
    if (strcasecmp(definitions[i].key->text, "where") == 0) {
      return reader_fail(reader, definitions[i].key,
                         "'where' is indented under 'let'; start its line with it");
    }
    if (!scope_claim_written(&reader->scope, definitions[i].key, "an expression under 'let'",
                             reader->error)) {
      return false;
    }
  }
  qsort(definitions, (size_t)count, sizeof *definitions, compare_definitions);
  for (int i = 0; i < count; i++) {
    scope_add(&reader->scope, (ExprVariable){.name = definitions[i].key->text, .slot = first_slot + i});
  }
  bool read = true;
  for (int i = 0; read && i < count; i++) {
    const Node *key = &let->items[2 * i];
    const int index = scope_find(&reader->scope, key->text)->slot - first_slot;
    read = reader_expression(reader, whole_cell(key + 1), &definitions[index].expr);
  }
  for (int i = 0; read && i < count; i++) {
    read = !definitions[i].expr || place(reader, definitions, first_slot, i);
  }
  return read;
}

bool read_bindings(Reader *reader, const Node *let) {
  Config *config = reader->config;
  if (let && !reader_expect(reader, let, NODE_MAP, "'let'")) {
    return false;
  }
  const int count = let ? (int)let->count / 2 : 0;
  if (count > MAX_BINDINGS) {
    return reader_fail(reader, node_key(let), "'let' may have at most %d names, not %d", MAX_BINDINGS, count);
  }
  const int first_slot = config->slot_count;
  config->slot_count += count;
  config->bindings = allocate((size_t)count, sizeof(Binding));
  scope_fix_slots(&reader->scope, config->slot_count);
  Definition *definitions = allocate((size_t)count, sizeof *definitions);
  const bool read = define(reader, let, definitions, count, first_slot);
  for (int i = 0; i < count; i++) {
    expr_free(definitions[i].expr);
  }
  free(definitions);
  return read;
}
