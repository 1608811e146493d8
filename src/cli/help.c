#include "cli/help.h"

#include "base/build.h"
#include "survey/provenance.h"

void help_overview(FILE *stream) {
  fputs("rkatlas surveys families of Runge-Kutta methods across MPI ranks.\n\n"
        "Usage: rkatlas COMMAND [ARGUMENT]... [-- PETSC_OPTION...]\n\nCommands:\n",
        stream);
  for (const Command *const *command = COMMANDS; *command; command++) {
    fprintf(stream, "  %-9s %s\n", (*command)->name, (*command)->summary);
  }
  fputs("\nExample:\n  mpirun -n 4 rkatlas run configs/erk4.yaml\n\n"
        "'rkatlas COMMAND --help' gives a command's options, and 'rkatlas --version' the versions.\n"
        "Exit status: 0 done; 1 a difference or a failure; 2 bad usage or input; 75 stopped, run again to "
        "resume.\n",
        stream);
}

void help_command(const Command *command) {
  const char *operands = command->operands ? command->operands : "";
  printf("Usage: rkatlas %s%s%s%s\n\n%s\n\nOptions:\n", command->name, *operands ? " " : "", operands,
         command->option_count ? " [OPTION]..." : "", command->summary);
  for (const Option *option = command->options; option < command->options + command->option_count; option++) {
    char *form =
        format_string("%c%c%c --%s %s", option->letter ? '-' : ' ', option->letter ? option->letter : ' ',
                      option->letter ? ',' : ' ', option->name, option->value ? option->value : "");
    printf("  %-26s %s\n", form, option->help);
    free(form);
  }
  printf("  %-26s %s\n\nExample:\n  %s\n", "-h, --help", "show this help", command->example);
}

void help_version(void) {
  printf("rkatlas %s\n", BUILD_VERSION);
  Facts facts = {0};
  provenance_describe_program(&facts);
  for (size_t i = 1; i < facts.count; i++) {
    printf("  %-16s %s\n", facts.items[i].name, facts.items[i].value);
  }
  facts_free(&facts);
}
