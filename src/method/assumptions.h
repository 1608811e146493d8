/* Butcher's simplifying assumptions on a tableau, with its nodes as they stand. Each function gives the
 * largest k, up to `most`, for which its assumption holds to the tolerance. */
#pragma once

#include "method/method.h"

/* B(k): b integrates the polynomials of degree below k over [0, 1]. */
int assumption_b(const Method *method, double tolerance, int most);

/* C(k): row i of A integrates them over [0, c_i]. */
int assumption_c(const Method *method, double tolerance, int most);

/* D(k): column j of diag(b) A integrates them over [c_j, 1], times b_j. */
int assumption_d(const Method *method, double tolerance, int most);

/* The largest k, up to p, for which the residuals of B(k) are `rise` times below that of degree p. */
int assumption_b_sharply(const Method *method, double rise, int p);
