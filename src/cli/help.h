/* --help, --version and --manual, from the commands' own declarations. */
#pragma once

#include <stdio.h>

#include "cli/command.h"

void help_overview(FILE *stream);
void help_command(const Command *command);
void help_version(void);
void help_manual(void);
