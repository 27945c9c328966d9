/* The distance between two arrays of doubles, to full precision. For *_simd.c files only. */
#ifndef VG_PAIR_DISTANCE_H
#define VG_PAIR_DISTANCE_H

#include "core/base/simd.h"
#include "core/neighbours/point_set.h"

#include <math.h>

VG_INLINE vg_doubles vg_load_doubles(const double *from) {
  vg_doubles v;
  memcpy(&v, from, sizeof v);
  return v;
}

/* Euclidean distance where the squares would overflow or vanish. */
static inline double vg_scaled_euclidean(const double *a, const double *b, int length) {
  if (memcmp(a, b, sizeof(double) * length) == 0) return 0;
  double distance = 0;
  for (int i = 0; i < length; i++)
    distance = hypot(distance, a[i] - b[i]);
  return distance;
}

VG_INLINE vg_doubles vg_add_gaps(vg_doubles sums, const double *a, const double *b,
                                 vg_metric metric) {
  vg_doubles gap = vg_load_doubles(a) - vg_load_doubles(b);
  return sums + (metric == VG_EUCLIDEAN ? gap * gap : (vg_doubles)((vg_words)gap & INT64_MAX));
}

/* So many distances from one point can be summed side by side, in registers. */
enum { VG_SIDE_BY_SIDE = 3 };

/* For each of `count` others, the sum of its gaps from `a` (squared, if Euclidean) over the first
 * `length` features, a multiple of VG_DOUBLES. A sum does not depend on `count`. */
VG_INLINE void vg_sum_gaps(double *totals, const double *a, const double *const *others, int count,
                           int length, vg_metric metric) {
  vg_doubles sums[VG_SIDE_BY_SIDE][4] = {0};
  int i = 0;
  for (; i + 4 * VG_DOUBLES <= length; i += 4 * VG_DOUBLES)
#pragma GCC unroll 4
    for (int v = 0; v < 4; v++)
#pragma GCC unroll 3
      for (int n = 0; n < count; n++) {
        int d = i + v * VG_DOUBLES;
        sums[n][v] = vg_add_gaps(sums[n][v], a + d, others[n] + d, metric);
      }
  for (; i < length; i += VG_DOUBLES)
#pragma GCC unroll 3
    for (int n = 0; n < count; n++)
      sums[n][0] = vg_add_gaps(sums[n][0], a + i, others[n] + i, metric);
#pragma GCC unroll 3
  for (int n = 0; n < count; n++)
    totals[n] = vg_sum_doubles((sums[n][0] + sums[n][1]) + (sums[n][2] + sums[n][3]));
}

/* The Euclidean or Manhattan distances from `a` to at most VG_SIDE_BY_SIDE others. */
VG_INLINE void vg_pair_distances(double *out, const double *a, const double *const *others,
                                 int count, int length, vg_metric metric) {
  int whole = length & -VG_DOUBLES;
  double sums[VG_SIDE_BY_SIDE] = {0};
  if (whole > 0) vg_sum_gaps(sums, a, others, count, whole, metric);
#pragma GCC unroll 3
  for (int n = 0; n < count; n++) {
    const double *b = others[n];
    double sum = sums[n];
    for (int i = whole; i < length; i++)
      sum += metric == VG_EUCLIDEAN ? (a[i] - b[i]) * (a[i] - b[i]) : fabs(a[i] - b[i]);
    if (metric == VG_MANHATTAN)
      out[n] = sum;
    else
      out[n] = sum > 1e-280 && sum < 1e300 ? sqrt(sum) : vg_scaled_euclidean(a, b, length);
  }
}

VG_INLINE double vg_pair_distance(const double *a, const double *b, int length, vg_metric metric) {
  double distance = 0;
  if (metric == VG_COSINE) { /* the points have length 1, and what is under 1e-30 is rounding */
    vg_pair_distances(&distance, a, &b, 1, length, VG_EUCLIDEAN);
    return distance < 1e-15 ? 0 : distance * distance / 2;
  }
  if (metric != VG_HAMMING) {
    vg_pair_distances(&distance, a, &b, 1, length, metric);
    return distance;
  }
  for (int i = 0; i < length; i++)
    distance += a[i] != b[i];
  return length ? distance / length : 0;
}

#endif
