/* The operations of expressions, and their values at one point. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum {
  OP_CONSTANT,
  OP_SLOT,
  OP_LOCAL,
  OP_NEGATE,
  OP_NOT,
  OP_ADD,
  OP_SUBTRACT,
  OP_MULTIPLY,
  OP_DIVIDE,
  OP_LESS,
  OP_AT_MOST,
  OP_GREATER,
  OP_AT_LEAST,
  OP_EQUAL,
  OP_UNEQUAL,
  OP_AND,
  OP_OR,
  OP_POWER, /* this and all that follow can be called by name */
  OP_SQRT,
  OP_CBRT,
  OP_ABS,
  OP_MIN,
  OP_MAX,
  OP_ISNAN,
  OP_IF,
  OP_LIBRARY, /* the first of the functions that need no name in C */
} Opcode;

enum {
  MAX_OPERANDS = 3,
  MAX_MULTIPLIED_POWER = 16, /* whole powers up to this one are products, and need no maths library */
};

typedef struct {
  const char *name;
  int operands;
  double (*unary)(double);
  double (*binary)(double, double);
} Operation;

/* By opcode. Ends with a NULL name. */
extern const Operation OPERATIONS[];

/* Operands that the operation does not take are ignored. */
double operation_apply(Opcode opcode, double a, double b, double c);

/* Whether x^exponent is found by repeated squaring. */
bool operation_multiplies(double exponent);
