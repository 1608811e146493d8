#include "cli/show/meaning.h"

#include <string.h>

#include "base/number.h"

typedef enum { ZERO, POSITIVE, NEGATIVE, UP_TO_ONE, UNBOUNDED, UNKNOWN } Range;

/* In the text, # stands for the value, and @ for twice its size. */
typedef struct {
  const char *field;
  Range range;
  const char *text;
} Reading;

/* The first that fits is used. For a yes-or-no field, ZERO is false and POSITIVE true. */
static const Reading READINGS[] = {
    {"r", ZERO, "not circle contractive: no step is guaranteed to keep solutions together"},
    {"r", UNBOUNDED, "B-stable: contractive at every step on a dissipative problem"},
    {"r", POSITIVE, "contractive for h <= @ alpha, on a problem of cocoercivity alpha"},
    {"r", NEGATIVE, "B-stable, and it damps even some solutions that should draw apart"},
    {"bsi", UNBOUNDED, "errors in the stage equations can grow without bound; try a `disk`"},
    {"bsi", POSITIVE, "errors in the stage equations move the stages at most # times as far"},
    {"bs", UNBOUNDED, "they can move the result without bound"},
    {"bs", POSITIVE, "they move the result at most # times as far"},
    {"growth", UNBOUNDED, "one step can part two solutions without bound; try a `disk`"},
    {"growth", UP_TO_ONE, "no step parts two solutions of this problem class"},
    {"growth", POSITIVE, "one step multiplies the gap between two solutions by at most #"},
    {"algebraically_stable", ZERO, "a weight is negative, or Q is not positive semidefinite"},
    {"algebraically_stable", POSITIVE, "b >= 0 and Q is positive semidefinite, so it is B-stable"},
    {"coercivity", UNKNOWN, "there is none where A is singular"},
    {"coercivity", POSITIVE, "the bounds are finite for hm < #"},
    {"coercivity", ZERO, "the bounds are finite for hm < 0"},
    {"coercivity", NEGATIVE, "the bounds are finite for hm < #"},
    {"bsi_stable", ZERO, "stiffness can amplify errors in the stages without bound"},
    {"bsi_stable", POSITIVE, "errors in the stages stay bounded, however stiff the problem"},
    {"bs_stable", ZERO, "stiffness can amplify their effect on the result without bound"},
    {"bs_stable", POSITIVE, "their effect on the result stays bounded, however stiff the problem"},
    {"bi_consistent", ZERO, "the stages' local errors have no bound that is free of the stiffness"},
    {"bi_consistent", POSITIVE, "the stages' local errors have a bound that is free of the stiffness"},
    {"bi_consistent", UNKNOWN, "the theory does not settle it for this method"},
    {"b_consistent", ZERO, "the local error has no bound that is free of the stiffness"},
    {"b_consistent", POSITIVE, "the local error has a bound that is free of the stiffness"},
    {"b_consistent", UNKNOWN, "the theory does not settle it for this method"},
    {"order", ZERO, "not consistent: the weights do not sum to 1"},
    {"order", POSITIVE, "the global error falls like h^# on smooth, non-stiff problems"},
    {"stage_order", POSITIVE, "on stiff problems it may fall only like h^#"},
    {"error_norm", POSITIVE, "the size of the leading error: compare it among methods of one order"},
    {"r_s", ZERO, "no disk at the origin is stable"},
    {"r_s", UNBOUNDED, "stable for every h lambda in the left half-plane"},
    {"r_s", POSITIVE, "stable for h lambda in the disk through 0 and -@"},
    {"r_s", NEGATIVE, "stable for h lambda outside the disk through 0 and @"},
    {"a_stable", ZERO, "some decaying linear modes limit the step"},
    {"a_stable", POSITIVE, "no decaying linear mode limits the step"},
    {"l_stable", ZERO, "unstable somewhere in the left half-plane, or the stiffest modes linger"},
    {"l_stable", POSITIVE, "one step damps the stiffest modes completely"},
    {"stability_angle", ZERO, "no whole sector is stable"},
    {"stability_angle", POSITIVE, "every step is stable within # degrees of the negative real axis"},
    {"stability_at_infinity", UNBOUNDED, "the stability region is bounded"},
    {"stability_at_infinity", ZERO, "the stiffest modes vanish"},
    {"stability_at_infinity", POSITIVE, "each step multiplies the stiffest modes by #"},
    {"stability_at_infinity", NEGATIVE, "each step multiplies the stiffest modes by #"},
    {"real_interval", UNBOUNDED, "diffusion does not limit the step"},
    {"real_interval", POSITIVE, "diffusion is stable for h <= # / spectral radius"},
    {"imaginary_interval", ZERO, "undamped waves grow, however small the step"},
    {"imaginary_interval", UNBOUNDED, "undamped waves do not limit the step"},
    {"imaginary_interval", POSITIVE, "undamped waves are stable for h <= # / spectral radius"},
    {"ssp_coefficient", ZERO, "not strong stability preserving"},
    {"ssp_coefficient", UNBOUNDED, "keeps every convex bound that Euler's method keeps, at any step"},
    {"ssp_coefficient", POSITIVE, "keeps every convex bound of Euler's method, up to # times its step"},
};

static bool lies_in(Range range, double value) {
  const bool within[] = {[ZERO] = value == 0,
                         [POSITIVE] = value > 0 && isfinite(value),
                         [NEGATIVE] = value < 0 && isfinite(value),
                         [UP_TO_ONE] = value <= 1,
                         [UNBOUNDED] = value == INFINITY,
                         [UNKNOWN] = isnan(value)};
  return within[range];
}

static void append_reading(Text *text, const char *reading, double value) {
  for (const char *next = reading; *next; next++) {
    if (*next == '#' || *next == '@') {
      text_append(text, number_rounded(*next == '#' ? value : 2 * fabs(value), SHOWN_DIGITS).text);
    } else {
      text_append_bytes(text, next, 1);
    }
  }
}

void append_meaning(Text *text, const FieldSpec *field, double value) {
  for (size_t i = 0; i < COUNT_OF(READINGS); i++) {
    if (strcmp(READINGS[i].field, field->name) == 0 && lies_in(READINGS[i].range, value)) {
      append_reading(text, READINGS[i].text, value);
      return;
    }
  }
  text_append(text, isnan(value) && !field->words ? "not computed" : field->summary);
}
