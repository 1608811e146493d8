/* The clock of the benchmarks. */
#pragma once

#include <time.h>

/* The processor time of this thread, which other work on the machine hardly changes. */
static inline double cpu_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
