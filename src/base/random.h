/* Seeded random numbers with the same bits everywhere: SplitMix64, of Steele, Lea and Flood. */
#pragma once

#include <stdint.h>

/* Start it as {seed}. */
typedef struct {
  uint64_t state;
} Random;

static inline uint64_t random_bits(Random *random) {
  random->state += 0x9e3779b97f4a7c15U;
  uint64_t z = random->state;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
  z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
  return z ^ (z >> 31);
}

static inline double random_uniform(Random *random, double low, double high) {
  return low + (high - low) * ((double)(random_bits(random) >> 11) * 0x1p-53);
}
