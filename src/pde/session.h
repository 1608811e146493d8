/* The start and the end of PETSc and SLEPc, which only the commands that need them pay for. */
#pragma once

#include "base/error.h"

/* PETSc's options, for a later start. Borrows them. */
void session_set_options(int count, char *const *options);

/* Starts both, and MPI if it is not running. Collective over all ranks; later calls do nothing. */
bool session_start(Error *error);

/* Ends what session_start started, if anything. Collective. */
void session_stop(void);

/* Versions, such as "3.18.5". They need no start. */
const char *session_petsc_version(void);
const char *session_slepc_version(void);
