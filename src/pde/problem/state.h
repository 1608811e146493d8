/* The storage of a system's unknowns. A state has a ghost entry on each side, at [-1] and [size], and then
 * room for the widest vector to overrun. Ghosts and room are scratch, which any kernel may write. */
#pragma once

#include <stddef.h>

#include "base/memory.h"

enum { STATE_MARGIN = 16 };

/* Zeroed and aligned. */
static inline double *state_create(size_t size) {
  return (double *)allocate_aligned(size + 3 * (size_t)STATE_MARGIN, sizeof(double)) + STATE_MARGIN;
}

/* Creates the state if it is still NULL, and returns it. */
static inline double *state_provide(double **state, size_t size) {
  if (!*state) {
    *state = state_create(size);
  }
  return *state;
}

static inline void state_destroy(double *state) {
  if (state) {
    free(state - STATE_MARGIN);
  }
}
