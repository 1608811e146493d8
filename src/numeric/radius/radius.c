#include "numeric/radius/kernels.h"

void radius_screen(const RadiusBatch *batch, const uint32_t *points, size_t count, RadiusScreen *screen) {
  LANES_CHOOSE(radius_screen)(batch, points, count, screen);
}

bool radius_solve(const RadiusBatch *batch, const uint32_t *points, size_t count) {
  if (count == 0 || LANES_CHOOSE(radius_solve)(batch, points, count)) {
    return true;
  }
  bool is_settled = true;
  for (size_t k = 0; k < count; k++) {
    if (!isnan(batch->rho[points[k]])) {
      continue;
    }
    const double eigenvalue = radius_graded_eigenvalue(batch, points[k]);
    if (isnan(eigenvalue)) {
      is_settled = false;
    } else {
      radius_set(batch, points[k], eigenvalue);
    }
  }
  return is_settled;
}
