/* A method, for people to read. */
#pragma once

#include "method/method.h"

/* Writes its kind and its coefficients to standard output. */
void print_method(const Method *method);
