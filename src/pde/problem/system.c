#include "pde/problem/system.h"

#include <petscdmda.h>

#include "pde/problem/state.h"

static void make_line(System *system) {
  const PetscInt size = (PetscInt)system->size;
  const bool wraps = system->equation->domain == DOMAIN_CIRCLE;
  Pattern *pattern = &system->pattern;
  pattern->starts = allocate(system->size + 1, sizeof(PetscInt));
  pattern->columns = allocate(system->size * LINE_ENTRIES, sizeof(PetscInt));
  system->mode = state_create(system->size);
  for (PetscInt row = 0; row < size; row++) {
    PetscInt *columns = &pattern->columns[row * LINE_ENTRIES];
    columns[ENTRY_LEFT] = row == 0 && wraps ? size - 1 : row - 1;
    columns[ENTRY_DIAGONAL] = row;
    columns[ENTRY_RIGHT] = row + 1 < size ? row + 1 : wraps ? 0 : -1;
    pattern->starts[row + 1] = (row + 1) * LINE_ENTRIES;
    system->mode[row] = sin(M_PI * system_x(system, (size_t)row));
  }
}

/* Each row starts with its diagonal entry, which the matrix need not store. */
static PetscErrorCode copy_pattern(Mat matrix, System *system) {
  MatInfo info;
  PetscInt room = 0;
  PetscCall(MatGetInfo(matrix, MAT_LOCAL, &info));
  PetscCall(PetscIntCast((PetscInt64)info.nz_used + (PetscInt64)system->size, &room));
  Pattern *pattern = &system->pattern;
  pattern->starts = allocate(system->size + 1, sizeof(PetscInt));
  pattern->columns = allocate((size_t)room, sizeof(PetscInt));
  pattern->values = allocate((size_t)room, sizeof(double));
  for (PetscInt row = 0; row < (PetscInt)system->size; row++) {
    PetscInt count = 0;
    const PetscInt *columns = NULL;
    const double *values = NULL;
    PetscCall(MatGetRow(matrix, row, &count, &columns, &values));
    const PetscInt diagonal = pattern->starts[row];
    PetscInt end = diagonal + 1;
    pattern->columns[diagonal] = row;
    for (PetscInt k = 0; k < count; k++) {
      const PetscInt entry = columns[k] == row ? diagonal : end++;
      pattern->columns[entry] = columns[k];
      pattern->values[entry] = values[k];
    }
    pattern->starts[row + 1] = end;
    PetscCall(MatRestoreRow(matrix, row, &count, &columns, &values));
  }
  return 0;
}

static PetscErrorCode fill_laplacian(const System *system, Mat matrix) {
  const PetscInt side = (PetscInt)system->n - 1;
  const double scale = (double)system->n * (double)system->n;
  const double values[] = {-4 * scale, scale, scale, scale, scale};
  for (PetscInt j = 0; j < side; j++) {
    for (PetscInt i = 0; i < side; i++) {
      const MatStencil star[] = {
          {.i = i, .j = j},     {.i = i - 1, .j = j}, {.i = i + 1, .j = j},
          {.i = i, .j = j - 1}, {.i = i, .j = j + 1},
      };
      for (size_t k = 0; k < COUNT_OF(star); k++) {
        if (star[k].i >= 0 && star[k].i < side && star[k].j >= 0 && star[k].j < side) {
          PetscCall(MatSetValuesStencil(matrix, 1, star, 1, &star[k], &values[k], INSERT_VALUES));
        }
      }
    }
  }
  PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  return MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY);
}

static PetscErrorCode make_square(System *system) {
  const PetscInt side = (PetscInt)system->n - 1;
  PetscCall(DMDACreate2d(PETSC_COMM_SELF, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DMDA_STENCIL_STAR, side, side,
                         1, 1, 1, 1, NULL, NULL, &system->grid));
  PetscCall(DMSetUp(system->grid));
  Mat matrix = NULL;
  PetscCall(DMCreateMatrix(system->grid, &matrix));
  PetscErrorCode code = fill_laplacian(system, matrix);
  if (!code) {
    code = copy_pattern(matrix, system);
  }
  MatDestroy(&matrix);
  return code;
}

