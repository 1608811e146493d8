#include "view/map/look.h"

#include <string.h>

#include "base/text.h"
#include "view/map/label.h"

const LookStyle LOOK_STYLES[LOOK_COUNT] = {
    [LOOK_NO_DISK] = {0xe3e3e3, HATCH_NONE, 0, 0xd6d6d6},
    [LOOK_INFINITE] = {0xf7b6d2, HATCH_NONE, 0, 0xf08cb8},
    [LOOK_MINUS_INFINITE] = {0xc49c94, HATCH_NONE, 0, 0xc49c94},
    [LOOK_NO_VALUE] = {0xfaf5e6, HATCH_NONE, 0, 0xe6d8a8},
    [LOOK_UNDEFINED] = {0x6b6b6b, HATCH_NONE, 0, 0x6b6b6b},
    [LOOK_EXCLUDED] = {0xffffff, HATCH_RISING, 0xa0a0a0, 0xa0a0a0},
    [LOOK_FAILED] = {0xa50f15, HATCH_CROSSED, 0xf0b9b0, 0xa50f15},
    [LOOK_PENDING] = {0xe4f0fa, HATCH_FALLING, 0x93b7d6, 0xb4d2ea},
};

/* Whether the field is `name`, with or without a label's prefix. */
static bool is_field(const AtlasColumn *field, const char *name) {
  const char *last = strrchr(field->name, '_');
  return strcmp(last ? last + 1 : field->name, name) == 0;
}

Look look_of(const AtlasColumn *field, double value, PointStatus status) {
  static const Look of_status[STATUS_COUNT] = {
      [STATUS_OK] = LOOK_NO_VALUE,   [STATUS_UNDEFINED] = LOOK_UNDEFINED, [STATUS_EXCLUDED] = LOOK_EXCLUDED,
      [STATUS_FAILED] = LOOK_FAILED, [STATUS_PENDING] = LOOK_PENDING,
  };
  if (isnan(value) || (field->role == ROLE_STATUS && status != STATUS_OK)) {
    return of_status[status];
  }
  if (field->ranking == RANK_DISK ? value == 0 : value == -INFINITY && is_field(field, "rho")) {
    return LOOK_NO_DISK;
  }
  if (isinf(value)) {
    return value > 0 ? LOOK_INFINITE : LOOK_MINUS_INFINITE;
  }
  return LOOK_VALUE;
}

char *look_label(const AtlasColumn *field, Look look) {
  switch (look) {
  case LOOK_NO_DISK:
    return is_field(field, "r") || is_field(field, "rho") ? copy_string("not contractive")
                                                          : label_equation(field, 0);
  case LOOK_INFINITE:
    return label_equation(field, INFINITY);
  case LOOK_MINUS_INFINITE:
    return label_equation(field, -INFINITY);
  case LOOK_NO_VALUE:
    return copy_string(field->words ? "unknown or not computed" : "not computed");
  case LOOK_UNDEFINED:
    return copy_string(STATUS_WORDS[STATUS_UNDEFINED]);
  case LOOK_EXCLUDED:
    return copy_string(STATUS_WORDS[STATUS_EXCLUDED]);
  case LOOK_FAILED:
    return copy_string(STATUS_WORDS[STATUS_FAILED]);
  case LOOK_PENDING:
    return copy_string(STATUS_WORDS[STATUS_PENDING]);
  default:
    return copy_string("");
  }
}
