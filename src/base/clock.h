#pragma once

/* Seconds of wall time from an arbitrary start; never steps back. */
double clock_seconds(void);

/* The processor time of this thread, which other work on the machine hardly changes. */
double clock_thread_seconds(void);

void clock_sleep(double seconds);
