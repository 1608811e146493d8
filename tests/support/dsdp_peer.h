/* The semidefinite program of a bound, posed apart from the product's code and solved by DSDP (Benson and
 * Ye). */
#pragma once

#include "analysis/bounds/relation.h"

enum { PEER_MAX_STAGES = 8 };

/* The bound is 1/sqrt(t). */
typedef struct {
  bool has_converged; /* by its own account */
  double t;           /* the dual objective */
  double primal;      /* the primal objective, which should be just above it */
} PeerAnswer;

PeerAnswer dsdp_bound(BoundKind kind, const Method *method, double hm, double disk);
