/* Products with rows of bits. A span of set bits adds up a range of a matrix's rows, which is the
 * difference of two running sums, so the work goes by spans and not by bits. */
#ifndef VG_SPANS_H
#define VG_SPANS_H

#include "core/dense.h"
#include "core/vector.h"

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

#endif
