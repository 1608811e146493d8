#include "pde/problem/profile.h"

#include <math.h>

#include "pde/problem/system.h"

static double bump(double x) {
  if (fabs(x - 0.5) >= 0.25) {
    return 0;
  }
  const double cosine = cos(2 * M_PI * (x - 0.5));
  return (cosine * cosine) * (cosine * cosine);
}

static double hat(int64_t n, double x) {
  const int64_t middle = n / 2;
  const double nodes_away = fabs(x * (double)n - (double)middle);
  /* A node's x is rounded, yet the hat must be exactly 0 or 1 there. */
  const double whole = round(nodes_away);
  const bool is_node = fabs(nodes_away - whole) <= 4 * DBL_EPSILON * (double)n;
  return fmax(0, 1 - (is_node ? whole : nodes_away));
}

static double named_shape(Initial kind, const System *system, double x) {
  if (kind == INITIAL_SINE) {
    return sin((system->equation->domain == DOMAIN_CIRCLE ? 2 : 1) * M_PI * x);
  }
  return kind == INITIAL_SPIKE ? hat(system->n, x) : bump(x);
}

double profile_at(const Profile *profile, const System *system, double x, double y) {
  if (profile->kind == INITIAL_FORMULA) {
    return expr_evaluate_at(profile->formula, profile->slots, profile->point, (const double[]){x, y});
  }
  if (profile->kind == INITIAL_OWN) {
    return system->equation->own_start(x);
  }
  const double along_x = named_shape(profile->kind, system, x);
  if (system->equation->domain != DOMAIN_SQUARE) {
    return along_x;
  }
  return along_x * named_shape(profile->kind, system, y);
}
