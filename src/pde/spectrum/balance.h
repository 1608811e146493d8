/* A matrix with the same eigenvalues, which are better conditioned in it. */
#pragma once

#include "pde/spectrum/sparse.h"

Sparse *balance(const Sparse *a);
