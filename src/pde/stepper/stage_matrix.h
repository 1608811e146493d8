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

/* Stage i has the Jacobian whose entries are at entries + i * stride. */
typedef struct {
  double *entries;
  size_t stride;
} StageJacobians;

/* Sets the matrix to I - coupling x J, for the caller to assemble. */
PetscErrorCode stage_matrix_fill(const System *system, const StageBlock *block, StageJacobians jacobians,
                                 Mat matrix);

/* Its block for one entry of a node's row of J, by rows that are `pitch` apart. */
static inline void stage_matrix_block(int width, const StageBlock *block, StageJacobians jacobians,
                                      size_t node, size_t entry, bool is_diagonal, size_t pitch,
                                      double *values) {
  const bool is_frozen = node >= block->frozen_first && node < block->frozen_end;
  for (int i = 0; i < width; i++, entry += jacobians.stride, values += pitch) {
    const double derivative = is_frozen ? 0 : jacobians.entries[entry];
    for (int j = 0; j < width; j++) {
      values[j] = (is_diagonal && i == j) - block->coupling[i * width + j] * derivative;
    }
  }
}
