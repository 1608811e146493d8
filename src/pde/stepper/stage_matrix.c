#include "pde/stepper/stage_matrix.h"

#include "base/memory.h"

static PetscErrorCode preallocate(const System *system, int width, bool in_blocks, PetscInt *lengths,
                                  Mat *matrix) {
  const PetscInt nodes = (PetscInt)system->size;
  PetscInt entries = 0; /* which must fit an index */
  PetscCall(PetscIntCast((PetscInt64)system_entries(system) * width * width, &entries));
  for (PetscInt row = 0; row < nodes; row++) {
    lengths[row] = PetscMin(system->pattern.starts[row + 1] - system->pattern.starts[row], nodes);
  }
  PetscCall(MatCreate(PETSC_COMM_SELF, matrix));
  PetscCall(MatSetSizes(*matrix, nodes * width, nodes * width, nodes * width, nodes * width));
  PetscCall(MatSetType(*matrix, in_blocks && width > 1 ? MATSEQBAIJ : MATSEQAIJ));
  return MatXAIJSetPreallocation(*matrix, width, lengths, NULL, NULL, NULL);
}

PetscErrorCode stage_matrix_create(const System *system, int width, bool in_blocks, Mat *matrix) {
  PetscInt *lengths = allocate(system->size, sizeof *lengths);
  const PetscErrorCode code = preallocate(system, width, in_blocks, lengths, matrix);
  free(lengths);
  return code;
}

/* The rows of one node, one after another, as MatSetValuesBlocked takes them. */
static void fill_node(const System *system, const StageBlock *block, const double *jacobians, size_t stride,
                      size_t node, double *values) {
  const Pattern *pattern = &system->pattern;
  const int width = block->width;
  const bool is_frozen = node >= block->frozen_first && node < block->frozen_end;
  for (int i = 0; i < width; i++, jacobians += stride) {
    for (PetscInt entry = pattern->starts[node]; entry < pattern->starts[node + 1]; entry++) {
      const double derivative = is_frozen ? 0 : jacobians[entry];
      for (int j = 0; j < width; j++) {
        values[j] = -block->coupling[i * width + j] * derivative;
      }
      values[i] += pattern->columns[entry] == (PetscInt)node;
      values += width;
    }
  }
}

PetscErrorCode stage_matrix_fill(const System *system, const StageBlock *block, const double *jacobians,
                                 size_t stride, Mat matrix) {
  const Pattern *pattern = &system->pattern;
  double *values = NULL;
  size_t capacity = 0;
  PetscErrorCode code = 0;
  for (PetscInt node = 0; node < (PetscInt)system->size && !code; node++) {
    const PetscInt length = pattern->starts[node + 1] - pattern->starts[node];
    values = reserve(values, &capacity, (size_t)(length * block->width * block->width), sizeof *values);
    fill_node(system, block, jacobians, stride, (size_t)node, values);
    code = MatSetValuesBlocked(matrix, 1, &node, length, &pattern->columns[pattern->starts[node]], values,
                               INSERT_VALUES);
  }
  free(values);
  PetscCall(code);
  PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  return MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY);
}
