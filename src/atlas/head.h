/* The head of an atlas: the whole HDF5 file but for the results, which stay holes in it. */
#pragma once

#include "atlas/facts.h"
#include "atlas/layout.h"

/* Writes a head at `path`, and sets the layout's offsets to those of its holes. `tally` is NULL while the
 * survey is unfinished. */
bool head_write(const char *path, const Config *config, const Facts *facts, const Tally *tally,
                Layout *layout, Error *error);
