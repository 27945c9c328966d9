/* k-medoids over a table of distances. */
#ifndef VG_MEDOIDS_H
#define VG_MEDOIDS_H

#include "core/base/interrupt.h"
#include "core/base/rng.h"

typedef struct {
  int count, k;            /* 1 <= k <= count */
  const double *distances; /* count x count, none negative */
  int *medoids;            /* k: the point at the centre of each cluster */
  int *clusters;           /* count: the cluster of each point */
  int *order;              /* count, scratch */
  int *ends;               /* k, scratch */
  vg_interrupt interrupt;
} vg_medoids;

/* One try from k random points: assigns each point to its nearest medoid and moves each medoid to
 * the most central point of its cluster, until none moves. No cluster is empty. Returns the sum of
 * the distances from the medoids to their points. */
double vg_medoids_try(const vg_medoids *task, vg_rng *rng);

#endif
