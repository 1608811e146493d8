/* An atlas as text, one row a point. */
#pragma once

#include <stdio.h>

#include "atlas/atlas.h"

typedef enum { EXPORT_CSV, EXPORT_JSONL } ExportFormat;

/* `fields` is a list with commas, or NULL for all; the axes and the status always come first.
 * `where` may be NULL. */
bool export_atlas(Atlas *atlas, const char *fields, const char *where, ExportFormat format, FILE *stream,
                  Error *error);
