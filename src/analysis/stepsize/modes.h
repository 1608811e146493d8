/* An operator's spectrum, reduced to the eigenvalues that can limit a step. */
#pragma once

#include "pde/spectrum.h"

typedef struct Modes Modes;

struct Modes {
  OperatorSource source; /* owns its path */
  Spectrum spectrum;     /* without zeros, and with only the outermost good eigenvalue of each ray */
  bool has_growing_mode; /* a good eigenvalue has a positive real part */
  bool is_collective;    /* every rank has it */
  int users;
  Modes *next;
};

/* By all ranks together, or else by this one in a session that has started. Analyses that are open together,
 * and name one operator, share one result. NULL on failure. */
Modes *modes_open(const OperatorSource *source, bool is_collective, Error *error);
void modes_close(Modes *modes);
