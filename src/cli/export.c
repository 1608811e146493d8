#include "view/export.h"

#include <strings.h>

#include "cli/command.h"

enum { FIELDS, WHERE, FORMAT };

static const Option OPTIONS[] = {
    [FIELDS] = {"fields", 0, "A,B", "only these fields, after the axes and the status"},
    [WHERE] = {"where", 0, "EXPR", "only the points where this holds, as in 'r > 1 and status == ok'"},
    [FORMAT] = {"format", 0, "csv|jsonl", "the format (default csv)"},
};

static bool run(const Arguments *arguments, Error *error) {
  const char *format = arguments_value(arguments, FORMAT);
  const bool is_jsonl = format && strcasecmp(format, "jsonl") == 0;
  if (format && !is_jsonl && strcasecmp(format, "csv") != 0) {
    return fail_input(error, "--format takes csv or jsonl, not '%s'", format);
  }
  Atlas *atlas = atlas_open(arguments->operands[0], error);
  const bool written =
      atlas && export_atlas(atlas, arguments_value(arguments, FIELDS), arguments_value(arguments, WHERE),
                            is_jsonl ? EXPORT_JSONL : EXPORT_CSV, stdout, error);
  atlas_close(atlas);
  return written;
}

const Command export_command = {
    .name = "export",
    .operands = "ATLAS",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Write an atlas to standard output, one row a point",
    .example = "rkatlas export results/erk4.h5 --fields r,bsi --where 'r > 1'",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .run = run,
};
