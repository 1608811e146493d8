/* (A - shift I)^-1 for a real A and a complex shift, by UMFPACK's LU with pivoting. */
#pragma once

#include <complex.h>

#include "pde/spectrum/sparse.h"

typedef struct Resolvent Resolvent;

Resolvent *resolvent_create(const Sparse *a) NEVER_NULL;
void resolvent_free(Resolvent *resolvent);

/* False if the shifted matrix is exactly singular. Out of memory, the process ends with status 1. */
bool resolvent_factor(Resolvent *resolvent, double complex shift);

/* Applies it, or its conjugate transpose, to a complex vector. x and y must differ. */
void resolvent_apply(Resolvent *resolvent, bool adjoint, const double *x, double *y);
