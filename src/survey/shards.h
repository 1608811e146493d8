/* The complete set of one survey's shards. For this folder alone. */
#pragma once

#include "atlas/atlas.h"

/* Opens `count` shards, or fails with all that is wrong with the set. Close them whatever the outcome. */
bool shards_open(const char *const *paths, size_t count, Atlas **shards, Error *error);
