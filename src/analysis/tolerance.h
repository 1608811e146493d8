/* The setting `tolerance`, for the analyses that take their points one at a time. */
#pragma once

#include "analysis/analysis.h"

#define BAD_TOLERANCE_TEXT "`tolerance` is not a number from 0 to 0.01"

/* Reads the setting at a point. If it is out of range, gives the point the note and returns false. */
static inline bool analysis_tolerance(const AnalysisBatch *batch, int setting, int note, size_t point,
                                      double *tolerance) {
  *tolerance = column_at(batch->settings[setting], point);
  if (*tolerance >= 0 && *tolerance <= 0.01) {
    return true;
  }
  analysis_note(batch, point, note);
  return false;
}
