/* Hairer and Wanner's phi_K: the growth of a step where each Z_i is a complex scalar. */
#pragma once

#include "analysis/bounds/bracket.h"

typedef struct ScalarSearch ScalarSearch;

/* Release it with free(). */
ScalarSearch *scalar_search_new(void);

/* The largest |K(z)| that a search finds, for a bracket of BOUND_GROWTH. It is inf above BOUND_CEILING, and
 * NaN if the bracket has no upper end. */
double scalar_growth(ScalarSearch *search, const Bracket *bracket);
