/* A problem's operator as a matrix of PETSc. */
#pragma once

#include <petscmat.h>

#include "pde/problem.h"

/* Makes a sequential AIJ matrix on PETSC_COMM_SELF, with every diagonal entry stored; the caller destroys
 * it. For a nonlinear problem it is the Jacobian at the default initial state. The grid has passed
 * problem_check_grid. It needs a session, and is not collective. */
PetscErrorCode problem_matrix(Problem problem, int64_t n, double coefficient, Mat *matrix);
