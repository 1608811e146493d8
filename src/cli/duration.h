#pragma once

#include "cli/command.h"

/* Asks for a stop after the time in an option, if it is used: seconds; a number with s, m, h or d, or
 * several, as in 1h30m; or M:S, H:M:S or D-H:M:S, as Slurm writes them. */
bool arguments_time_limit(const Arguments *arguments, int option, Error *error);
