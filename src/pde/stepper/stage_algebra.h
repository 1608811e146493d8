/* The linear algebra of a block of implicit stages: its matrix, and the defaults of its KSP. */
#pragma once

#include <petscksp.h>

#include "pde/stepper/stage_equations.h"
#include "pde/stepper/tridiagonal.h"

/* Start it as {equations, prefix}; it borrows both. */
typedef struct {
  const StageEquations *equations;
  const char *prefix; /* of PETSc's options */
  Mat matrix;
  Tridiagonal *tridiagonal; /* where it serves as the preconditioner, the matrix is an empty shell */
} StageAlgebra;

/* Whether the user gave options for the solvers with this prefix. */
bool stage_algebra_has_options(const char *prefix);

/* Makes the matrix, and sets the KSP up for a direct solve. The algebra must not move afterwards. */
PetscErrorCode stage_algebra_build(StageAlgebra *algebra, KSP ksp);
void stage_algebra_unbuild(StageAlgebra *algebra);

/* Call it when the equations have new Jacobians. */
PetscErrorCode stage_algebra_update(const StageAlgebra *algebra);
