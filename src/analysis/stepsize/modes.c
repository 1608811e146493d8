#include "analysis/stepsize/modes.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

static Modes *open_modes;

static bool is_same_operator(const OperatorSource *a, const OperatorSource *b) {
  if (a->coefficient != b->coefficient || !a->path != !b->path) {
    return false;
  }
  return a->path ? strcmp(a->path, b->path) == 0 : a->problem == b->problem && a->grid == b->grid;
}

/* The segment to an eigenvalue holds those that lie before it on its ray. */
static bool is_covered(const Eigenvalue *outer, size_t count, Eigenvalue e) {
  for (size_t k = 0; k < count; k++) {
    if (outer[k].quality == EIGENVALUE_GOOD &&
        atan2(outer[k].imaginary, outer[k].real) == atan2(e.imaginary, e.real)) {
      return true;
    }
  }
  return false;
}

static void prune(Modes *modes) {
  Spectrum *spectrum = &modes->spectrum;
  size_t kept = 0;
  for (size_t k = 0; k < spectrum->count; k++) {
    const Eigenvalue e = spectrum->eigenvalues[k];
    const bool is_good = e.quality == EIGENVALUE_GOOD;
    const bool is_zero = e.real == 0 && e.imaginary == 0;
    modes->has_growing_mode |= is_good && e.real > 0;
    if (!is_good || !(is_zero || is_covered(spectrum->eigenvalues, kept, e))) {
      spectrum->eigenvalues[kept++] = e;
    }
  }
  spectrum->count = kept;
}

Modes *modes_open(const OperatorSource *source, bool is_collective, Error *error) {
  for (Modes *modes = open_modes; modes; modes = modes->next) {
    if (modes->is_collective == is_collective && is_same_operator(&modes->source, source)) {
      modes->users++;
      return modes;
    }
  }
  Spectrum spectrum;
  if (!(is_collective ? spectrum_compute : spectrum_compute_alone)(source, &spectrum, error)) {
    return NULL;
  }
  Modes *modes = allocate(1, sizeof *modes);
  *modes = (Modes){.source = *source,
                   .spectrum = spectrum,
                   .is_collective = is_collective,
                   .users = 1,
                   .next = open_modes};
  modes->source.path = source->path ? copy_string(source->path) : NULL;
  prune(modes);
  open_modes = modes;
  return modes;
}

void modes_close(Modes *modes) {
  if (--modes->users > 0) {
    return;
  }
  Modes **link = &open_modes;
  while (*link != modes) {
    link = &(*link)->next;
  }
  *link = modes->next;
  spectrum_free(&modes->spectrum);
  free((char *)modes->source.path);
  free(modes);
}
