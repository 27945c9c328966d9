#include "core/base/simd.h"
#include "core/domains/hull/hull.h"

/* A block of points holds the tops of this many columns, and then their bottoms. */
enum { COLUMNS = VG_CPPN_BLOCK / 2 };

static void place_columns(vg_cppn_row *values, int first, int half) {
  static const float counting[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  float last = half > 1 ? (float)(half - 1) : 1;
  for (int at = 0; at < COLUMNS; at += VG_LANES) {
    vg_floats x = (vg_load(counting) + (float)(first + at)) / last;
    vg_store(values[1] + at, x);
    vg_store(values[1] + COLUMNS + at, x);
    vg_store(values[2] + at, vg_splat(-0.5f));
    vg_store(values[2] + COLUMNS + at, vg_splat(0.5f));
  }
}

/* The first row whose centre lies below each y. */
VG_INLINE vg_ints row_below(const float *y, int height) {
  return __builtin_convertvector(vg_load(y) * (float)height + 0.5f, vg_ints);
}

void VG_KERNEL(vg_hull_trace)(vg_hull *hull, const vg_cppn *cppn, vg_cppn_row *values) {
  int half = vg_half_width(hull->extent.width);
  const float *y = values[cppn->node_count - 1];
  for (int first = 0; first < half; first += COLUMNS) {
    place_columns(values, first, half);
    VG_KERNEL(vg_cppn_run)(cppn, values);
    vg_bar bars[COLUMNS];
    for (int at = 0; at < COLUMNS; at += VG_LANES) {
      vg_ints top = row_below(y + at, hull->extent.height);
      vg_ints end = row_below(y + COLUMNS + at, hull->extent.height);
      vg_ints pairs = (top | end << 16) & (top < end);
      memcpy(bars + at, &pairs, sizeof pairs);
    }
    memcpy(hull->bars + first, bars,
           sizeof(vg_bar) * (half - first < COLUMNS ? half - first : COLUMNS));
  }
}
