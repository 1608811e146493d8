/* The largest gain of a linear map under quadratic constraints, as a semidefinite program.
 *
 * The unknowns are vectors x_0 .. x_(n-1) of any one dimension, and a form is a linear combination of them.
 * The program is to maximise Out / In subject to <p_i, q_i> <= 0, where Out sums the squares of the output
 * forms and In those of the last unknowns, the inputs. Its dual is to find the largest t with
 *
 *     In + sum d_i <p_i, q_i> - t Out >= 0 for all x,    d >= 0.
 *
 * The solver only proposes a witness x and multipliers d: it is for the caller to check them. A program's
 * answer has the same bits whatever it is solved beside, and on every instruction set. */
#pragma once

#include <stddef.h>

/* As many programs as fill the widest vector. */
enum { SDP_MAX_GROUP = 8 };

typedef struct {
  int order;       /* n */
  int inputs;      /* 1 to n */
  int constraints; /* at least 1 */
  int outputs;     /* at least 1 */
} SdpShape;

typedef enum {
  SDP_CLOSED,    /* 1/t and the witness's gain agree */
  SDP_HUGE,      /* the witness's gain is above the ceiling */
  SDP_UNBOUNDED, /* the witness meets the constraints with its inputs set to zero */
  SDP_STALLED,   /* the last iterate is returned */
} SdpOutcome;

/* Borrows its arrays. */
typedef struct {
  double *forms; /* n coefficients each: p_0, q_0, p_1, q_1, ..., then the outputs */
  /* n by n, lower triangular; row j is x_j. It arrives as the start, which must be regular, and is best
   * well inside the constraints. */
  double *witness;
  double *multipliers;
  double t;
  SdpOutcome outcome;
} SdpProgram;

typedef struct {
  double gap;     /* relative, between 1/t and Out / In */
  double ceiling; /* for Out / In */
} SdpGoal;

/* Starts zeroed, and grows to the largest shape that it has served. */
typedef struct {
  void *block;
  size_t size;
} SdpWorkspace;

void sdp_release(SdpWorkspace *workspace);

/* Solves programs of one shape side by side, in double precision. */
void sdp_solve(SdpShape shape, SdpGoal goal, SdpProgram *programs, int count, SdpWorkspace *workspace);

/* Solves one in quadruple precision, which takes some hundred times as long. */
void sdp_solve_precisely(SdpShape shape, SdpGoal goal, SdpProgram *program, SdpWorkspace *workspace);
