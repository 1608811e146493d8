/* Gauss-Jordan elimination with partial pivoting. */
#include "numeric/inverse.h"

#include <math.h>

/* Exchanges rows k and `pivot`, and divides the new row k by the divisor. */
static void raise_row(int n, double *a, int k, int pivot, double divisor) {
  for (int j = 0; j < n; j++) {
    const double entry = a[pivot * n + j];
    a[pivot * n + j] = a[k * n + j];
    a[k * n + j] = entry / divisor;
  }
}

bool matrix_invert(int n, double *a, double least_pivot, double *inverse) {
  for (int i = 0; i < n * n; i++) {
    inverse[i] = i % (n + 1) == 0;
  }
  for (int k = 0; k < n; k++) {
    int pivot = k;
    for (int i = k + 1; i < n; i++) {
      pivot = fabs(a[i * n + k]) > fabs(a[pivot * n + k]) ? i : pivot;
    }
    const double divisor = a[pivot * n + k];
    if (!(fabs(divisor) > least_pivot)) {
      return false;
    }
    raise_row(n, a, k, pivot, divisor);
    raise_row(n, inverse, k, pivot, divisor);
    for (int i = 0; i < n; i++) {
      const double factor = i == k ? 0 : a[i * n + k];
      for (int j = 0; j < n; j++) {
        a[i * n + j] -= factor * a[k * n + j];
        inverse[i * n + j] -= factor * inverse[k * n + j];
      }
    }
  }
  return true;
}
