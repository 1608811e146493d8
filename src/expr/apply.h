/* One operation on columns, across SIMD lanes. */
#pragma once

#include "base/column.h"
#include "expr/operation.h"
#include "numeric/isa.h"

/* Fills a leading part of `result`, which may be one of the operands, and returns its length: whole vectors,
 * or nothing for an operation that has no vector form. At least one operand has stride 1, and b repeats a
 * if there is only one. With `is_last`, every NaN that it writes is NAN. */
typedef size_t ApplyKernel(Opcode opcode, Column a, Column b, size_t count, bool is_last, double *result);

LANES_DECLARE(ApplyKernel, expr_apply);
