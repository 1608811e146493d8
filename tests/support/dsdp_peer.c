#include "support/dsdp_peer.h"

#include <dsdp/dsdp5.h>
#include <math.h>

enum { ORDER = 2 * PEER_MAX_STAGES, PACKED = ORDER * (ORDER + 1) / 2 };

/* The relative gap at which the product stops. DSDP measures it against 1 + |t|, which asks less. */
static const double GAP = 1e-7;

/* These, and one reuse of the Schur matrix, take about half the time of its defaults on these programs. */
static const double FIRST_INFEASIBILITY = 10;
static const double FIRST_PRIMAL = 1e3;

/* DSDP can report success with a primal matrix that is far from feasible, and then its t is too small. */
static const double PRIMAL_INFEASIBILITY = 1e-6;

/* DSDP maximises t subject to matrices[0] - sum y_k matrices[k] >= 0, where y is d and then t. */
typedef struct {
  int order;
  double matrices[PEER_MAX_STAGES + 2][PACKED];
} Pencil;

static void add_product(const Pencil *pencil, double weight, const double *x, const double *y,
                        double *packed) {
  for (int i = 0; i < pencil->order; i++) {
    for (int j = 0; j <= i; j++) {
      *packed++ += weight * (x[i] * y[j] + x[j] * y[i]) / 2;
    }
  }
}

static void pose(BoundKind kind, const Method *method, double hm, double disk, Pencil *pencil) {
  const int s = method->stages;
  const int inputs = kind == BOUND_GROWTH ? 1 : s;
  pencil->order = inputs + s;
  double result[ORDER] = {kind == BOUND_GROWTH};
  for (int i = 0; i < s; i++) {
    double w[ORDER] = {0};
    double v[ORDER] = {0};
    w[inputs + i] = 1;
    v[i % inputs] = 1;
    if (i < inputs) {
      add_product(pencil, 1, v, v, pencil->matrices[0]);
    }
    for (int j = 0; j < s; j++) {
      v[inputs + j] = method->a[i * s + j];
    }
    add_product(pencil, -1, w, v, pencil->matrices[1 + i]);
    add_product(pencil, hm, v, v, pencil->matrices[1 + i]);
    add_product(pencil, -1 / (2 * disk), w, w, pencil->matrices[1 + i]);
    add_product(pencil, kind == BOUND_BSI, v, v, pencil->matrices[1 + s]);
    result[inputs + i] = method->b[i];
  }
  add_product(pencil, kind != BOUND_BSI, result, result, pencil->matrices[1 + s]);
}

PeerAnswer dsdp_bound(BoundKind kind, const Method *method, double hm, double disk) {
  const int s = method->stages;
  Pencil pencil = {0};
  pose(kind, method, hm, disk, &pencil);
  const int n = pencil.order;

  DSDP solver;
  SDPCone cone;
  BCone signs;
  int status = DSDPCreate(s + 1, &solver);
  status |= DSDPCreateSDPCone(solver, 1, &cone);
  status |= SDPConeSetBlockSize(cone, 0, n);
  for (int k = 0; k <= s + 1; k++) {
    status |= SDPConeSetADenseVecMat(cone, 0, k, n, 1, pencil.matrices[k], n * (n + 1) / 2);
  }
  status |= DSDPCreateBCone(solver, &signs);
  status |= BConeAllocateBounds(signs, s);
  for (int k = 1; k <= s; k++) {
    status |= BConeSetLowerBound(signs, k, 0);
  }
  status |= DSDPSetDualObjective(solver, s + 1, 1);
  status |= DSDPSetGapTolerance(solver, GAP);
  status |= DSDPReuseMatrix(solver, 1);
  status |= DSDPSetR0(solver, FIRST_INFEASIBILITY);
  status |= DSDPSetZBar(solver, FIRST_PRIMAL);
  status |= DSDPSetup(solver);
  status |= DSDPSolve(solver);
  status |= DSDPComputeX(solver);

  PeerAnswer answer = {0};
  DSDPTerminationReason reason;
  double infeasibility;
  double primal_infeasibility;
  status |= DSDPStopReason(solver, &reason);
  status |= DSDPGetR(solver, &infeasibility);
  status |= DSDPGetPInfeasibility(solver, &primal_infeasibility);
  status |= DSDPGetDObjective(solver, &answer.t);
  status |= DSDPGetPPObjective(solver, &answer.primal);
  status |= DSDPDestroy(solver);
  answer.has_converged = status == 0 && reason == DSDP_CONVERGED && infeasibility <= GAP * GAP &&
                         primal_infeasibility <= PRIMAL_INFEASIBILITY;
  return answer;
}
