/* The file that says whose work a checkpoint holds. Its bytes are MAGIC, the format version, the Layout as
 * far as its datasets go, the history as text, and a checksum of all that. */
#pragma once

#include "atlas/layout.h"

typedef enum {
  MANIFEST_SOUND,
  MANIFEST_ABSENT,
  MANIFEST_DAMAGED,
  MANIFEST_NEWER,
  MANIFEST_UNREADABLE
} ManifestState;

typedef struct {
  uint64_t format_version;
  Layout layout;
  char *history; /* a line for each run so far; the caller frees it */
} Manifest;

/* Only a sound manifest is filled, and the version of a newer one. An unreadable one sets errno. */
ManifestState manifest_read(const char *path, Manifest *manifest);
ManifestState manifest_decode(const void *bytes, size_t length, Manifest *manifest);

bool manifest_write(const char *path, const Layout *layout, const char *history, Error *error);
