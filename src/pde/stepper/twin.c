#include "pde/stepper/twin.h"

#include "base/random.h"
#include "pde/problem/state.h"

/* At this distance, relative to the solution, a growth factor still has six digits. */
static const double SMALLEST_RELATIVE_DISTANCE = 1e-9;

/* Squares of distances between these neither underflow nor overflow. */
static const double SMALLEST_DISTANCE = 1e-120;
static const double LARGEST_DISTANCE = 1e120;

enum { DIRECTION_SEED = 1986 };

static void update(Twin *twin, const System *system, const double *y) {
  double smallest = SMALLEST_DISTANCE;
  if (twin->is_difference) {
    twin->distance = system_norm(system, twin->state);
  } else {
    twin->distance = system_distance(system, twin->state, y, twin->gap);
    smallest = fmax(smallest, SMALLEST_RELATIVE_DISTANCE * system_norm(system, y));
  }
  twin->is_alive = twin->distance >= smallest && twin->distance <= LARGEST_DISTANCE;
}

void twin_start(Twin *twin, const System *system, const double *y, double distance, bool is_difference) {
  state_provide(&twin->state, system->size);
  double *direction = state_provide(&twin->gap, system->size);
  Random random = {DIRECTION_SEED};
  for (size_t k = 0; k < system->size; k++) {
    direction[k] = random_uniform(&random, -1, 1);
  }
  const Term offset = {distance / system_norm(system, direction), direction};
  kernels()->combine(system->size, is_difference ? NULL : y, &offset, 1, twin->state);
  twin->is_difference = is_difference;
  twin->growth = NAN;
  update(twin, system, y);
}

void twin_measure(Twin *twin, const System *system, const double *y) {
  const double before = twin->distance;
  update(twin, system, y);
  twin->growth = fmax(twin->growth, isnan(twin->distance) ? INFINITY : twin->distance / before);
}
