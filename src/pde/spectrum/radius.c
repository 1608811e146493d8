#include <lapacke.h>
#include <math.h>
#include <petscmat.h>

#include "base/memory.h"
#include "pde/spectrum.h"

bool spectrum_radius(Mat matrix, double *radius, Error *error) {
  PetscInt n = 0;
  Mat dense = NULL;
  double *a = NULL;
  if (MatGetSize(matrix, &n, NULL) || MatConvert(matrix, MATSEQDENSE, MAT_INITIAL_MATRIX, &dense) ||
      MatDenseGetArray(dense, &a)) {
    return fail_runtime(error, "the operator is too large for its spectral radius");
  }
  double *parts = allocate(2 * (size_t)n, sizeof(double));
  int order = (int)n;
  int info = LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', order, a, order, parts, parts + n, NULL, 1, NULL, 1);
  *radius = 0;
  for (PetscInt i = 0; i < n; i++) {
    *radius = fmax(*radius, hypot(parts[i], parts[n + i]));
  }
  free(parts);
  MatDenseRestoreArray(dense, &a);
  MatDestroy(&dense);
  return info == 0 || fail_runtime(error, "the spectral radius did not converge");
}
