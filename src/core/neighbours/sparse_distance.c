/* Distances between sparse vectors, by merging their entries. */
#include "core/neighbours/point_set.h"

#include <math.h>

/* Adds the gap at one place to a sum. With `is_careful`, the sum is the Euclidean distance itself,
 * so that no square can overflow or vanish. */
static inline double add_gap(double sum, double gap, vg_metric metric, bool is_careful) {
  if (is_careful) return hypot(sum, gap);
  return sum + (metric == VG_EUCLIDEAN ? gap * gap : metric == VG_MANHATTAN ? fabs(gap) : gap != 0);
}

/* Sums the gaps between two sparse vectors, in the order of their places. */
static inline double sum_gaps(const vg_sparse_vector *a, const vg_sparse_vector *b,
                              vg_metric metric, bool is_careful) {
  const vg_entry *x = a->entries, *x_end = x + a->count, *y = b->entries, *y_end = y + b->count;
  double sum = 0;
  while (x < x_end && y < y_end) { /* with no branch, since which comes next cannot be foreseen */
    int takes_x = x->place <= y->place, takes_y = y->place <= x->place;
    sum = add_gap(sum, takes_x * x->value - takes_y * y->value, metric, is_careful);
    x += takes_x;
    y += takes_y;
  }
  for (; x < x_end; x++)
    sum = add_gap(sum, x->value, metric, is_careful);
  for (; y < y_end; y++)
    sum = add_gap(sum, y->value, metric, is_careful);
  return sum;
}

double vg_sparse_distance(const vg_point_set *set, int i, int j) {
  const vg_sparse_vector *a = vg_as_sparse(set->sparse[i]), *b = vg_as_sparse(set->sparse[j]);
  if (set->metric == VG_MANHATTAN) return sum_gaps(a, b, VG_MANHATTAN, false);
  if (set->metric == VG_HAMMING) return sum_gaps(a, b, VG_HAMMING, false) / fmax(set->length, 1);
  double sum = sum_gaps(a, b, VG_EUCLIDEAN, false);
  return sum > 1e-280 && sum < 1e300 ? sqrt(sum) : sum_gaps(a, b, VG_EUCLIDEAN, true);
}
