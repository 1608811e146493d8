#include "pde/spectrum/resolvent.h"

#include <umfpack.h>

enum { WORK_PER_ROW = 4 }; /* of a complex solve without refinement */

struct Resolvent {
  Sparse *matrix; /* with its whole diagonal */
  double complex *shifted;
  void *symbolic, *numeric;
  double control[UMFPACK_CONTROL];
  int64_t *integer_work;
  double *work;
};

Resolvent *resolvent_create(const Sparse *a) {
  Resolvent *resolvent = allocate(1, sizeof *resolvent);
  Sparse *identity = sparse_identity(a->ncol);
  resolvent->matrix = sparse_combine(1, a, 0, identity);
  sparse_free(identity);
  resolvent->shifted = allocate(resolvent->matrix->nzmax, sizeof(double complex));
  resolvent->integer_work = allocate(a->ncol, sizeof(int64_t));
  resolvent->work = allocate(WORK_PER_ROW * a->ncol, sizeof(double));
  umfpack_zl_defaults(resolvent->control);
  resolvent->control[UMFPACK_IRSTEP] = 0;
  resolvent->control[UMFPACK_ORDERING] = UMFPACK_ORDERING_AMD;
  resolvent->control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
  return resolvent;
}

void resolvent_free(Resolvent *resolvent) {
  umfpack_zl_free_symbolic(&resolvent->symbolic);
  umfpack_zl_free_numeric(&resolvent->numeric);
  sparse_free(resolvent->matrix);
  free(resolvent->shifted);
  free(resolvent->integer_work);
  free(resolvent->work);
  free(resolvent);
}

/* A positive status is a warning that the matrix is singular. */
static void end_on_error(int64_t status) {
  if (status < 0) {
    sparse_give_up(status == UMFPACK_ERROR_out_of_memory ? "out of memory" : "UMFPACK failed");
  }
}

bool resolvent_factor(Resolvent *resolvent, double complex shift) {
  const Columns c = sparse_columns(resolvent->matrix);
  for (int64_t j = 0; j < c.order; j++) {
    for (int64_t k = c.starts[j]; k < c.starts[j + 1]; k++) {
      resolvent->shifted[k] = c.values[k] - (c.rows[k] == j ? shift : 0);
    }
  }
  if (!resolvent->symbolic) {
    end_on_error(umfpack_zl_symbolic(c.order, c.order, c.starts, c.rows, NULL, NULL, &resolvent->symbolic,
                                     resolvent->control, NULL));
  }
  umfpack_zl_free_numeric(&resolvent->numeric);
  const int64_t status =
      umfpack_zl_numeric(c.starts, c.rows, (double *)resolvent->shifted, NULL, resolvent->symbolic,
                         &resolvent->numeric, resolvent->control, NULL);
  end_on_error(status);
  return status == UMFPACK_OK;
}

void resolvent_apply(Resolvent *resolvent, bool adjoint, const double *x, double *y) {
  const Columns c = sparse_columns(resolvent->matrix);
  umfpack_zl_wsolve(adjoint ? UMFPACK_At : UMFPACK_A, c.starts, c.rows, (double *)resolvent->shifted, NULL, y,
                    NULL, x, NULL, resolvent->numeric, resolvent->control, NULL, resolvent->integer_work,
                    resolvent->work);
}
