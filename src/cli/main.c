#include <string.h>

#include "base/message.h"
#include "cli/command.h"

int main(int argc, char **argv) {
  for (const Command *const *command = COMMANDS; argc > 1 && *command; command++) {
    if (strcmp((*command)->name, argv[1]) == 0) {
      Error error = {0};
      Arguments arguments;
      if (!arguments_parse(*command, argc - 2, argv + 2, &arguments, &error) ||
          !(*command)->run(&arguments, &error)) {
        message_error("%s", error.message);
      }
      arguments_free(&arguments);
      return (int)error.status;
    }
  }
  message_error("no such command");
  return EXIT_BAD_INPUT;
}