PetscErrorCode system_from_problem(Problem problem, int64_t n, System *system) {
  const Equation *equation = problem_equation(problem);
  *system = (System){.equation = equation, .n = n, .weight = 1 / (double)n, .coefficient = 1};
  system->size = (size_t)(equation->domain == DOMAIN_CIRCLE ? n : n - 1);
  if (equation->domain == DOMAIN_SQUARE) {
    system->size *= system->size;
    system->weight *= system->weight;
    return make_square(system);
  }
  if (equation->domain == DOMAIN_POINT) {
    system->n = 2; /* the one inner node of the coarsest line */
    system->size = 1;
    system->weight = 1;
  }
  make_line(system);
  return 0;
}

PetscErrorCode system_from_matrix(Mat matrix, System *system) {
  PetscInt size = 0;
  PetscCall(MatGetSize(matrix, &size, NULL));
  *system =
      (System){.equation = &USER_MATRIX, .n = (int64_t)size + 1, .size = (size_t)size, .coefficient = 1};
  system->weight = 1 / (double)system->n;
  return copy_pattern(matrix, system);
}

void system_destroy(System *system) {
  DMDestroy(&system->grid);
  state_destroy(system->mode);
  free(system->pattern.starts);
  free(system->pattern.columns);
  free(system->pattern.values);
  *system = (System){0};
}

double system_x(const System *system, size_t unknown) {
  const Domain domain = system->equation->domain;
  const size_t along = domain == DOMAIN_SQUARE ? unknown % (size_t)(system->n - 1) : unknown;
  return (double)(along + (domain != DOMAIN_CIRCLE)) / (double)system->n;
}

static double system_y(const System *system, size_t unknown) {
  if (system->equation->domain != DOMAIN_SQUARE) {
    return 0;
  }
  const size_t row = unknown / (size_t)(system->n - 1);
  return (double)(row + 1) / (double)system->n;
}

size_t system_middle(const System *system) {
  return (size_t)(system->n / 2) - (system->equation->domain != DOMAIN_CIRCLE);
}

void system_sample(const System *system, const Profile *profile, double *state) {
  for (size_t k = 0; k < system->size; k++) {
    state[k] = profile_at(profile, system, system_x(system, k), system_y(system, k));
  }
}

static PetscErrorCode assemble(const System *system, const double *entries, PetscInt *lengths, Mat *matrix) {
  const PetscInt size = (PetscInt)system->size;
  const PetscInt *starts = system->pattern.starts;
  for (PetscInt row = 0; row < size; row++) {
    lengths[row] = PetscMin(starts[row + 1] - starts[row], size);
  }
  PetscCall(MatCreateSeqAIJ(PETSC_COMM_SELF, size, size, 0, lengths, matrix));
  for (PetscInt row = 0; row < size; row++) {
    PetscCall(MatSetValues(*matrix, 1, &row, starts[row + 1] - starts[row],
                           &system->pattern.columns[starts[row]], &entries[starts[row]], INSERT_VALUES));
  }
  PetscCall(MatAssemblyBegin(*matrix, MAT_FINAL_ASSEMBLY));
  return MatAssemblyEnd(*matrix, MAT_FINAL_ASSEMBLY);
}

PetscErrorCode system_matrix(const System *system, const double *state, Mat *matrix) {
  double *entries = allocate(system_entries(system), sizeof *entries);
  PetscInt *lengths = allocate(system->size, sizeof *lengths);
  system->equation->linearize(system, state, entries);
  const PetscErrorCode code = assemble(system, entries, lengths, matrix);
  free(lengths);
  free(entries);
  return code;
}

double system_entries_norm(const System *system, const double *entries) {
  const PetscInt *starts = system->pattern.starts;
  double largest = 0;
  for (size_t row = 0; row < system->size; row++) {
    double sum = 0;
    for (PetscInt k = starts[row]; k < starts[row + 1]; k++) {
      sum += fabs(entries[k]);
    }
    largest = sum > largest ? sum : largest;
  }
  return largest;
}

double system_jacobian_norm(const System *system, const double *state) {
  double *entries = allocate(system_entries(system), sizeof *entries);
  system->equation->linearize(system, state, entries);
  const double norm = system_entries_norm(system, entries);
  free(entries);
  return norm;
}
