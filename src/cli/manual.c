/* The manual page, in roff. Installing writes it from the commands' own declarations. */
#include "cli/help.h"

#include "base/build.h"

static const char OPENING[] =
    ".SH NAME\n"
    "rkatlas \\- survey families of Runge-Kutta methods across MPI ranks\n"
    ".SH SYNOPSIS\n"
    ".B rkatlas\n"
    ".IR COMMAND \" [\" ARGUMENT \"]... [\\-\\- \" PETSC_OPTION ...]\n"
    ".SH DESCRIPTION\n"
    "A YAML config defines a family of tableaus or of rational Runge-Kutta pairs.\n"
    "The ranks share its points, compute the analyses that it names, and write one HDF5 atlas.\n"
    "The program runs alone, or under\n"
    ".BR mpirun (1)\n"
    "or\n"
    ".BR srun (1).\n"
    "Results go to standard output, and progress and messages to standard error.\n"
    ".SH COMMANDS\n";

static const char CLOSING[] =
    ".SH EXIT STATUS\n"
    ".TP\n0\nDone.\n"
    ".TP\n1\nA difference, or a failure at run time.\n"
    ".TP\n2\nBad usage or input.\n"
    ".TP\n75\nStopped early, by a time limit or by SIGUSR1, SIGTERM or SIGINT. The same command resumes.\n"
    ".SH ENVIRONMENT\n"
    ".TP\n.B NO_COLOR\nIf not empty, messages have no colour.\n"
    ".TP\n.B PETSC_OPTIONS\nOptions for PETSc, which the atlas records.\n"
    ".TP\n.B RKATLAS_SIMD\nThe kernels to use: portable, avx2 or avx512. The results are the same.\n"
    ".SH FILES\n"
    ".TP\n.I ATLAS.partial/\nThe checkpoint of an unfinished survey.\n"
    ".TP\n.I share/rkatlas/\nUnder the prefix: example configs, job scripts, and a JSON Schema for configs.\n"
    ".TP\n.I share/doc/rkatlas/\nUnder the prefix: the manual.\n";

static void put_escaped(const char *text) {
  for (const char *next = text; next && *next; next++) {
    const char letter[] = {*next, '\0'};
    fputs(*next == '-' ? "\\-" : *next == '\\' ? "\\e" : *next == '\'' ? "\\(aq" : letter, stdout);
  }
}

static void put_line(const char *before, const char *text, const char *after) {
  fputs(before, stdout);
  put_escaped(text);
  fputs(after, stdout);
}

static void put_command(const Command *command) {
  printf(".SS %s ", command->name);
  put_line("", command->operands, "\n");
  put_line("\\&", command->summary, ".\n");
  for (const Option *option = command->options; option < command->options + command->option_count; option++) {
    fputs(".TP\n\\fB", stdout);
    if (option->letter) {
      printf("\\-%c, ", option->letter);
    }
    put_line("\\-\\-", option->name, "\\fR ");
    put_line("\\fI", option->value, "\\fR\n");
    put_line("\\&", option->help, "\n");
  }
  put_line(".PP\nExample:\n.RS\n.EX\n", command->example, "\n.EE\n.RE\n");
}

void help_manual(void) {
  printf(".TH RKATLAS 1 \"\" \"rkatlas %s\" \"User Commands\"\n.ad l\n.nh\n%s", BUILD_VERSION, OPENING);
  for (const Command *const *command = COMMANDS; *command; command++) {
    put_command(*command);
  }
  fputs(CLOSING, stdout);
}
