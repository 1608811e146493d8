/* A spectrum for people and for programs. */
#pragma once

#include "pde/spectrum.h"

/* These two write to standard output. */
void spectrum_print_text(const OperatorSource *source, const Spectrum *spectrum, bool all);
void spectrum_print_json(const OperatorSource *source, const Spectrum *spectrum);

/* Says on standard error what is in doubt. */
void spectrum_print_warnings(const Spectrum *spectrum);
