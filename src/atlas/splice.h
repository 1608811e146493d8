/* Joins a head and its data into one atlas. For this folder alone. */
#pragma once

#include "atlas/layout.h"

/* The head's metadata is copied around the results, which stay where they were written. If the holes lie
 * elsewhere, as when another version of HDF5 began the survey, the results are copied into them instead.
 * Either way the results in `data` are not touched. `*whole` is the path of the file that is now the atlas.
 */
bool splice_atlas(const char *head, const Layout *holes, const char *data, const Layout *results,
                  const char **whole, Error *error);
