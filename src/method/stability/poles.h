/* The poles of a stability function. */
#pragma once

#include "method/stability/expand.h"

typedef struct {
  int count;
  Complex w[MAX_STAGES]; /* 1 / z, in the closed upper half-plane */
} Poles;

/* Gives a point outside the stability region right beside each finite pole. A zero of Q that P cancels gives
 * none, unless it lies outside the region anyway. */
void find_poles(const StabilityFunction *function, Poles *poles);
