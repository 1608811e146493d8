#include "method/method.h"

void method_from_batch(const MethodBatch *batch, size_t point, Method *method) {
  const int s = batch->stages;
  method->kind = batch->kind;
  method->stages = s;
  if (batch->kind == METHOD_RRK) {
    method->alpha = column_at(batch->alpha, point);
    method->beta = column_at(batch->beta, point);
    return;
  }
  for (int i = 0; i < s * s; i++) {
    method->a[i] = column_at(batch->a[i], point);
  }
  for (int i = 0; i < s; i++) {
    method->b[i] = column_at(batch->b[i], point);
    method->c[i] = column_at(batch->c[i], point);
  }
}

MethodBatch method_as_batch(const Method *method, Column *columns) {
  const int s = method->stages;
  Column *b = columns + s * s;
  Column *c = b + s;
  for (int i = 0; i < s * s; i++) {
    columns[i] = (Column){&method->a[i], 0};
  }
  for (int i = 0; i < s; i++) {
    b[i] = (Column){&method->b[i], 0};
    c[i] = (Column){&method->c[i], 0};
  }
  return (MethodBatch){method->kind, s, {&method->alpha, 0}, {&method->beta, 0}, columns, b, c};
}

void method_set_nodes(Method *method) {
  const int s = method->stages;
  for (int i = 0; i < s; i++) {
    method->c[i] = 0;
    for (int j = 0; j < s; j++) {
      method->c[i] += method->a[i * s + j];
    }
  }
}
