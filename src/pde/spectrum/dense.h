/* The whole spectrum of a small matrix, by LAPACK. */
#pragma once

#include "pde/spectrum.h"
#include "pde/spectrum/sparse.h"

/* Each fills in at most one eigenvalue for each row, with its error but not its quality, and returns their
 * count. The first takes the symmetric part. An eigenvalue that does not converge has the error inf. */
size_t dense_symmetric_eigenvalues(const Sparse *a, Eigenvalue *eigenvalues);
size_t dense_eigenvalues(const Sparse *a, bool is_normal, Eigenvalue *eigenvalues);
