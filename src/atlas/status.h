/* What became of a point. The values are those in the file. */
#pragma once

typedef enum {
  STATUS_OK,
  STATUS_UNDEFINED, /* a coefficient is not finite */
  STATUS_EXCLUDED,  /* by `where` */
  STATUS_FAILED,    /* an analysis gave no answer; what the others gave stands */
  STATUS_PENDING,
  STATUS_COUNT,
} PointStatus;

/* Ends in NULL. */
extern const char *const STATUS_WORDS[STATUS_COUNT + 1];
