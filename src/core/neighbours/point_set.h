/* A set of points and a distance between them, laid out so that rows of distances come quickly. */
#ifndef VG_POINT_SET_H
#define VG_POINT_SET_H

#include "core/base/cpu.h"
#include "core/base/interrupt.h"
#include "core/base/status.h"
#include "core/base/vector.h"

/* Manhattan sums; Hamming is the share of places that differ; the cosine distance is 1 less the
 * cosine of the angle. Under VG_GIVEN a point is its own row of distances to all the points. */
typedef enum { VG_EUCLIDEAN, VG_MANHATTAN, VG_HAMMING, VG_COSINE, VG_GIVEN } vg_metric;

typedef struct {
  vg_metric metric;
  int count, length;
  const double **reals; /* each point's numbers, unless they are held as bits */
  double *unpacked;     /* the storage of those that came packed, or of directions */
  /* Small whole numbers under Hamming distance: word w of plane p of point i is
   * bits[(w * planes + p) * stride + i]. `stride` is the count, rounded up to 16. */
  uint64_t *bits;
  int planes, stride;
  int32_t *mismatches; /* scratch for one row */
} vg_point_set;

/* The points, all of one length, must outlive the set. Close it whatever this returns. A caller
 * who knows that no point is packed spares a pass over them all by saying so. */
vg_status vg_point_set_open(vg_point_set *set, const vg_vector *const *points, int count,
                            vg_metric metric, bool may_be_packed);
void vg_point_set_close(vg_point_set *set);

/* Sets out[j] to the distance from point i to point j, for every j from `first` on. */
void vg_point_set_row(const vg_point_set *set, int i, int first, double *out);

/* Sets out[k] to the distance from point i to point others[k], for every k under `count`. The
 * metric is not VG_GIVEN. */
VG_KERNELS(void, vg_point_set_gather,
           (const vg_point_set *set, int i, const int *others, int count, double *out));

/* The mean distance over all pairs of points, or 0 if there is no pair. */
vg_status vg_point_set_diversity(const vg_point_set *set, double *diversity,
                                 const vg_interrupt *interrupt);

/* vg_point_set_row for a set of reals. */
VG_KERNELS(void, vg_real_row, (const vg_point_set *set, int i, int first, double *out));

/* Fills set->mismatches, from `first` on, with the places that differ from point i. */
VG_KERNELS(void, vg_count_mismatches, (const vg_point_set *set, int i, int first));

/* The sum of the k least mismatches of point i with the other points; k is less than the count.
 * Sets `kth` to the greatest of them, and is quicker if that starts as a good guess. */
VG_KERNELS(int64_t, vg_least_mismatches, (const vg_point_set *set, int i, int k, int32_t *kth));

#endif
