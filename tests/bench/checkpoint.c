/* What checkpoints add to a run: the checksums of its results, a record for each lease, and a flush to the
 * disk every few seconds. The survey is the cheapest for its bytes, where that share is largest. */
#include <stdio.h>

#include "atlas/checkpoint.h"
#include "atlas/writer.h"
#include "base/clock.h"
#include "survey/dealer.h"
#include "survey/evaluator.h"
#include "survey/points.h"

enum { SMALL_PIECES = 20000, BLOCK_BYTES = 1 << 18 };

static const char *const OVERRIDES[] = {"parameters.c2.points=16000", "parameters.c3.points=16000",
                                        "analyses={contractivity: }"};

typedef struct {
  Checkpoint checkpoint;
  Evaluator *evaluator;
  Points *points;
  Writer *writer;
  double commit_seconds;
  Error error;
} Bench;

/* Works for one lease, of at most `most` points, and returns how many it did. 0 on failure. */
static uint64_t do_lease(Bench *bench, uint64_t first, uint64_t most) {
  const double deadline = clock_seconds() + dealer_lease_seconds(1);
  uint64_t done = 0;
  writer_begin(bench->writer, first);
  while (done < most && clock_seconds() < deadline) {
    Column inputs[MAX_INPUTS];
    const size_t count = points_fill(bench->points, &bench->checkpoint.layout.shard,
                                     (Range){first + done, most - done}, inputs);
    const Evaluation batch = evaluator_run(bench->evaluator, inputs, count, INFINITY);
    if (!writer_add(bench->writer, batch.status, batch.slots, batch.count, &bench->error)) {
      return 0;
    }
    done += batch.count;
  }
  const double start = clock_seconds();
  const bool committed = writer_commit(bench->writer, &(Tally){0}, &bench->error);
  bench->commit_seconds += clock_seconds() - start;
  return committed ? done : 0;
}

static double time_checksums(double bytes) {
  char *block = allocate(BLOCK_BYTES, 1);
  Checksum *checksum = checksum_new();
  const double start = clock_seconds();
  for (uint64_t done = 0; done < (uint64_t)bytes; done += BLOCK_BYTES) {
    checksum_add(checksum, block, BLOCK_BYTES);
  }
  const double seconds = clock_seconds() - start;
  checksum_free(checksum);
  free(block);
  return seconds;
}

static bool measure(Bench *bench, uint64_t points) {
  uint64_t place = 0;
  uint64_t done = 1;
  for (; done > 0 && place < SMALL_PIECES; place += done) {
    done = do_lease(bench, place, 1);
  }
  printf("saving a piece of one point, in three datasets: %.1f us\n",
         1e6 * bench->commit_seconds / SMALL_PIECES);
  bench->commit_seconds = 0;
  const double start = clock_seconds();
  for (; done > 0 && place < points; place += done) {
    done = do_lease(bench, place, points - place);
  }
  const double seconds = clock_seconds() - start;
  const double checksums =
      time_checksums((double)points * (double)layout_point_bytes(&bench->checkpoint.layout));
  printf("checkpoints in a %.1f s radius survey: checksums %.1f%%, records and flushes %.1f%%\n", seconds,
         100 * checksums / seconds, 100 * bench->commit_seconds / seconds);
  return done > 0;
}

int main(void) {
  static Bench bench;
  const ConfigSource source = {SOURCE_DIR "/configs/erk4.yaml", .overrides = OVERRIDES,
                               .override_count = COUNT_OF(OVERRIDES)};
  Config *config = config_load(&source, &bench.error);
  if (config) {
    bench.checkpoint = (Checkpoint){.atlas = "bench.h5", .config = config, .replacement = REPLACE_ANY};
    layout_make(&bench.checkpoint.layout, config, digest_string(""), shard_make(0, 1, config->point_count));
    bench.points = points_new(config);
    bench.evaluator = evaluator_open(config, &bench.error);
  }
  if (bench.evaluator && checkpoint_begin(&bench.checkpoint, &(Facts){0}, "", &bench.error)) {
    bench.writer = writer_open(bench.checkpoint.atlas, config, &bench.checkpoint.layout, 0, &bench.error);
  }
  const bool measured = config && bench.writer && measure(&bench, config->point_count);
  writer_close(bench.writer, &bench.error);
  checkpoint_discard(&bench.checkpoint);
  checkpoint_end(&bench.checkpoint);
  evaluator_close(bench.evaluator);
  points_free(bench.points);
  config_free(config);
  fputs(bench.error.message, stderr);
  return measured ? 0 : 1;
}
