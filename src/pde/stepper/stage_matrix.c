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

PetscErrorCode stage_matrix_fill(const System *system, const StageBlock *block, StageJacobians jacobians,
                                 Mat matrix) {
  const Pattern *pattern = &system->pattern;
  const size_t width = (size_t)block->width;
  double *values = NULL;
  size_t capacity = 0;
  PetscErrorCode code = 0;
  for (PetscInt node = 0; node < (PetscInt)system->size && !code; node++) {
    const size_t first = (size_t)pattern->starts[node];
    const size_t length = (size_t)pattern->starts[node + 1] - first;
    values = reserve(values, &capacity, length * width * width, sizeof *values);
    for (size_t k = 0; k < length; k++) {
      stage_matrix_block(block->width, block, jacobians, (size_t)node, first + k,
                         pattern->columns[first + k] == node, length * width, &values[k * width]);
    }
    code = MatSetValuesBlocked(matrix, 1, &node, (PetscInt)length, &pattern->columns[first], values,
                               INSERT_VALUES);
  }
  free(values);
  return code;
}
