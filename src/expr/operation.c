#include "expr/operation.h"

#include <math.h>
#include <stdlib.h>

#include "expr/expr.h"

static double truth(bool holds, double a, double b) {
  return isunordered(a, b) ? NAN : (double)holds;
}

static double minimum(double a, double b) {
  return isnan(a) || a < b ? a : b;
}

static double maximum(double a, double b) {
  return isnan(a) || a > b ? a : b;
}

static double sign(double x) {
  return truth(x > 0, x, x) - truth(x < 0, x, x);
}

/* With the sign of the divisor, as in Python, Julia and MATLAB. */
static double modulo(double a, double b) {
  const double rest = fmod(a, b);
  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

static double is_nan(double x) {
  return isnan(x) != 0;
}

static double is_infinite(double x) {
  return isinf(x) != 0;
}

static double is_finite(double x) {
  return isfinite(x) != 0;
}

bool operation_multiplies(double exponent) {
  return fabs(exponent) <= MAX_MULTIPLIED_POWER && exponent == (int)exponent && exponent != 0;
}

/* apply_lanes.c rounds in the same order. */
static double power(double base, double exponent) {
  if (!operation_multiplies(exponent)) {
    return isunordered(base, exponent) ? NAN : pow(base, exponent);
  }
  double product = 1;
  for (int bits = abs((int)exponent); bits > 1; bits /= 2) {
    product = bits % 2 ? product * base : product;
    base *= base;
  }
  product *= base;
  return exponent < 0 ? 1 / product : product;
}

const Operation OPERATIONS[] = {
    [OP_CONSTANT] = {"constant", 0, NULL, NULL},
    [OP_SLOT] = {"slot", 0, NULL, NULL},
    [OP_LOCAL] = {"local", 0, NULL, NULL},
    [OP_NEGATE] = {"negate", 1, NULL, NULL},
    [OP_NOT] = {"not", 1, NULL, NULL},
    [OP_ADD] = {"+", 2, NULL, NULL},
    [OP_SUBTRACT] = {"-", 2, NULL, NULL},
    [OP_MULTIPLY] = {"*", 2, NULL, NULL},
    [OP_DIVIDE] = {"/", 2, NULL, NULL},
    [OP_LESS] = {"<", 2, NULL, NULL},
    [OP_AT_MOST] = {"<=", 2, NULL, NULL},
    [OP_GREATER] = {">", 2, NULL, NULL},
    [OP_AT_LEAST] = {">=", 2, NULL, NULL},
    [OP_EQUAL] = {"==", 2, NULL, NULL},
    [OP_UNEQUAL] = {"!=", 2, NULL, NULL},
    [OP_AND] = {"and", 2, NULL, NULL},
    [OP_OR] = {"or", 2, NULL, NULL},
    [OP_POWER] = {"pow", 2, NULL, power},
    [OP_SQRT] = {"sqrt", 1, sqrt, NULL},
    [OP_CBRT] = {"cbrt", 1, cbrt, NULL},
    [OP_ABS] = {"abs", 1, fabs, NULL},
    [OP_MIN] = {"min", 2, NULL, minimum},
    [OP_MAX] = {"max", 2, NULL, maximum},
    [OP_ISNAN] = {"isnan", 1, is_nan, NULL},
    [OP_IF] = {"if", 3, NULL, NULL},
    [OP_LIBRARY] = {"exp", 1, exp, NULL},
    {"expm1", 1, expm1, NULL},
    {"log", 1, log, NULL},
    {"ln", 1, log, NULL},
    {"log1p", 1, log1p, NULL},
    {"log2", 1, log2, NULL},
    {"log10", 1, log10, NULL},
    {"sin", 1, sin, NULL},
    {"cos", 1, cos, NULL},
    {"tan", 1, tan, NULL},
    {"asin", 1, asin, NULL},
    {"acos", 1, acos, NULL},
    {"atan", 1, atan, NULL},
    {"atan2", 2, NULL, atan2},
    {"sinh", 1, sinh, NULL},
    {"cosh", 1, cosh, NULL},
    {"tanh", 1, tanh, NULL},
    {"asinh", 1, asinh, NULL},
    {"acosh", 1, acosh, NULL},
    {"atanh", 1, atanh, NULL},
    {"floor", 1, floor, NULL},
    {"ceil", 1, ceil, NULL},
    {"round", 1, round, NULL},
    {"sign", 1, sign, NULL},
    {"mod", 2, NULL, modulo},
    {"hypot", 2, NULL, hypot},
    {"isinf", 1, is_infinite, NULL},
    {"isfinite", 1, is_finite, NULL},
    {NULL, 0, NULL, NULL},
};

double operation_apply(Opcode opcode, double a, double b, double c) {
  switch (opcode) {
  case OP_NEGATE:
    return -a;
  case OP_NOT:
    return truth(a == 0, a, a);
  case OP_ADD:
    return a + b;
  case OP_SUBTRACT:
    return a - b;
  case OP_MULTIPLY:
    return a * b;
  case OP_DIVIDE:
    return a / b;
  case OP_LESS:
    return truth(a < b, a, b);
  case OP_AT_MOST:
    return truth(a <= b, a, b);
  case OP_GREATER:
    return truth(a > b, a, b);
  case OP_AT_LEAST:
    return truth(a >= b, a, b);
  case OP_EQUAL:
    return truth(a == b, a, b);
  case OP_UNEQUAL:
    return truth(a != b, a, b);
  case OP_AND:
    return a == 0 || b == 0 ? 0 : truth(true, a, b);
  case OP_OR:
    return expr_holds(a) || expr_holds(b) ? 1 : truth(false, a, b);
  case OP_IF:
    return isnan(a) ? NAN : a != 0 ? b : c;
  default:
    return OPERATIONS[opcode].unary ? OPERATIONS[opcode].unary(a) : OPERATIONS[opcode].binary(a, b);
  }
}
