#include "cli/list/list.h"
#include "base/memory.h"
#include "cli/command.h"

enum { JSON };

static const Option OPTIONS[] = {
    [JSON] = {"json", 0, NULL, "print JSON"},
};

static bool run(const Arguments *arguments, Error *error) {
  (void)error;
  (arguments_has(arguments, JSON) ? list_as_json : list_as_text)();
  return true;
}

const Command list_command = {
    .name = "list",
    .operands = "",
    .summary = "List the methods, the problems, and the analyses with their settings and fields",
    .example = "rkatlas list",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .run = run,
};
