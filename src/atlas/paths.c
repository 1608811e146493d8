#include "atlas/paths.h"

#include <stdio.h>

Path checkpoint_directory(const char *atlas) {
  Path path;
  snprintf(path.text, sizeof path.text, "%s" CHECKPOINT_SUFFIX, atlas);
  return path;
}

Path checkpoint_file(const char *atlas, const char *name) {
  Path path;
  snprintf(path.text, sizeof path.text, "%s" CHECKPOINT_SUFFIX "/%s", atlas, name);
  return path;
}

Path checkpoint_journal(const char *atlas, int rank) {
  Path path;
  snprintf(path.text, sizeof path.text, "%s" CHECKPOINT_SUFFIX "/" CHECKPOINT_JOURNAL "%d", atlas, rank);
  return path;
}
