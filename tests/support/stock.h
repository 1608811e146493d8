/* PETSc's own steppers, as peers of ours. Anything amiss fails the current test. */
#pragma once

#include <petscts.h>

#include "pde/problem/system.h"
#include "pde/run.h"

/* Starts the session, and makes a problem's system. Release it with system_destroy. */
System stock_system(Problem problem, int64_t n, double coefficient);

/* A new state that holds the bump. */
double *stock_bump(const System *system);

/* A TSRK or a fully implicit TSARKIMEX with the tableau that PETSc knows by `name`. A linear system without
 * forcing is given to it as an AIJ matrix. Borrows the system. */
TS stock_create(const System *system, TSType type, const char *name);

/* Takes y through the run's steps. */
void stock_run(TS ts, const System *system, const Run *run, double *y);
