/* The matrix of a block of coupled implicit stages. */
#pragma once

#include "pde/problem/system.h"

/* The equations K_i = f(t_i, z_i + sum of coupling[i * width + j] K_j) for the slopes K_i. With the slopes as
 * unknowns, nothing needs the inverse of A. The unknowns of one node are adjacent, which keeps a band. */
typedef struct {
  int width;
  double *coupling;                /* dt times the block of A */
  size_t frozen_first, frozen_end; /* nodes whose slopes are zero instead */
} StageBlock;

/* Preallocates a sequential matrix. BAIJ factors and solves faster, but fewer preconditioners take it. */
PetscErrorCode stage_matrix_create(const System *system, int width, bool in_blocks, Mat *matrix);

/* Sets it to I - coupling x J. Stage i has the Jacobian whose entries are at jacobians + i * stride. */
PetscErrorCode stage_matrix_fill(const System *system, const StageBlock *block, const double *jacobians,
                                 size_t stride, Mat matrix);
