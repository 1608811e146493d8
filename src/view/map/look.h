/* The points that have no place on a colour scale, and the look of each kind. */
#pragma once

#include "atlas/atlas.h"
#include "base/memory.h"
#include "view/map/colour.h"

typedef enum {
  LOOK_VALUE,   /* on the scale */
  LOOK_NO_DISK, /* a radius of 0, or rho = -inf */
  LOOK_INFINITE,
  LOOK_MINUS_INFINITE,
  LOOK_NO_VALUE, /* skipped by `when`, or `unknown` */
  LOOK_UNDEFINED,
  LOOK_EXCLUDED,
  LOOK_FAILED,
  LOOK_PENDING,
  LOOK_COUNT,
} Look;

/* Hatching keeps the looks apart in grey print too. Its values are bits. */
typedef enum { HATCH_NONE, HATCH_RISING, HATCH_FALLING, HATCH_CROSSED } Hatch;

typedef struct {
  Colour fill;
  Hatch hatch;
  Colour ink; /* of the hatching */
  Colour dot; /* for a mark that is too small to hatch, and stands on white */
} LookStyle;

extern const LookStyle LOOK_STYLES[LOOK_COUNT];

/* A failed point keeps the values that it has. */
Look look_of(const AtlasColumn *field, double value, PointStatus status);

/* For the key; empty for LOOK_VALUE. The caller frees it. */
char *look_label(const AtlasColumn *field, Look look) NEVER_NULL;
