#include "view/export.h"

#include <errno.h>
#include <string.h>

#include "base/number.h"
#include "view/scan.h"

/* A column of the output. Neighbouring rows often share a value, so it keeps its last text. */
typedef struct {
  int column;
  double value;
  Text text; /* with the separator before it, and in JSON the key */
} Cell;

typedef struct {
  const Atlas *atlas;
  ExportFormat format;
  Cell *cells;
  int cell_count;
} Table;

static void add_cell(Table *table, int column) {
  for (int i = 0; i < table->cell_count; i++) {
    if (table->cells[i].column == column) {
      return;
    }
  }
  table->cells[table->cell_count++].column = column;
}

/* The name of a field with levels stands for all of them. */
static bool add_named(Table *table, const char *name, Error *error) {
  bool found = false;
  for (int i = 0; i < table->atlas->column_count; i++) {
    const AtlasColumn *column = &table->atlas->columns[i];
    if (strcmp(column->name, name) == 0 || strcmp(column->dataset, name) == 0) {
      add_cell(table, i);
      found = true;
    }
  }
  return found || atlas_require(table->atlas, name, error) >= 0;
}

static bool choose_cells(Table *table, const char *fields, Error *error) {
  for (int i = 0; i < (fields ? table->atlas->status_column + 1 : table->atlas->column_count); i++) {
    add_cell(table, i);
  }
  char *names = copy_string(fields ? fields : "");
  bool known = true;
  char *rest = NULL;
  for (const char *name = strtok_r(names, ", ", &rest); known && name; name = strtok_r(NULL, ", ", &rest)) {
    known = add_named(table, name, error);
  }
  free(names);
  return known;
}

/* A spreadsheet would run a cell that starts like a formula, so an apostrophe goes before it. */
static void append_csv_text(Text *text, const char *string) {
  const bool is_quoted = string[strcspn(string, ",\"\r\n")] != '\0';
  text_append(text, is_quoted ? "\"" : "");
  text_append(text, *string && strchr("=+-@\t\r", *string) ? "'" : "");
  for (const char *next = string; *next; next++) {
    text_append_bytes(text, next, 1);
    text_append(text, *next == '"' ? "\"" : "");
  }
  text_append(text, is_quoted ? "\"" : "");
}

static void spell(const Table *table, Cell *cell, double value) {
  const AtlasColumn *column = &table->atlas->columns[cell->column];
  const bool is_first = cell == table->cells;
  cell->value = value;
  cell->text.length = 0;
  if (table->format == EXPORT_JSONL) {
    Json json = {cell->text, !is_first};
    atlas_json_value(&json, column, value);
    cell->text = json.text;
    return;
  }
  text_append(&cell->text, is_first ? "" : ",");
  if (column->words) {
    append_csv_text(&cell->text, atlas_word(column, value));
  } else {
    text_append(&cell->text, number_exact(value).text);
  }
}

static void append_row(const Table *table, const Chunk *chunk, size_t point, Text *output) {
  text_append(output, table->format == EXPORT_JSONL ? "{" : "");
  for (Cell *cell = table->cells; cell < table->cells + table->cell_count; cell++) {
    const double *value = &chunk->columns[cell->column].values[point];
    if (!cell->text.data || memcmp((const char *)value, (const char *)&cell->value, sizeof *value) != 0) {
      spell(table, cell, *value);
    }
    text_append_bytes(output, cell->text.data, cell->text.length);
  }
  text_append(output, table->format == EXPORT_JSONL ? "}\n" : "\n");
}

static void append_header(const Table *table, Text *output) {
  for (int i = 0; i < table->cell_count; i++) {
    append_csv_text(output, table->atlas->columns[table->cells[i].column].name);
    text_append(output, i + 1 < table->cell_count ? "," : "\n");
  }
}

static bool write_rows(const Table *table, Scan *scan, FILE *stream, Error *error) {
  Text output = {0};
  if (table->format == EXPORT_CSV) {
    append_header(table, &output);
  }
  const uint64_t end = table->atlas->point_count;
  bool written = true;
  for (uint64_t first = 0; written && first < end; first += SCAN_CHUNK) {
    Chunk chunk;
    written = scan_read(scan, first, end, &chunk, error);
    for (size_t point = 0; written && point < chunk.count; point++) {
      if (expr_holds(column_at(chunk.condition, point))) {
        append_row(table, &chunk, point, &output);
      }
    }
    if (written && output.length > 0 && fwrite(output.data, output.length, 1, stream) != 1) {
      written = fail_runtime(error, "cannot write the rows: %s", strerror(errno));
    }
    output.length = 0;
  }
  free(output.data);
  return written;
}

bool export_atlas(Atlas *atlas, const char *fields, const char *where, ExportFormat format, FILE *stream,
                  Error *error) {
  Table table = {atlas, format, allocate((size_t)atlas->column_count, sizeof(Cell)), 0};
  Scan *scan = choose_cells(&table, fields, error) ? scan_open(atlas, where, error) : NULL;
  for (int i = 0; scan && i < table.cell_count; i++) {
    scan_want(scan, table.cells[i].column);
  }
  const bool written = scan && write_rows(&table, scan, stream, error);
  for (int i = 0; i < table.cell_count; i++) {
    free(table.cells[i].text.data);
  }
  free(table.cells);
  scan_close(scan);
  return written;
}
