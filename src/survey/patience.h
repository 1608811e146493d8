/* Waiting for MPI without taking a core from a rank that has work. For this folder alone. */
#pragma once

#include <math.h>

#include <mpi.h>

#include "base/clock.h"

/* MPI_Wait spins. This sleeps for a small share of the time that it has already waited. */
static inline void wait_patiently(MPI_Request *request) {
  const double spin_seconds = 1e-4;
  const double longest_sleep = 2e-3;
  const double start = clock_seconds();
  for (int is_complete = 0; MPI_Test(request, &is_complete, MPI_STATUS_IGNORE), !is_complete;) {
    const double waited = clock_seconds() - start;
    if (waited > spin_seconds) {
      clock_sleep(fmin(waited / 16, longest_sleep));
    }
  }
}
