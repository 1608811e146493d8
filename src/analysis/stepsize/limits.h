/* The largest steps of one method on one operator. */
#pragma once

#include "analysis/stepsize/modes.h"
#include "method/method.h"

typedef enum {
  NOTE_ONLY_OUTER,
  NOTE_ONLY_ENDS,
  NOTE_NOT_NORMAL,
  NOTE_GROWING_MODE,
  NOTE_NOT_DISSIPATIVE,
  NOTE_RATIONAL,
  NOTE_JACOBIAN,
  NOTE_DOUBTFUL_WITHIN,
  NOTE_ILL_CONDITIONED,
  NOTE_UNCONVERGED,
  NOTE_NO_COCOERCIVITY,
  NOTE_UNDECIDED,
  NOTE_BAD_SETTING,
  NOTE_NO_SPECTRUM,
} StepNote;

typedef struct {
  double stable, contractive; /* NaN where a note says why */
  unsigned notes;             /* bit k for StepNote k */
} StepLimits;

/* `tolerance` is that of the method's coefficients. An eigenvalue counts as known if it is good, or its error
 * is at most `eigenvalue_tolerance` times the spectrum's scale. */
StepLimits step_limits(const Modes *modes, const Method *method, double tolerance,
                       double eigenvalue_tolerance);
