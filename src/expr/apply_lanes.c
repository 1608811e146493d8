#include "expr/apply.h"

#include <stdlib.h>

#include "numeric/lanes.h"

LANES_INLINE LaneMask is_nan(Lanes x) {
  return x != x; // NOLINT(misc-redundant-expression)
}

LANES_INLINE Lanes unless_nan(Lanes value, Lanes a, Lanes b) {
  return lanes_select(is_nan(a) | is_nan(b), lanes_all(NAN), value);
}

LANES_INLINE Lanes truth(LaneMask holds, Lanes a, Lanes b) {
  return unless_nan((Lanes)(holds & (LaneMask)lanes_all(1)), a, b);
}

LANES_INLINE Lanes whole_power(Lanes base, int exponent) {
  Lanes product = lanes_all(1);
  for (int bits = abs(exponent); bits > 1; bits /= 2) {
    product = bits % 2 ? product * base : product;
    base *= base;
  }
  product *= base;
  return exponent < 0 ? 1 / product : product;
}

/* The counterpart of operation_apply. */
LANES_INLINE Lanes combine(Opcode opcode, Lanes a, Lanes b) {
  switch (opcode) {
  case OP_NEGATE:
    return -a;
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
  case OP_EQUAL:
    return truth(a == b, a, b);
  case OP_UNEQUAL:
    return truth(a != b, a, b);
  case OP_AND:
    return lanes_select((a == 0) | (b == 0), lanes_all(0), unless_nan(lanes_all(1), a, b));
  case OP_OR:
    return lanes_select((lanes_abs(a) > 0) | (lanes_abs(b) > 0), lanes_all(1),
                        unless_nan(lanes_all(0), a, b));
  case OP_SQRT:
    return lanes_sqrt(a);
  case OP_ABS:
    return lanes_abs(a);
  case OP_MIN:
    return lanes_select(is_nan(a), a, lanes_min(a, b));
  case OP_MAX:
    return lanes_select(is_nan(a), a, lanes_max(a, b));
  default:
    return whole_power(a, (int)b[0]);
  }
}

typedef struct {
  Column a, b;
  size_t count; /* a multiple of LANES */
  bool is_last;
  double *result;
} Sweep;

/* The opcode and the three flags are constants wherever this is inlined, so each loop is a bare one. */
LANES_INLINE void loop(Opcode opcode, Sweep s, bool a_varies, bool b_varies, bool is_last) {
  const Lanes a = lanes_all(s.a.values[0]);
  const Lanes b = lanes_all(s.b.values[0]);
#pragma GCC unroll 4
  for (size_t i = 0; i < s.count; i += LANES) {
    const Lanes x =
        combine(opcode, a_varies ? lanes_load(s.a.values + i) : a, b_varies ? lanes_load(s.b.values + i) : b);
    lanes_store(s.result + i, is_last ? lanes_select(is_nan(x), lanes_all(NAN), x) : x);
  }
}

LANES_INLINE size_t sweep_strided(Opcode opcode, Sweep s, bool a_varies, bool b_varies) {
  const bool is_truth = opcode >= OP_LESS && opcode <= OP_OR;
  if (s.is_last && !is_truth) {
    loop(opcode, s, a_varies, b_varies, true);
  } else {
    loop(opcode, s, a_varies, b_varies, false);
  }
  return s.count;
}

LANES_INLINE size_t sweep_first(Opcode opcode, Sweep s) {
  return sweep_strided(opcode, s, true, false);
}

LANES_INLINE size_t sweep_both(Opcode opcode, Sweep s) {
  if (s.b.stride == 0) {
    return sweep_first(opcode, s);
  }
  return s.a.stride == 0 ? sweep_strided(opcode, s, false, true) : sweep_strided(opcode, s, true, true);
}

size_t LANES_NAME(expr_apply)(Opcode opcode, Column a, Column b, size_t count, bool is_last, double *result) {
  static const double zero = 0;
  const Sweep s = {a, b, count - count % LANES, is_last, result};
  switch (opcode) {
  case OP_NEGATE:
    return sweep_first(OP_NEGATE, s);
  case OP_NOT:
    return sweep_first(OP_EQUAL, (Sweep){a, {&zero, 0}, s.count, is_last, result});
  case OP_ADD:
    return sweep_both(OP_ADD, s);
  case OP_SUBTRACT:
    return sweep_both(OP_SUBTRACT, s);
  case OP_MULTIPLY:
    return sweep_both(OP_MULTIPLY, s);
  case OP_DIVIDE:
    return sweep_both(OP_DIVIDE, s);
  case OP_LESS:
    return sweep_both(OP_LESS, s);
  case OP_AT_MOST:
    return sweep_both(OP_AT_MOST, s);
  case OP_GREATER:
    return LANES_NAME(expr_apply)(OP_LESS, b, a, count, is_last, result);
  case OP_AT_LEAST:
    return LANES_NAME(expr_apply)(OP_AT_MOST, b, a, count, is_last, result);
  case OP_EQUAL:
    return sweep_both(OP_EQUAL, s);
  case OP_UNEQUAL:
    return sweep_both(OP_UNEQUAL, s);
  case OP_AND:
    return sweep_both(OP_AND, s);
  case OP_OR:
    return sweep_both(OP_OR, s);
  case OP_SQRT:
    return sweep_first(OP_SQRT, s);
  case OP_ABS:
    return sweep_first(OP_ABS, s);
  case OP_MIN:
    return sweep_both(OP_MIN, s);
  case OP_MAX:
    return sweep_both(OP_MAX, s);
  case OP_POWER:
    if (b.stride == 0 && b.values[0] == 2) {
      return sweep_strided(OP_MULTIPLY, (Sweep){a, a, s.count, is_last, result}, true, true);
    }
    return b.stride == 0 && operation_multiplies(b.values[0]) ? sweep_first(OP_POWER, s) : 0;
  default:
    return 0;
  }
}
