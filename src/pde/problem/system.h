/* A problem on one grid: the system of ordinary differential equations y' = f(t, y). */
#pragma once

#include <float.h>
#include <petscdm.h>

#include "pde/problem/equation.h"

/* The places of the Jacobian's entries, in compressed rows. They include the diagonal. A negative column
 * stands for a neighbour on the boundary, and PETSc passes over it. */
typedef struct {
  PetscInt *starts;
  PetscInt *columns;
  double *values; /* of a constant operator with the coefficient 1; NULL on a line */
} Pattern;

struct System {
  const Equation *equation;
  int64_t n;
  size_t size;        /* the unknowns */
  double weight;      /* of each squared entry in a norm: h, or h^2 on the square */
  double coefficient; /* free to change between runs */
  double *mode;       /* sin(pi x) at the nodes of a line */
  Pattern pattern;
  DM grid; /* a DMDA for the square, else NULL */
};

/* Both start from a zeroed system, and leave the coefficient at 1. The matrix is sequential and square, and
 * its unknowns count as the inner nodes of a line. */
PetscErrorCode system_from_problem(Problem problem, int64_t n, System *system);
PetscErrorCode system_from_matrix(Mat matrix, System *system);

void system_destroy(System *system);

/* The coordinate x of an unknown. */
double system_x(const System *system, size_t unknown);

/* The unknown at x = 1/2, or just before it. */
size_t system_middle(const System *system);

/* Fills the state with the profile's values at the nodes. */
void system_sample(const System *system, const Profile *profile, double *state);

/* The Jacobian at a state, as a sequential AIJ matrix that the caller destroys. */
PetscErrorCode system_matrix(const System *system, const double *state, Mat *matrix);

/* The maximum norm of a Jacobian, given its entries or a state. */
double system_entries_norm(const System *system, const double *entries);
double system_jacobian_norm(const System *system, const double *state);

static inline double system_norm(const System *system, const double *state) {
  return sqrt(system->weight * kernels()->dot(system->size, state, state));
}

/* Leaves a - b in the state `gap`, which may be either of them. */
static inline double system_distance(const System *system, const double *a, const double *b, double *gap) {
  kernels()->combine(system->size, a, &(Term){-1, b}, 1, gap);
  return system_norm(system, gap);
}

static inline size_t system_entries(const System *system) {
  return (size_t)system->pattern.starts[system->size];
}
