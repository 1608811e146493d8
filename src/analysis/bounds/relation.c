#include "analysis/bounds/relation.h"

#include <math.h>

bool problem_class_make(double hm, double disk, ProblemClass *problems) {
  const double kappa = 0.5 / disk;
  const double discriminant = 1 + 4 * kappa * hm;
  if (!(discriminant > 0 && discriminant < INFINITY)) {
    return false;
  }
  const double root = sqrt(discriminant);
  const double slope = (1 + root) / 2;
  *problems = (ProblemClass){hm, disk, kappa, hm / slope, slope, kappa > 0 ? disk * root : INFINITY};
  return true;
}

void relation_make(BoundKind kind, const Method *method, const ProblemClass *problems, Relation *relation) {
  const StageSet kept = kind == BOUND_BSI ? ~(StageSet)0 : method_used_stages(method, 0);
  int s = 0;
  for (int i = 0; i < method->stages; i++) {
    if (stage_is_in(kept, i)) {
      relation->original[s++] = i;
    }
  }
  relation->kind = kind;
  relation->problems = *problems;
  relation->stages = s;
  relation->inputs = kind == BOUND_GROWTH ? 1 : s;
  for (int i = 0; i < s; i++) {
    relation->b[i] = method->b[relation->original[i]];
    for (int j = 0; j < s; j++) {
      relation->a[i * s + j] = method->a[relation->original[i] * method->stages + relation->original[j]];
    }
  }
}

bool relation_is_idle(const Relation *relation, int stage) {
  if (relation->kind != BOUND_BSI) {
    return false;
  }
  for (int i = 0; i < relation->stages; i++) {
    if (relation->a[i * relation->stages + stage] != 0) {
      return false;
    }
  }
  return true;
}

int relation_explicit_stage(const Relation *relation) {
  if (relation->problems.kappa > 0) {
    return -1;
  }
  StageSet reads[MAX_STAGES];
  stage_dependencies(relation->stages, relation->a, reads);
  for (int i = 0; i < relation->stages; i++) {
    if (!stage_is_in(reads[i], i) && !relation_is_idle(relation, i)) {
      return i;
    }
  }
  return -1;
}

/* For coefficients whose squares have this sum in a column. */
static double depth_for(const ProblemClass *problems, double square) {
  const double depth = (square > 0 ? sqrt(2 / square) : 1) + fabs(problems->edge);
  return depth < problems->radius ? depth : problems->radius;
}

double relation_typical_depth(const Relation *relation) {
  double square = 0;
  for (int i = 0; i < relation->stages * relation->stages; i++) {
    square += relation->a[i] * relation->a[i];
  }
  return depth_for(&relation->problems, square / relation->stages);
}

double relation_stage_depth(const Relation *relation, int stage) {
  double square = relation->kind == BOUND_BSI ? 0 : relation->b[stage] * relation->b[stage];
  for (int i = 0; i < relation->stages; i++) {
    square += relation->a[i * relation->stages + stage] * relation->a[i * relation->stages + stage];
  }
  return depth_for(&relation->problems, square);
}

/* Warshall's transitive closure. */
void stage_dependencies(int stages, const double *a, StageSet *reads) {
  for (int i = 0; i < stages; i++) {
    reads[i] = 0;
    for (int j = 0; j < stages; j++) {
      reads[i] |= (StageSet)(a[i * stages + j] != 0) << j;
    }
  }
  for (int k = 0; k < stages; k++) {
    for (int i = 0; i < stages; i++) {
      reads[i] |= stage_is_in(reads[i], k) ? reads[k] : 0;
    }
  }
}
