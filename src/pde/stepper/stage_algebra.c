#include "pde/stepper/stage_algebra.h"

#include "pde/session.h"

static const double KRYLOV_TOLERANCE = 1e-10;

bool stage_algebra_has_options(const char *prefix) {
  return session_has_option(prefix, "snes_") || session_has_option(prefix, "ksp_") ||
         session_has_option(prefix, "pc_");
}

static PetscErrorCode factor_line(PC pc) {
  const StageAlgebra *algebra = NULL;
  PetscCall(PCShellGetContext(pc, &algebra));
  const bool has_factors =
      tridiagonal_factor(algebra->tridiagonal, &algebra->equations->block, algebra->equations->jacobians);
  return PCSetFailedReason(pc, has_factors ? PC_NOERROR : PC_FACTOR_NUMERIC_ZEROPIVOT);
}

static PetscErrorCode solve_line(PC pc, Vec right_side, Vec solution) {
  const StageAlgebra *algebra = NULL;
  const double *in = NULL;
  double *out = NULL;
  PetscCall(PCShellGetContext(pc, &algebra));
  PetscCall(VecGetArrayRead(right_side, &in));
  PetscCall(VecGetArrayWrite(solution, &out));
  tridiagonal_solve(algebra->tridiagonal, in, out);
  PetscCall(VecRestoreArrayWrite(solution, &out));
  return VecRestoreArrayRead(right_side, &in);
}

static PetscErrorCode build_for_line(StageAlgebra *algebra, PC pc) {
  const PetscInt size = (PetscInt)algebra->equations->system->size * algebra->equations->block.width;
  PetscCall(MatCreateShell(PETSC_COMM_SELF, size, size, size, size, NULL, &algebra->matrix));
  PetscCall(PCSetType(pc, PCSHELL));
  PetscCall(PCShellSetContext(pc, algebra));
  PetscCall(PCShellSetSetUp(pc, factor_line));
  return PCShellSetApply(pc, solve_line);
}

static PetscErrorCode build_sparse(StageAlgebra *algebra, PC pc) {
  const System *system = algebra->equations->system;
  const int width = algebra->equations->block.width;
  PetscCall(
      stage_matrix_create(system, width, !session_has_option(algebra->prefix, "pc_"), &algebra->matrix));
  PetscCall(PCSetType(pc, PCLU));
  if (system->grid && width == 1) {
    PetscCall(PCSetDM(pc, system->grid)); /* for geometric multigrid */
  }
  return PCFactorSetMatOrderingType(pc, system->pattern.values ? MATORDERINGND : MATORDERINGNATURAL);
}

PetscErrorCode stage_algebra_build(StageAlgebra *algebra, KSP ksp) {
  PC pc = NULL;
  PetscCall(KSPSetType(ksp, session_has_option(algebra->prefix, "pc_type") ? KSPGMRES : KSPPREONLY));
  PetscCall(KSPSetTolerances(ksp, KRYLOV_TOLERANCE, 0, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(KSPGetPC(ksp, &pc));
  if (!stage_algebra_has_options(algebra->prefix)) {
    algebra->tridiagonal = tridiagonal_create(algebra->equations->system, algebra->equations->block.width);
  }
  return algebra->tridiagonal ? build_for_line(algebra, pc) : build_sparse(algebra, pc);
}

void stage_algebra_unbuild(StageAlgebra *algebra) {
  MatDestroy(&algebra->matrix);
  tridiagonal_destroy(algebra->tridiagonal);
  algebra->tridiagonal = NULL;
}

PetscErrorCode stage_algebra_update(const StageAlgebra *algebra) {
  const StageEquations *equations = algebra->equations;
  if (!algebra->tridiagonal) {
    PetscCall(stage_matrix_fill(equations->system, &equations->block, equations->jacobians, algebra->matrix));
  }
  PetscCall(MatAssemblyBegin(algebra->matrix, MAT_FINAL_ASSEMBLY));
  return MatAssemblyEnd(algebra->matrix, MAT_FINAL_ASSEMBLY);
}
