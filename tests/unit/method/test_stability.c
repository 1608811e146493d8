/* The stability function, against R(z) = 1 + z b^T (I - zA)^-1 1 as LAPACK solves for it. */
#include <complex.h>
#include <lapacke.h>
#include <math.h>

#include "method/stability.h"
#include "support/check.h"
#include "support/methods.h"

enum { SAMPLES = 40, METHODS = 240 };

static const double ROUNDING = 1e-9;

static double modulus(const Method *method, double complex z) {
  const int s = method->stages;
  static double complex matrix[MAX_STAGES * MAX_STAGES];
  double complex stages[MAX_STAGES];
  lapack_int pivots[MAX_STAGES];
  for (int i = 0; i < s; i++) {
    stages[i] = 1;
    for (int j = 0; j < s; j++) {
      matrix[j * s + i] = (i == j) - z * method->a[i * s + j];
    }
  }
  assert_int_equal(LAPACKE_zgetrf(LAPACK_COL_MAJOR, s, s, matrix, s, pivots), 0);
  assert_int_equal(LAPACKE_zgetrs(LAPACK_COL_MAJOR, 'N', s, 1, matrix, s, pivots, stages, s), 0);
  double complex sum = 1;
  for (int i = 0; i < s; i++) {
    sum += z * method->b[i] * stages[i];
  }
  return cabs(sum);
}

/* Every fourth is stiffly accurate, which makes sectors common. The last few are large. */
static Method draw(Random *random, int index) {
  const int s = index < METHODS - 6 ? 1 + index % 7 : 20 + 8 * (METHODS - 1 - index);
  Method method = method_random(random, s, (Shape)(index % 3), -1);
  for (int j = 0; index % 4 == 0 && index % 3 != SHAPE_EXPLICIT && j < s; j++) {
    method.a[(s - 1) * s + j] = method.b[j];
  }
  return method;
}

TEST(a_segment_is_stable_up_to_its_reach_and_no_farther) {
  Random random = {1};
  static StabilityFunction function;
  for (int index = 0; index < METHODS; index++) {
    const Method method = draw(&random, index);
    const double complex lambda = random_uniform(&random, -30, 0) + I * random_uniform(&random, -30, 30);
    stability_function(&method, STABILITY_TOLERANCE, &function);
    assert_close(stability_modulus(&function, creal(lambda) / 10, cimag(lambda) / 10),
                 modulus(&method, lambda / 10), ROUNDING);
    const double reach = stability_reach(&function, creal(lambda), cimag(lambda));
    assert_true(reach > 0);
    for (int k = 1; k <= SAMPLES; k++) {
      const double t = isinf(reach) ? pow(1.5, k - SAMPLES / 2.0) : reach * k / SAMPLES;
      assert_true(modulus(&method, t * lambda) <= 1 + ROUNDING);
    }
    assert_true(isinf(reach) || modulus(&method, reach * (1 + 1e-7) * lambda) > 1);
  }
}

/* The least rho and the least angle on the curve |R| = 1, where 1/z is an eigenvalue of
 * A + 1 b^T / (exp(i theta) - 1). */
static void trace_boundary(const Method *method, double theta, double *rho, double *angle) {
  const int s = method->stages;
  static double complex matrix[MAX_STAGES * MAX_STAGES];
  double complex w[MAX_STAGES];
  const double complex gain = -0.5 - 0.5 * I / tan(theta / 2);
  for (int k = 0; k < s * s; k++) {
    matrix[k] = method->a[k] + gain * method->b[k % s];
  }
  assert_int_equal(LAPACKE_zgeev(LAPACK_COL_MAJOR, 'N', 'N', s, matrix, s, w, NULL, 1, NULL, 1), 0);
  for (int i = 0; i < s; i++) {
    *rho = fmin(*rho, 2 * creal(w[i]));
    *angle = fmin(*angle, fabs(carg(-w[i])) * 180 / M_PI);
  }
}

TEST(the_disk_and_the_sector_just_touch_the_boundary) {
  Random random = {2};
  static StabilityFunction function;
  int sectors = 0;
  for (int index = 0; index < METHODS; index++) {
    const Method method = draw(&random, index);
    StabilityRegion region;
    stability_function(&method, STABILITY_TOLERANCE, &function);
    assert_true(stability_region(&function, &region));
    const int points = method.stages > 7 ? SAMPLES / 2 : 4 * SAMPLES;
    const double spacing = M_PI / points;
    double rho = INFINITY;
    double angle = 90;
    for (int k = 0; k <= points; k++) {
      trace_boundary(&method, k == 0 ? 1e-4 : k * spacing, &rho, &angle);
    }
    const double gap = rho + 1 / region.radius;
    assert_true(gap > -ROUNDING && gap < spacing * spacing * (1 + fabs(rho)));
    assert_int_equal(region.is_a_stable, rho > 0);
    if (isinf(region.real_interval)) {
      assert_true(angle > region.angle - ROUNDING && angle < region.angle + 100 * spacing * spacing);
      sectors += !region.is_a_stable;
    }
  }
  assert_true(sectors >= 10);
}

TEST(reach_knows_the_special_directions) {
  static StabilityFunction function;
  const Method rk4 = method_named("rk4");
  stability_function(&rk4, STABILITY_TOLERANCE, &function);
  assert_true(isinf(stability_reach(&function, 0, 0)));
  assert_true(stability_reach(&function, 1, 1) == 0);
  assert_true(isnan(stability_reach(&function, NAN, 1)));
  assert_close(stability_reach(&function, 1e-15, -1), sqrt(8), 1e-12);
  assert_close(stability_reach(&function, 0, 1e200), sqrt(8) * 1e-200, 1e-12);

  /* Euler's disk has the chord 2 |x| / |lambda|^2. */
  const Method euler = method_named("euler");
  stability_function(&euler, STABILITY_TOLERANCE, &function);
  assert_close(stability_reach(&function, -1e-9, 1), 2e-9, 1e-12);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_segment_is_stable_up_to_its_reach_and_no_farther),
      cmocka_unit_test(the_disk_and_the_sector_just_touch_the_boundary),
      cmocka_unit_test(reach_knows_the_special_directions),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
