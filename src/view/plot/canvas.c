#include "view/plot/canvas.h"

#include <string.h>

#include "base/file.h"
#include "view/plot/library.h"

static const double POINTS_PER_INCH = 72;

struct Canvas {
  Sheet sheet;
  cairo_surface_t *surface;
  cairo_t *context;
  Text file; /* the bytes so far */
};

static cairo_status_t collect(void *file, const unsigned char *bytes, unsigned length) {
  text_append_bytes(file, bytes, length);
  return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *make_surface(Canvas *canvas) {
  const Sheet *sheet = &canvas->sheet;
  const Box bounds = canvas_bounds(canvas);
  switch (sheet->format) {
  case FORMAT_PDF:
    return library.cairo_pdf_surface_create_for_stream(collect, &canvas->file, bounds.right, bounds.bottom);
  case FORMAT_SVG:
    return library.cairo_svg_surface_create_for_stream(collect, &canvas->file, bounds.right, bounds.bottom);
  default:
    return library.cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)lround(sheet->width * sheet->dpi),
                                              (int)lround(sheet->height * sheet->dpi));
  }
}

static void set_colour(Canvas *canvas, Colour colour, double transparency) {
  library.cairo_set_source_rgba(canvas->context, colour_channel(colour, 0), colour_channel(colour, 1),
                                colour_channel(colour, 2), 1 - transparency);
}

Canvas *canvas_open(const Sheet *sheet, Error *error) {
  if (!library_load(error)) {
    return NULL;
  }
  Canvas *canvas = allocate(1, sizeof *canvas);
  canvas->sheet = *sheet;
  canvas->surface = make_surface(canvas);
  canvas->context = library.cairo_create(canvas->surface);
  if (sheet->format == FORMAT_PNG) {
    library.cairo_scale(canvas->context, canvas_pixels_per_point(canvas), canvas_pixels_per_point(canvas));
  }
  library.cairo_set_line_cap(canvas->context, CAIRO_LINE_CAP_ROUND);
  library.cairo_set_line_join(canvas->context, CAIRO_LINE_JOIN_ROUND);
  library.cairo_set_fill_rule(canvas->context, CAIRO_FILL_RULE_EVEN_ODD);
  set_colour(canvas, WHITE, 0);
  library.cairo_paint(canvas->context);
  return canvas;
}

void canvas_close(Canvas *canvas) {
  if (canvas) {
    library.cairo_destroy(canvas->context);
    library.cairo_surface_destroy(canvas->surface);
    free(canvas->file.data);
    free(canvas);
  }
}

bool canvas_save(Canvas *canvas, const char *path, Error *error) {
  cairo_status_t status = library.cairo_status(canvas->context);
  if (!status && canvas->sheet.format == FORMAT_PNG) {
    status = library.cairo_surface_write_to_png_stream(canvas->surface, collect, &canvas->file);
  }
  library.cairo_surface_finish(canvas->surface);
  status = status ? status : library.cairo_surface_status(canvas->surface);
  if (status) {
    return fail_runtime(error, "cannot draw %s: %s", path, library.cairo_status_to_string(status));
  }
  return file_write_whole(path, canvas->file.data, canvas->file.length, error);
}

cairo_t *canvas_context(const Canvas *canvas) {
  return canvas->context;
}

Box canvas_bounds(const Canvas *canvas) {
  return (Box){0, 0, canvas->sheet.width * POINTS_PER_INCH, canvas->sheet.height * POINTS_PER_INCH};
}

double canvas_pixels_per_point(const Canvas *canvas) {
  return canvas->sheet.dpi / POINTS_PER_INCH;
}

void canvas_move(Canvas *canvas, Spot spot) {
  library.cairo_move_to(canvas->context, spot.x, spot.y);
}

void canvas_line(Canvas *canvas, Spot spot) {
  library.cairo_line_to(canvas->context, spot.x, spot.y);
}

void canvas_polygon(Canvas *canvas, const Spot *corners, size_t count) {
  library.cairo_new_sub_path(canvas->context);
  for (size_t i = 0; i < count; i++) {
    canvas_line(canvas, corners[i]);
  }
  library.cairo_close_path(canvas->context);
}

void canvas_box(Canvas *canvas, Box box) {
  library.cairo_rectangle(canvas->context, box.left, box.top, box.right - box.left, box.bottom - box.top);
}

void canvas_circle(Canvas *canvas, Spot centre, double radius) {
  library.cairo_new_sub_path(canvas->context);
  library.cairo_arc(canvas->context, centre.x, centre.y, radius, 0, 2 * M_PI);
}

void canvas_fill(Canvas *canvas, Colour colour) {
  set_colour(canvas, colour, 0);
  library.cairo_fill(canvas->context);
}

void canvas_stroke(Canvas *canvas, Pen pen) {
  const double dashes[] = {pen.dash, pen.dash / 2 + pen.width};
  set_colour(canvas, pen.colour, pen.transparency);
  library.cairo_set_line_width(canvas->context, pen.width);
  library.cairo_set_dash(canvas->context, dashes, pen.dash > 0 ? (int)COUNT_OF(dashes) : 0, 0);
  library.cairo_stroke(canvas->context);
}

void canvas_fill_and_stroke(Canvas *canvas, Colour colour, Pen pen) {
  set_colour(canvas, colour, 0);
  library.cairo_fill_preserve(canvas->context);
  canvas_stroke(canvas, pen);
}

void canvas_clip(Canvas *canvas) {
  library.cairo_save(canvas->context);
  library.cairo_clip(canvas->context);
}

void canvas_unclip(Canvas *canvas) {
  library.cairo_restore(canvas->context);
}

void canvas_image(Canvas *canvas, Box box, const Colour *pixels, int width, int height) {
  cairo_t *context = canvas->context;
  cairo_surface_t *image = library.cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
  unsigned char *rows = library.cairo_image_surface_get_data(image);
  const int stride = library.cairo_image_surface_get_stride(image);
  for (int row = 0; rows && row < height; row++) {
    memcpy(rows + (ptrdiff_t)row * stride, pixels + (ptrdiff_t)row * width, (size_t)width * sizeof *pixels);
  }
  library.cairo_surface_mark_dirty(image);
  library.cairo_save(context);
  library.cairo_translate(context, box.left, box.top);
  library.cairo_scale(context, (box.right - box.left) / width, (box.bottom - box.top) / height);
  library.cairo_set_source_surface(context, image, 0, 0);
  library.cairo_pattern_set_filter(library.cairo_get_source(context), CAIRO_FILTER_NEAREST);
  library.cairo_paint(context);
  library.cairo_restore(context);
  library.cairo_surface_destroy(image);
}
