/* One method, and a batch of them. */
#pragma once

#include <stdbool.h>

#include "base/column.h"

enum { MAX_STAGES = 64 };

/* The relative error of a coefficient that is meant to be exact. It comes from an expression, so this is the
 * error of several roundings. */
#define COEFFICIENT_ERROR 0x1p-48

typedef enum { METHOD_TABLEAU, METHOD_RRK } MethodKind;

/* A tableau or a rational Runge-Kutta pair. It is large, so pass it by address. */
typedef struct {
  MethodKind kind;
  int stages;                        /* 2 for a pair */
  double alpha, beta;                /* of a pair */
  double b[MAX_STAGES];              /* of a tableau, as are c and a */
  double c[MAX_STAGES];              /* as given, or the row sums */
  double a[MAX_STAGES * MAX_STAGES]; /* a[i * stages + j] */
} Method;

/* Methods of one kind and size, a column for each coefficient. Borrows its columns. */
typedef struct {
  MethodKind kind;
  int stages;
  Column alpha, beta;
  const Column *a; /* a[i * stages + j] */
  const Column *b;
  const Column *c;
} MethodBatch;

void method_from_batch(const MethodBatch *batch, size_t point, Method *method);

enum { METHOD_COLUMNS = MAX_STAGES * (MAX_STAGES + 2) };

/* A batch in which every point is this method. Borrows it, and `columns`, of which it fills s(s + 2). */
MethodBatch method_as_batch(const Method *method, Column *columns);

/* Sets c to the row sums of A. */
void method_set_nodes(Method *method);
