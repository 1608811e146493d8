/* Methods for tests. */
#pragma once

#include "base/random.h"
#include "method/method.h"

/* From the catalogue: "rk4", "gauss(3)", "rrk(1/2, 2)". Fails the test if there is none. */
Method method_named(const char *text);

/* The same, with A and b rounded to so many significant digits. The nodes are the row sums. */
Method method_rounded(const char *text, int digits);

/* From the s * s entries of A, by rows, and b. The nodes are the row sums. */
Method method_of(int stages, const double *a, const double *b);

typedef enum { SHAPE_EXPLICIT, SHAPE_DIAGONAL, SHAPE_FULL } Shape;

/* Weights are positive and sum to 1. Entries off the diagonal lie in [low, 1) times 2/s, and those on it, if
 * the shape has any, in [0.1, 1). The nodes are the row sums. */
Method method_random(Random *random, int stages, Shape shape, double low);

/* The same method with its stages in a random order. */
Method method_shuffled(Random *random, const Method *method);
