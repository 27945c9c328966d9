/* Products with rows of bits. A span of set bits adds up a range of a matrix's rows, which is the
 * difference of two running sums, so the work goes by spans and not by bits. */
#ifndef VG_SPANS_H
#define VG_SPANS_H

#include "core/base/vector.h"
#include "core/network/dense.h"

/* The room that the edges of `length` bits need. */
static inline int vg_spans_room(int length) {
  return length + 16;
}

/* Running sums in fixed point. Unlike those of floats, their differences lose nothing when the
 * sums are large. */
typedef struct {
  int32_t *sums; /* rows + 1 by columns */
  float *units;  /* for each column, what 1 stands for */
  int rows, columns;
} vg_running_sums;

void vg_spans_tabulate(const vg_running_sums *table, const float *matrix);

/* to = start + a packed vector times the table's matrix. `edges` is scratch space. */
VG_KERNELS(void, vg_spans_multiply,
           (float *to, const float *start, const vg_vector *vector, const vg_running_sums *table,
            int32_t *edges));

/* Columns first .. first + width - 1 of some rows of bits, each row as its spans less its holes:
 * the set bits that corruption zeroed. Places count from `first`. */
typedef struct {
  int first, width, rows;
  int32_t *edges, *holes;         /* each with vg_spans_room(rows * (width + 1)) */
  int32_t *edge_ends, *hole_ends; /* for each row, where its part of those lists ends */
} vg_spans;

/* Lists the given one-plane vectors. `masks` has a padded count of rows for each 32 columns, from
 * the 32 that hold `first` on, and zero outside the columns; or is NULL for no holes. */
VG_KERNELS(void, vg_spans_list,
           (const vg_spans *spans, const vg_vector *const *vectors, const int32_t *examples,
            const uint32_t *masks));

/* In both, rows are `columns` long, and `scratch` has width + 1 of them.
 * to = start + bits x matrix, where `matrix` has `width` rows and `start` is one row or NULL. */
VG_KERNELS(void, vg_spans_gather,
           (const vg_spans *spans, float *to, const float *start, const float *matrix, int columns,
            float *scratch));

/* matrix += bits' x from. */
VG_KERNELS(void, vg_spans_scatter,
           (const vg_spans *spans, float *matrix, const float *from, int columns, float *scratch));

#endif
