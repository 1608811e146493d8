#include "view/diff.h"

#include "cli/command.h"

enum { RTOL };

static const Option OPTIONS[] = {
    [RTOL] = {"rtol", 0, "X", "accept relative differences up to X (default 0: exact)"},
};

static bool run(const Arguments *arguments, Error *error) {
  Tolerances tolerances = {0};
  if (!arguments_real(arguments, RTOL, 0, 1, &tolerances.everywhere, error)) {
    return false;
  }
  Atlas *a = atlas_open(arguments->operands[0], error);
  Atlas *b = a ? atlas_open(arguments->operands[1], error) : NULL;
  const bool agree = b && diff_report(a, b, tolerances, error);
  atlas_close(a);
  atlas_close(b);
  return agree;
}

const Command diff_command = {
    .name = "diff",
    .operands = "ATLAS ATLAS",
    .min_operands = 2,
    .max_operands = 2,
    .summary = "Compare two atlases field by field",
    .example = "rkatlas diff results/erk4.h5 again.h5 --rtol 1e-9",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .run = run,
};
