/* Checked brackets for the points of a batch: what the analyses `bsi` and `growth` share. */
#pragma once

#include "analysis/analysis.h"
#include "analysis/bounds/check.h"

/* A witness above this counts as proof of an infinite bound. */
#define BOUND_CEILING 1e6

/* The relative width up to which a bracket is an answer. */
#define BRACKET_WIDTH 1e-6

/* Why the upper end is what it is. */
typedef enum {
  REASON_MULTIPLIERS,    /* they pass the strict check */
  REASON_CONTRACTIVE,    /* growth is 1: d = 2b passes the lenient check */
  REASON_UNCOUPLED,      /* the output reads no W, and so is the input or nothing */
  REASON_WITNESS,        /* infinite: the witness is above the ceiling */
  REASON_EXPLICIT_STAGE, /* infinite: see relation_explicit_stage */
  REASON_NONE,           /* NaN */
} Reason;

typedef struct {
  size_t point;
  Relation relation;
  double lower, upper;
  Reason reason;
  int explicit_stage;
  double multipliers[MAX_STAGES];
  Witness witness;
} Bracket;

enum { SETTING_HM, SETTING_DISK, BRACKET_SETTING_COUNT };
enum { NOTE_NO_CLASS, NOTE_WIDE, NOTE_NO_UPPER, BRACKET_NOTE_COUNT };

extern const SettingSpec BRACKET_SETTINGS[BRACKET_SETTING_COUNT];
extern const NoteSpec BRACKET_NOTES[BRACKET_NOTE_COUNT];

/* For AnalysisType. */
bool bracket_prepare(AnalysisPlan *plan, unsigned kinds, int *culprit, Error *error);

/* The memory that brackets are found in. */
typedef struct Bracketer Bracketer;

Bracketer *bracketer_new(void);
void bracketer_free(Bracketer *bracketer);

/* The bracket lasts only for the call. */
typedef void BracketSink(const Bracket *bracket, void *context);

/* Hands the sink a bracket for each point that has a problem class, in any order, and sets the notes. */
void bracket_batch(Bracketer *bracketer, BoundKind kind, const AnalysisPlan *plan, const AnalysisBatch *batch,
                   BracketSink *sink, void *context);

/* A sink whose context is a Json. It adds the evidence as an object named after the bound. */
BracketSink bracket_prove;
