#include "pde/memo.h"

#include <string.h>

#include "base/memory.h"

enum { MOST_ENTRIES = 1024, MOST_REALS = 1 << 20 };

double *memo_find(Memo *memo, const double *key, bool *is_new) {
  const size_t length = memo->key_length + memo->result_length;
  const size_t key_bytes = memo->key_length * sizeof *key;
  const size_t most = smaller(MOST_ENTRIES, larger(MOST_REALS / length, 1));
  const size_t count = smaller(memo->stored, most);
  for (size_t age = 1; age <= count; age++) {
    double *entry = &memo->entries[(memo->stored - age) % most * length];
    if (memcmp(entry, key, key_bytes) == 0) {
      *is_new = false;
      return entry + memo->key_length;
    }
  }
  memo->entries = reserve(memo->entries, &memo->capacity, smaller(count + 1, most) * length, sizeof *key);
  double *entry = &memo->entries[memo->stored++ % most * length];
  memcpy(entry, key, key_bytes);
  *is_new = true;
  return entry + memo->key_length;
}
