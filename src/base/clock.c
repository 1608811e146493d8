#include "base/clock.h"

#include <time.h>

static const double NANOSECOND = 1e-9;

double clock_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + NANOSECOND * (double)now.tv_nsec;
}

void clock_sleep(double seconds) {
  struct timespec span = {.tv_sec = (time_t)seconds};
  span.tv_nsec = (long)((seconds - (double)span.tv_sec) / NANOSECOND);
  nanosleep(&span, NULL);
}
