#pragma once

/* Seconds of wall time from an arbitrary start; never steps back. */
double clock_seconds(void);

void clock_sleep(double seconds);
