#include "base/memory.h"
#include "cli/command.h"
#include "cli/show/specimen.h"

enum { AT, SET, JSON };

static const Option OPTIONS[] = {
    [AT] = {"at", 0, "P=V,...", "the point of a config's family; method=NAME picks one of its methods"},
    [SET] = {"set", 0, "PATH=VALUE", "override one value, as in analyses.bsi.disk=1; may be repeated"},
    [JSON] = {"json", 0, NULL, "print JSON, with the multipliers and the witness behind each bound"},
};

static bool run(const Arguments *arguments, Error *error) {
  const SpecimenRequest request = {
      .subject = arguments->operands[0],
      .overrides = arguments->values[SET],
      .override_count = arguments->uses[SET],
      .places = arguments->values[AT],
      .place_count = arguments->uses[AT],
  };
  Specimen *specimen = allocate(1, sizeof *specimen);
  const bool ok = specimen_open(specimen, &request, error);
  if (ok) {
    (arguments_has(arguments, JSON) ? specimen_print_json : specimen_print_text)(specimen);
  }
  specimen_close(specimen);
  free(specimen);
  return ok;
}

const Command show_command = {
    .name = "show",
    .operands = "METHOD|CONFIG",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Print one method's tableau and every algebraic analysis of it",
    .example = "rkatlas show 'radau2a(3)'",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .run = run,
};
