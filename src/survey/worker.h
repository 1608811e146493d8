/* What every rank does during a run: lease places, evaluate them, write them, report. */
#pragma once

#include "atlas/writer.h"
#include "survey/dispatch.h"
#include "survey/evaluator.h"

typedef struct {
  const Config *config;
  const Shard *shard;
  Evaluator *evaluator;
  Writer *writer;
  Dispatch *dispatch;
} Worker;

/* Works until the dealer ends the run, and adds what it saved to `tally`. A failure ends every rank's run. */
bool worker_run(const Worker *worker, Tally *tally, Error *error);
