/* A method, written out in full precision. */
#pragma once

#include "base/json.h"
#include "method/method.h"

/* The `tableau` or the `rrk` of a config, which reads back to the same bits. The caller frees it. */
char *tableau_yaml(const Method *method);

/* Adds the same member to an open object. */
void tableau_json(Json *json, const Method *method);
