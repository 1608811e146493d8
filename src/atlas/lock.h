/* One run at a time on a checkpoint. These are POSIX record locks, which end with their process.
 * Each call returns a descriptor, and closing that unlocks. */
#pragma once

#include "base/error.h"

/* For the first rank: makes the directory and takes it, once every rank of an earlier run is gone.
 * `launcher` is the process that started this one, or 0 if it stands alone. -1 on failure. */
int lock_take(const char *atlas, long launcher, Error *error);

/* For the other ranks, after that. -1 if the file system has no locks. */
int lock_join(const char *atlas);
