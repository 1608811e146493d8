/* An RK4 run on the heat equation, against PETSc's TSRK with an AIJ matrix. */
#include "base/clock.h"
#include "pde/problem/state.h"
#include "pde/session.h"
#include "pde/stepper/denormals.h"
#include "pde/stepper/stepper.h"
#include "support/methods.h"
#include "support/stock.h"

enum { STEPS = 4000, ROUNDS = 9 };

#define AGREEMENT 1e-12

static bool compare(int64_t n) {
  System system = stock_system(PROBLEM_HEAT, n, 1);
  const Method rk4 = method_named("rk4");
  const Run run = {.method = &rk4, .dt = 0.25 / (double)(n * n), .steps = STEPS};
  Stepper *stepper = stepper_create(&system, "");
  TS ts = stock_create(&system, TSRK, TSRK4);
  double *start = stock_bump(&system);
  double *y = state_create(system.size);
  double ours = INFINITY;
  double peer = INFINITY;
  bool agrees = true;
  for (int round = 0; round < ROUNDS; round++) {
    double before = clock_thread_seconds();
    agrees = stepper_run(stepper, &run, start, DBL_MAX) == RUN_OK && agrees;
    ours = fmin(ours, clock_thread_seconds() - before);

    memcpy(y, start, system.size * sizeof *y);
    const FloatMode mode = denormals_flush(); /* the peer has that advantage too */
    before = clock_thread_seconds();
    stock_run(ts, &system, &run, y);
    peer = fmin(peer, clock_thread_seconds() - before);
    denormals_restore(mode);
    const double size = system_norm(&system, y);
    agrees = system_distance(&system, y, stepper_state(stepper), y) <= AGREEMENT * size && agrees;
  }
  printf("RK4 heat step, n = %d, %s: ours %.2f us, TSRK with AIJ %.2f us, ratio %.1f%s\n", (int)n,
         isa_name(isa_current()), 1e6 * ours / STEPS, 1e6 * peer / STEPS, peer / ours,
         agrees ? "" : ", but the answers differ");
  state_destroy(y);
  state_destroy(start);
  TSDestroy(&ts);
  stepper_destroy(stepper);
  system_destroy(&system);
  return agrees;
}

int main(void) {
  bool agrees = compare(1024) && compare(64);
  if (isa_current() != ISA_PORTABLE) {
    isa_select(ISA_PORTABLE);
    agrees = compare(1024) && agrees;
  }
  session_stop();
  return agrees ? EXIT_SUCCESS : EXIT_FAILURE;
}
