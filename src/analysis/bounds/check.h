/* The checks behind a bracket. They share nothing with the solver's formulation: they start from the tableau,
 * and bound their own rounding errors. Each comes in double and in quadruple precision. */
#pragma once

#include "analysis/bounds/relation.h"

enum { MAX_ORDER = 2 * MAX_STAGES };

/* Vectors of one dimension, one after another: W of each stage, and then the inputs. */
typedef struct {
  int dimension; /* 0 for no witness */
  double vectors[MAX_ORDER * MAX_ORDER];
} Witness;

/* Room for the checks, in either precision. */
typedef struct {
  _Alignas(16) unsigned char bytes[(2 * MAX_ORDER + 2) * MAX_ORDER * 16];
} CheckScratch;

typedef enum {
  CHECK_STRICT = 1,   /* true whatever the rounding errors were */
  CHECK_LENIENT = -1, /* true to within them */
} Strictness;

/* Whether d >= 0 and In + sum d_i C_i - Out / bound^2 is positive semidefinite. */
typedef bool UpperCheck(const Relation *relation, const double *multipliers, double bound,
                        Strictness strictness, CheckScratch *scratch);

/* A number that the witness's ratio is sure to reach; 0 unless it is sure to be in the class. */
typedef double LowerCheck(const Relation *relation, const Witness *witness);

UpperCheck check_upper_double, check_upper_quad;
LowerCheck check_lower_double, check_lower_quad;
