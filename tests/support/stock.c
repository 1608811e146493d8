#include "support/stock.h"

#include "pde/problem/state.h"
#include "pde/session.h"
#include "support/check.h"

#define MUST(call) assert_int_equal(call, 0)

System stock_system(Problem problem, int64_t n, double coefficient) {
  System system = {0};
  assert_true(session_start(&(Error){0}));
  MUST(system_from_problem(problem, n, &system));
  system.coefficient = coefficient;
  return system;
}

double *stock_bump(const System *system) {
  double *y = state_create(system->size);
  system_sample(system, &(Profile){.kind = INITIAL_BUMP}, y);
  return y;
}

static PetscErrorCode evaluate(TS ts, double t, Vec in, Vec out, void *context) {
  (void)ts;
  const System *system = context;
  const double *from = NULL;
  double *to = NULL;
  PetscCall(VecGetArrayRead(in, &from));
  PetscCall(VecGetArrayWrite(out, &to));
  double *y = memcpy(state_create(system->size), from, system->size * sizeof *y);
  double *f = state_create(system->size);
  system->equation->evaluate(system, t, y, f);
  memcpy(to, f, system->size * sizeof *f);
  state_destroy(y);
  state_destroy(f);
  PetscCall(VecRestoreArrayWrite(out, &to));
  return VecRestoreArrayRead(in, &from);
}

static PetscErrorCode linearize(TS ts, double t, Vec in, Mat applied, Mat stored, void *context) {
  (void)ts, (void)t, (void)applied;
  const double *y = NULL;
  Mat fresh = NULL;
  PetscCall(VecGetArrayRead(in, &y));
  PetscCall(system_matrix(context, y, &fresh));
  PetscCall(VecRestoreArrayRead(in, &y));
  PetscCall(MatCopy(fresh, stored, SAME_NONZERO_PATTERN));
  return MatDestroy(&fresh);
}

static void solve_tightly(TS ts) {
  SNES snes = NULL;
  KSP ksp = NULL;
  PC pc = NULL;
  MUST(TSGetSNES(ts, &snes));
  MUST(SNESSetTolerances(snes, 1e-13, 1e-13, 1e-14, PETSC_DEFAULT, PETSC_DEFAULT));
  MUST(SNESGetKSP(snes, &ksp));
  MUST(KSPGetPC(ksp, &pc));
  MUST(PCSetType(pc, PCLU));
}

TS stock_create(const System *system, TSType type, const char *name) {
  const bool is_explicit = strcmp(type, TSRK) == 0;
  TS ts = NULL;
  TSAdapt adapt = NULL;
  Mat matrix = NULL;
  double *y = stock_bump(system);
  MUST(system_matrix(system, y, &matrix));
  state_destroy(y);
  MUST(TSCreate(PETSC_COMM_SELF, &ts));
  MUST(TSSetType(ts, type));
  if (is_explicit && system->equation->is_linear && !system->equation->is_forced) {
    MUST(TSSetRHSFunction(ts, NULL, TSComputeRHSFunctionLinear, NULL));
    MUST(TSSetRHSJacobian(ts, matrix, matrix, TSComputeRHSJacobianConstant, NULL));
  } else {
    MUST(TSSetRHSFunction(ts, NULL, evaluate, (void *)system));
    MUST(TSSetRHSJacobian(ts, matrix, matrix, linearize, (void *)system));
  }
  MUST(MatDestroy(&matrix));
  if (is_explicit) {
    MUST(TSRKSetType(ts, name));
  } else {
    MUST(TSARKIMEXSetType(ts, name));
    MUST(TSARKIMEXSetFullyImplicit(ts, PETSC_TRUE));
    solve_tightly(ts);
  }
  MUST(TSGetAdapt(ts, &adapt));
  MUST(TSAdaptSetType(adapt, TSADAPTNONE));
  MUST(TSSetExactFinalTime(ts, TS_EXACTFINALTIME_STEPOVER));
  return ts;
}

void stock_run(TS ts, const System *system, const Run *run, double *y) {
  Vec solution = NULL;
  MUST(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, (PetscInt)system->size, y, &solution));
  MUST(TSSetStepNumber(ts, 0));
  MUST(TSSetTime(ts, run->t_start));
  MUST(TSSetTimeStep(ts, run->dt));
  MUST(TSSetMaxSteps(ts, (PetscInt)run->steps));
  MUST(TSSolve(ts, solution));
  MUST(VecDestroy(&solution));
}
