/* Marching squares: walking round a square, the corners below the level and the crossings of its sides make
 * the polygon that lies below; the polygon's edges from one crossing to the next are the level line. */
#include "view/plot/contour.h"

#include "base/memory.h"

enum { CORNERS = 4, MOST_VERTICES = 6 };

typedef struct {
  Spot vertices[MOST_VERTICES];
  bool is_crossing[MOST_VERTICES];
  size_t count;
  int corners_below;
} Patch;

static Patch cut_square(const Relief *relief, size_t row, size_t column, double level) {
  const size_t rows[CORNERS] = {row, row, row + 1, row + 1};
  const size_t columns[CORNERS] = {column, column + 1, column + 1, column};
  Patch patch = {.count = 0};
  for (int i = 0; i < CORNERS; i++) {
    const int j = (i + 1) % CORNERS;
    const double here = relief->heights[rows[i] * relief->columns + columns[i]];
    const double there = relief->heights[rows[j] * relief->columns + columns[j]];
    const Spot from = {relief->x[columns[i]], relief->y[rows[i]]};
    const Spot to = {relief->x[columns[j]], relief->y[rows[j]]};
    if (isnan(here) || isnan(there)) {
      return (Patch){.count = 0};
    }
    if (here < level) {
      patch.vertices[patch.count++] = from;
      patch.corners_below++;
    }
    if ((here < level) != (there < level)) {
      const double part = (level - here) / (there - here);
      patch.is_crossing[patch.count] = true;
      patch.vertices[patch.count++] =
          (Spot){from.x + part * (to.x - from.x), from.y + part * (to.y - from.y)};
    }
  }
  return patch;
}

Contour contour_find(const Relief *relief, double level) {
  Contour contour = {0};
  for (size_t row = 0; row + 1 < relief->rows; row++) {
    for (size_t column = 0; column + 1 < relief->columns; column++) {
      const Patch patch = cut_square(relief, row, column, level);
      for (size_t i = 0; i < patch.count; i++) {
        const size_t j = (i + 1) % patch.count;
        if (patch.is_crossing[i] && patch.is_crossing[j]) {
          contour.segments = reserve(contour.segments, &contour.capacity, contour.count + 1, sizeof(Segment));
          contour.segments[contour.count++] = (Segment){patch.vertices[i], patch.vertices[j]};
        }
      }
    }
  }
  return contour;
}

void contour_trace(Canvas *canvas, const Contour *contour) {
  for (size_t i = 0; i < contour->count; i++) {
    canvas_move(canvas, contour->segments[i].from);
    canvas_line(canvas, contour->segments[i].to);
  }
}

/* Whole squares that stand side by side make one box. */
static void trace_row_below(Canvas *canvas, const Relief *relief, size_t row, double level) {
  size_t run_start = 0;
  for (size_t column = 0; column < relief->columns; column++) {
    const Patch patch =
        column + 1 < relief->columns ? cut_square(relief, row, column, level) : (Patch){.count = 0};
    if (patch.corners_below == CORNERS) {
      continue;
    }
    if (run_start < column) {
      canvas_box(canvas, (Box){relief->x[run_start], relief->y[row], relief->x[column], relief->y[row + 1]});
    }
    if (patch.count > 0) {
      canvas_polygon(canvas, patch.vertices, patch.count);
    }
    run_start = column + 1;
  }
}

void contour_trace_below(Canvas *canvas, const Relief *relief, double level) {
  for (size_t row = 0; row + 1 < relief->rows; row++) {
    trace_row_below(canvas, relief, row, level);
  }
}
