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

/* Whether the two stages have the same row, the same column and the same weight. */
static bool are_twins(const Relation *relation, int i, int j) {
  const int s = relation->stages;
  const double *a = relation->a;
  bool is_same = relation->b[i] == relation->b[j];
  for (int k = 0; k < s && is_same; k++) {
    is_same = a[i * s + k] == a[j * s + k] && a[k * s + i] == a[k * s + j];
  }
  return is_same;
}

/* Lets stage i stand for itself and for its twin j > i. Doubling rounds nothing. */
static void merge(Relation *relation, int i, int j) {
  const int s = relation->stages--;
  int entries = 0;
  for (int k = 0; k < s * s; k++) {
    if (k / s != j && k % s != j) {
      relation->a[entries++] = relation->a[k] * (k % s == i ? 2 : 1);
    }
  }
  relation->b[i] *= 2;
  for (int k = j; k + 1 < s; k++) {
    relation->b[k] = relation->b[k + 1];
  }
  for (int k = 0; k < relation->tableau_stages; k++) {
    const int stage = relation->stage_of[k];
    relation->share[k] /= stage == i || stage == j ? 2 : 1;
    relation->stage_of[k] = stage == j ? i : stage - (stage > j);
  }
}

/* With one input, twins have the same V, and only the mean of their W counts, which a convex class holds too.
 * Left apart, their difference makes the form singular for all multipliers, and none pass the strict check.
 */
static bool merge_a_pair(Relation *relation) {
  for (int j = 1; j < relation->stages; j++) {
    for (int i = 0; i < j; i++) {
      if (are_twins(relation, i, j)) {
        merge(relation, i, j);
        return true;
      }
    }
  }
  return false;
}

void relation_make(BoundKind kind, const Method *method, const ProblemClass *problems, Relation *relation) {
  const StageSet kept = kind == BOUND_BSI ? ~(StageSet)0 : method_used_stages(method, 0);
  int original[MAX_STAGES];
  int s = 0;
  for (int i = 0; i < method->stages; i++) {
    relation->stage_of[i] = stage_is_in(kept, i) ? s : -1;
    relation->share[i] = 1;
    if (stage_is_in(kept, i)) {
      original[s++] = i;
    }
  }
  relation->kind = kind;
  relation->problems = *problems;
  relation->tableau_stages = method->stages;
  relation->stages = s;
  relation->inputs = kind == BOUND_GROWTH ? 1 : s;
  for (int i = 0; i < s; i++) {
    relation->b[i] = method->b[original[i]];
    for (int j = 0; j < s; j++) {
      relation->a[i * s + j] = method->a[original[i] * method->stages + original[j]];
    }
  }
  for (bool may_merge = kind == BOUND_GROWTH && problems->kappa >= 0; may_merge;) {
    may_merge = merge_a_pair(relation);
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
