/* What a bound is the supremum of. With V_i the difference of two stage values and W_i that of h f,
 *
 *     V = A W + (the inputs),    C_i = <W_i, V_i> - hm |V_i|^2 + kappa |W_i|^2 <= 0,    kappa = 1 / (2 disk).
 */
#pragma once

#include "method/reduce.h"

typedef enum {
  BOUND_BSI,    /* |V| / |Delta|, with an input Delta_i for each stage */
  BOUND_BS,     /* |b^T W| / |Delta| */
  BOUND_GROWTH, /* |y + b^T W| / |y|, with one input y for all */
} BoundKind;

/* A half-plane, a disk, or for kappa < 0 the outside of one. C = <W - edge V, slope V + kappa W>. */
typedef struct {
  double hm, disk, kappa;
  double edge; /* where its boundary meets the real axis, with the class to the left */
  double slope;
  double radius; /* infinite unless it is a disk */
} ProblemClass;

/* False unless the class has both an inside and an outside. */
bool problem_class_make(double hm, double disk, ProblemClass *problems);

typedef struct {
  BoundKind kind;
  ProblemClass problems;
  int stages; /* those that bear on the output: all for BOUND_BSI, and perhaps none for the others */
  int inputs;
  int tableau_stages;
  int stage_of[MAX_STAGES]; /* by stage of the tableau: the one here that stands for it, or -1 */
  double share[MAX_STAGES]; /* and its part in that one: 1, unless twins were merged */
  double b[MAX_STAGES];
  double a[MAX_STAGES * MAX_STAGES];
} Relation;

void relation_make(BoundKind kind, const Method *method, const ProblemClass *problems, Relation *relation);

/* The input that enters a stage. */
static inline int relation_input(const Relation *relation, int stage) {
  return relation->kind == BOUND_GROWTH ? 0 : stage;
}

/* Whether W of this stage enters nothing but its own constraint, and can meet that whatever V is. Its
 * multiplier is then 0. */
bool relation_is_idle(const Relation *relation, int stage);

/* A stage that proves the bound infinite, or -1. If the class holds arbitrarily large Z_i and stage i does
 * not depend on itself, the output is an affine function of Z_i, which is not constant if it reads W_i. */
int relation_explicit_stage(const Relation *relation);

/* How far left of the class's edge to look for a typical Z: where A Z is of order 1, if the class allows. */
double relation_typical_depth(const Relation *relation);

/* The same for one stage, by all that reads its W. */
double relation_stage_depth(const Relation *relation, int stage);

/* reads[i] gets the stages on which stage i depends, directly or through others. */
void stage_dependencies(int stages, const double *a, StageSet *reads);
