/* The spectrum of an operator. */
#pragma once

#include "pde/matrix_file.h"

/* The largest modulus of an eigenvalue of a sequential AIJ matrix. Fails, saying why, if it cannot be vouched
 * for. Not collective, and gives the same bits on every rank; the session must have started. */
bool spectrum_radius(Mat matrix, double *radius, Error *error);
