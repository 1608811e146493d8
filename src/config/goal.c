/* `optimize`. */
#include <math.h>
#include <string.h>

#include "base/suggest.h"
#include "config/sections.h"

static bool read_field(Reader *reader, const Node *node) {
  Config *config = reader->config;
  if (!reader_expect(reader, node, NODE_SCALAR, "the field to optimize")) {
    return false;
  }
  Suggestion suggestion = {.word = node->text};
  for (int i = 0; i < config->field_count; i++) {
    const ConfigField *field = &config->fields[i];
    if (strcmp(field->name, node->text) == 0) {
      config->goal.field = i;
      return (!field->spec->words && field->levels == 0) ||
             reader_fail(reader, node,
                         "'%s' is not one number a point, so it has no optimum; use it in 'where'",
                         field->name);
    }
    suggestion_offer(&suggestion, field->name);
  }
  return reader_fail(reader, node, "no analysis here has the field '%.80s'%s", node->text,
                     suggestion_text(&suggestion).text);
}

static bool read_within(Reader *reader, const Node *node) {
  double *within = &reader->config->goal.within;
  return reader_constant(reader, whole_cell(node), "'within'", within) &&
         ((*within >= 0 && isfinite(*within)) ||
          reader_fail(reader, node,
                      "'within' is a relative distance such as 0.01: finite, and not negative"));
}

bool read_goal(Reader *reader, const Node *optimize) {
  enum { MAXIMIZE, MINIMIZE, WITHIN, WHERE, COUNT };
  static const char *const keys[] = {"maximize", "minimize", "within", "where", NULL};
  Goal *goal = &reader->config->goal;
  *goal = (Goal){.field = -1, .within = NAN};
  const Node *nodes[COUNT] = {0};
  if (optimize && !reader_keys(reader, optimize, "'optimize'", keys, nodes)) {
    return false;
  }
  if (nodes[MAXIMIZE] && nodes[MINIMIZE]) {
    return reader_fail(reader, node_key(nodes[MINIMIZE]), "give either 'maximize' or 'minimize', not both");
  }
  goal->minimize = nodes[MINIMIZE] != NULL;
  const Node *field = nodes[goal->minimize ? MINIMIZE : MAXIMIZE];
  if ((field && !read_field(reader, field)) || (nodes[WITHIN] && !read_within(reader, nodes[WITHIN])) ||
      (nodes[WHERE] && !reader_expression(reader, whole_cell(nodes[WHERE]), &goal->where))) {
    return false;
  }
  goal->where_text = nodes[WHERE] ? copy_string(nodes[WHERE]->text) : NULL;
  return true;
}
