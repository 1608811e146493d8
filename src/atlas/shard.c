#include "atlas/shard.h"

#include "base/memory.h"
#include "base/random.h"

/* Blocks grow beyond one point, which is faster, only when each shard still gets this many of them. */
enum { BLOCKS_EACH = 16384, LARGEST_BLOCK = 64 };

Shard shard_make(uint64_t index, uint64_t count, uint64_t survey_points) {
  const uint64_t block = smaller(larger(survey_points / count / BLOCKS_EACH, 1), LARGEST_BLOCK);
  return (Shard){index, count, block, survey_points};
}

bool shard_is_sane(const Shard *shard) {
  return shard->index < shard->count && shard->count <= INT32_MAX && shard->block >= 1 &&
         shard->block <= LARGEST_BLOCK && shard->survey_points <= UINT64_C(1) << 53;
}

static uint64_t block_start(const Shard *shard, uint64_t group) {
  const uint64_t rotation = random_bits(&(Random){group}) % shard->count;
  return (group * shard->count + (shard->index + rotation) % shard->count) * shard->block;
}

uint64_t shard_places_before(const Shard *shard, uint64_t point) {
  const uint64_t group = point / (shard->count * shard->block);
  const uint64_t start = block_start(shard, group);
  return group * shard->block + (point > start ? smaller(point - start, shard->block) : 0);
}

uint64_t shard_size(const Shard *shard) {
  return shard_places_before(shard, shard->survey_points);
}

Range shard_run(const Shard *shard, uint64_t place) {
  if (shard->count == 1) {
    return (Range){place, shard->survey_points - place};
  }
  const uint64_t inside = place % shard->block;
  const uint64_t point = block_start(shard, place / shard->block) + inside;
  return (Range){point, smaller(shard->block - inside, shard->survey_points - point)};
}
