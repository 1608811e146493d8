/* Cairo and Pango, loaded when the first figure is drawn. Linked in the usual way, their libraries would slow
 * the start of every command on every rank, and the program could not run on a node that lacks them. */
#pragma once

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <pango/pangocairo.h>

#include "view/plot/canvas.h"

/* Each function, under its own name. */
typedef struct {
#define FUNCTION(name) __typeof__(name) *(name);
#include "view/plot/library.def"
#undef FUNCTION
} Library;

extern Library library;

/* Fills `library`. */
bool library_load(Error *error);

/* For the files that implement the canvas. */
cairo_t *canvas_context(const Canvas *canvas);
