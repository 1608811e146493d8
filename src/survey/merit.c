#include "survey/merit.h"

#include "survey/points.h"

Merit merit_of(const Config *config) {
  if (config->goal.field >= 0) {
    return (Merit){&config->fields[config->goal.field], config->goal.minimize};
  }
  const ConfigField *choice = NULL;
  for (int i = 0; i < config->field_count; i++) {
    const ConfigField *field = &config->fields[i];
    if (field->spec->ranking == RANK_DISK) {
      choice = field;
      break;
    }
    if (!choice && !field->spec->words && field->levels == 0) {
      choice = field;
    }
  }
  return (Merit){choice, choice && choice->spec->smaller_is_better};
}

void merit_offer(const Config *config, const Evaluation *evaluation, const Shard *shard, uint64_t place,
                 Tally *tally) {
  static const double yes = 1;
  const Merit merit = merit_of(config);
  if (!merit.field) {
    return;
  }
  double buffer[POINTS_BATCH];
  const Expr *where = config->goal.where;
  const Column allowed =
      where ? expr_evaluate(where, evaluation->slots, evaluation->count, buffer) : (Column){&yes, 0};
  const double *values = evaluation->slots[merit.field->slot].values;
  const Ranking ranking = merit.field->spec->ranking;
  const double sign = merit.minimize ? -1 : 1;
  double last = NAN; /* a repeated value loses its tie, and most maps have wide plateaus */
  for (size_t i = 0; i < evaluation->count; i++) {
    if (values[i] == last || isnan(values[i]) || !expr_holds(column_at(allowed, i))) {
      continue;
    }
    last = values[i];
    const double key = sign * rank_key(ranking, last);
    if (tally->best_number == 0 || key > tally->best_merit) {
      tally_offer(tally, shard_run(shard, place + i).first, key);
    }
  }
}
