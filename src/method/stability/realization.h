/* From a tableau to the matrix that stability/expand.c reads. */
#pragma once

#include "base/random.h"
#include "method/stability.h"

void realize(const Method *method, Realization *realization);

/* The same without the modes that the start of a step does not excite, or that the weights do not see. Each
 * of those is a factor of both P and Q. A coupling within `tolerance` of zero counts as none. */
void realize_minimally(const Method *method, double tolerance, Realization *realization);

/* The largest modulus of an entry. */
double realization_largest(const Realization *realization);

void realization_scale(Realization *realization, double factor);

/* Moves the entries at random, by up to a relative `tolerance`. A triangular matrix keeps its zeros. */
void realization_disturb(const Realization *realization, double tolerance, Random *random,
                         Realization *disturbed);
