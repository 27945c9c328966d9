#include "core/network/spans.h"

#include <math.h>

enum { STRIP = 16 };

/* A column's unit is the power of two that brings the sum of its magnitudes under 2^30. */
static void tabulate_strip(const vg_running_sums *table, const float *matrix, int first) {
  double reach[STRIP] = {0}, scale[STRIP], sum[STRIP] = {0};
  size_t columns = table->columns;
  for (int i = 0; i < table->rows; i++)
    for (int j = 0; j < STRIP; j++)
      reach[j] += fabsf(matrix[i * columns + first + j]);
  for (int j = 0; j < STRIP; j++) {
    int exponent;
    frexp(fmax(reach[j], 1e-20), &exponent);
    scale[j] = ldexp(1, 30 - exponent);
    table->units[first + j] = (float)(1 / scale[j]);
    table->sums[first + j] = 0;
  }
  for (int i = 0; i < table->rows; i++)
    for (int j = 0; j < STRIP; j++) {
      sum[j] += matrix[i * columns + first + j] * scale[j];
      table->sums[(i + 1) * columns + first + j] = (int32_t)sum[j];
    }
}

void vg_spans_tabulate(const vg_running_sums *table, const float *matrix) {
  for (int first = 0; first < table->columns; first += STRIP)
    tabulate_strip(table, matrix, first);
}
