/* Progress on standard error: a bar on a terminal, and occasional plain lines in a log. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  uint64_t total, resumed;
  double start, next;
  bool is_bar, is_shown;
} Meter;

/* `resumed` of the `total` points were done before. */
Meter meter_start(uint64_t total, uint64_t resumed);

/* `finished` points have been done since the start. It writes only when that is due. */
void meter_update(Meter *meter, uint64_t finished);

/* Takes the bar away. */
void meter_end(Meter *meter);
