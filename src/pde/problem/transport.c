/* u_t = C u_x on a circle, whose solution is u(x + C t, 0). */
#include "pde/problem/system.h"

static Stencil central_stencil(const System *system) {
  const double scale = system->coefficient * (double)system->n / 2;
  return (Stencil){.size = system->size, .left = -scale, .right = scale, .wraps = true};
}

static Stencil upwind_stencil(const System *system) {
  const double scale = system->coefficient * (double)system->n;
  return (Stencil){.size = system->size, .left = fmax(-scale, 0), .right = fmax(scale, 0), .wraps = true};
}

static double shift(const System *system, const Profile *start, double t, double *y) {
  const double distance = fmod(system->coefficient * t, 1);
  for (size_t k = 0; k < system->size; k++) {
    const double x = system_x(system, k) + distance;
    y[k] = profile_at(start, system, x - floor(x), 0);
  }
  return 0;
}

const Equation ADVECTION = {
    .summary = "u_t = C u_x, periodic, with central differences",
    .domain = DOMAIN_CIRCLE,
    .spread = SPREAD_TRANSPORT,
    .is_linear = true,
    .stencil = central_stencil,
    .evaluate = stencil_evaluate,
    .linearize = stencil_linearize,
    .solve = shift,
};

const Equation UPWIND = {
    .summary = "u_t = C u_x, periodic, with one-sided differences",
    .domain = DOMAIN_CIRCLE,
    .spread = SPREAD_TRANSPORT,
    .is_linear = true,
    .stencil = upwind_stencil,
    .evaluate = stencil_evaluate,
    .linearize = stencil_linearize,
    .solve = shift,
};
