/* The cost of the last of 100,000 small PDE points in one process, against that of the first. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"
#include "pde/session.h"
#include "pde/testbed.h"
#include "support/methods.h"

enum { POINTS = 100000, GROUP = 10000, CELLS = 32, STEPS = 40 };

#define T_END 0.005

/* Each point has a tableau of its own, and each group the same ones. Returns the sum of their errors. */
static double run_group(Testbed *testbed, bool is_implicit, double *microseconds) {
  const double start = clock_thread_seconds();
  double sum = 0;
  for (int point = 0; point < GROUP; point++) {
    const double a = 0.25 + 0.5 * point / GROUP;
    const double diagonal = is_implicit ? a : 0;
    const Method method = method_of(2, (double[]){diagonal, 0, 1 - a, diagonal}, (double[]){1 - a, a});
    const Run run = {.method = &method, .dt = T_END / STEPS, .steps = STEPS};
    const Measurement result = testbed_measure(testbed, &run, T_END);
    sum += result.outcome == RUN_OK ? result.error : NAN;
  }
  *microseconds = 1e6 * (clock_thread_seconds() - start) / GROUP;
  return sum;
}

static bool compare(Testbed *testbed, bool is_implicit) {
  double first = 0;
  double last = 0;
  const double expected = run_group(testbed, is_implicit, &first);
  bool agrees = true;
  for (int done = GROUP; done < POINTS; done += GROUP) {
    agrees = run_group(testbed, is_implicit, &last) == expected && agrees;
  }
  printf("last 10,000 of 100,000 %s heat points: ours %.1f us, the first 10,000 %.1f us, ratio %.2f%s\n",
         is_implicit ? "implicit" : "explicit", last, first, first / last,
         agrees ? "" : ", but the answers differ");
  return agrees;
}

int main(void) {
  Error error = {0};
  const TestbedPlan plan = {.problem = PROBLEM_HEAT, .n = CELLS, .initial = INITIAL_BUMP};
  Testbed *testbed = session_start(&error) ? testbed_open(&plan, &error) : NULL;
  const bool agrees =
      testbed && testbed_pose(testbed, 1, NULL, 0) && compare(testbed, false) && compare(testbed, true);
  fputs(error.message, stderr);
  testbed_close(testbed);
  session_stop();
  return agrees ? EXIT_SUCCESS : EXIT_FAILURE;
}
