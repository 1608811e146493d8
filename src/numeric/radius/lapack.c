#include <lapacke.h>

#include "numeric/radius/radius.h"

enum { WORK_SIZE = 3 * RADIUS_MAX_STAGES };

static double smallest_eigenvalue(const RadiusBatch *batch, size_t point) {
  const int s = batch->stages;
  double b[RADIUS_MAX_STAGES];
  double root[RADIUS_MAX_STAGES];
  double m[RADIUS_MAX_STAGES * RADIUS_MAX_STAGES];
  for (int i = 0; i < s; i++) {
    b[i] = column_at(batch->b[i], point);
    root[i] = sqrt(b[i]);
    for (int j = 0; j <= i; j++) {
      const double q = b[i] * column_at(batch->a[i * s + j], point) +
                       b[j] * column_at(batch->a[j * s + i], point) - b[i] * b[j];
      m[i * s + j] = q / (root[i] * root[j]);
    }
  }
  double eigenvalues[RADIUS_MAX_STAGES];
  double work[WORK_SIZE];
  const lapack_int info =
      LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'N', 'U', s, m, s, eigenvalues, work, WORK_SIZE);
  return info == 0 ? eigenvalues[0] : NAN;
}

void radius_solve_lapack(const RadiusBatch *batch, const uint32_t *points, size_t count) {
  for (size_t k = 0; k < count; k++) {
    radius_set(batch, points[k], smallest_eigenvalue(batch, points[k]));
  }
}
