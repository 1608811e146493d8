#include "survey/meter.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/message.h"
#include "base/number.h"
#include "survey/world.h"

enum { BAR_WIDTH = 24 };

/* Seconds. Lines in a log grow rarer as the run goes on. */
static const double BAR_INTERVAL = 0.2;
static const double FIRST_LINE = 5;
static const double LONGEST_GAP = 600;

/* A launcher hands its ranks a pipe, and copies that to its own standard error. */
static bool launcher_has_terminal(void) {
  char link[64];
  char target[PATH_MAX] = "";
  snprintf(link, sizeof link, "/proc/%ld/fd/%d", world_launcher(), STDERR_FILENO);
  const char *terminal = getenv("TERM");
  return terminal && strcmp(terminal, "dumb") != 0 && readlink(link, target, sizeof target - 1) > 0 &&
         (strncmp(target, "/dev/pts/", strlen("/dev/pts/")) == 0 ||
          strncmp(target, "/dev/tty", strlen("/dev/tty")) == 0);
}

Meter meter_start(uint64_t total, uint64_t resumed) {
  const double now = clock_seconds();
  const bool is_bar = message_is_terminal() || launcher_has_terminal();
  return (Meter){total, resumed, now, now + (is_bar ? BAR_INTERVAL : FIRST_LINE), is_bar, false};
}

void meter_update(Meter *meter, uint64_t finished) {
  const double now = clock_seconds();
  if (now < meter->next) {
    return;
  }
  const double elapsed = now - meter->start;
  meter->next = now + (meter->is_bar ? BAR_INTERVAL : fmin(elapsed, LONGEST_GAP));
  const uint64_t done = meter->resumed + finished;
  const double share = (double)done / (double)meter->total;
  const double rate = (double)finished / elapsed;
  const NumberText speed = rate < 100 ? number_rounded(rate, 2) : number_count((uint64_t)rate);
  const NumberText left =
      finished ? number_duration((double)(meter->total - done) / rate) : (NumberText){"unknown time"};
  if (!meter->is_bar) {
    message_info("%3.0f%%: %s of %s points, %s a second, %s left", floor(100 * share),
                 number_count(done).text, number_count(meter->total).text, speed.text, left.text);
    return;
  }
  char bar[BAR_WIDTH + 1] = "";
  memset(bar, '.', BAR_WIDTH);
  memset(bar, '#', (size_t)(share * BAR_WIDTH));
  fprintf(stderr, "\r[%s] %3.0f%%  %s points/s  %s left\033[K", bar, floor(100 * share), speed.text,
          left.text);
  meter->is_shown = true;
}

void meter_end(Meter *meter) {
  if (meter->is_shown) {
    fputs("\r\033[K", stderr);
  }
  meter->is_shown = false;
}
