#include "pde/problem_matrix.h"

#include "pde/problem/state.h"
#include "pde/problem/system.h"

static PetscErrorCode linearize_at_start(const System *system, Mat *matrix) {
  double *start = state_create(system->size);
  if (!system->equation->is_linear) {
    system_sample(system, &(Profile){.kind = system->equation->own_start ? INITIAL_OWN : INITIAL_BUMP},
                  start);
  }
  const PetscErrorCode code = system_matrix(system, start, matrix);
  state_destroy(start);
  return code;
}

PetscErrorCode problem_matrix(Problem problem, int64_t n, double coefficient, Mat *matrix) {
  System system = {0};
  PetscErrorCode code = system_from_problem(problem, n, &system);
  system.coefficient = coefficient;
  if (!code) {
    code = linearize_at_start(&system, matrix);
  }
  system_destroy(&system);
  return code;
}
