/* A matrix pasted with its columns lined up often has a first line that starts further right than others:
 *
 *   A: |
 *      0  0
 *     -1  2
 *
 * YAML takes a block's indentation from its first line, and would refuse the second. An explicit indentation,
 * `|1`, makes it take every line that is further right than the key. */
#include <string.h>

#include "base/text.h"
#include "config/yaml/loader.h"

static const char *next_line(const char *line) {
  line += strcspn(line, "\n");
  return line + (*line == '\n');
}

static bool is_empty(const char *text) {
  return strchr("#\n", text[strspn(text, " \t")]) != NULL;
}

/* Where the indentation goes, if a line is "A: |", "b: |" or "c: |" from `key` on; else NULL. */
static const char *header_end(const char *key) {
  if (!*key || !strchr("ABCabc", *key) || key[1] != ':') {
    return NULL;
  }
  const char *bar = key + 2 + strspn(key + 2, " \t");
  if (bar == key + 2 || *bar != '|') {
    return NULL;
  }
  const char *end = bar + 1 + (bar[1] == '-' || bar[1] == '+');
  return is_empty(end) ? end : NULL;
}

/* Whether the block that starts at `*line` is ragged. Moves on to the line after it. */
static bool is_ragged(const char **line, size_t key_column) {
  size_t first = 0;
  bool ragged = false;
  for (; **line && (is_empty(*line) || strspn(*line, " ") > key_column); *line = next_line(*line)) {
    if (!is_empty(*line)) {
      const size_t indentation = strspn(*line, " ");
      first = first > 0 ? first : indentation;
      ragged = ragged || indentation < first;
    }
  }
  return ragged;
}

char *allow_ragged_blocks(const char *text) {
  Text mended = {0};
  for (const char *line = text; *line;) {
    const size_t key_column = strspn(line, " -");
    const char *end = header_end(line + key_column);
    line = next_line(line);
    if (end && is_ragged(&line, key_column)) {
      text_append_bytes(&mended, text, (size_t)(end - text));
      text_append(&mended, "1");
      text = end;
    }
  }
  text_append(&mended, text);
  return text_release(&mended);
}
