/* A question about nearest neighbours, and the last step of answering it, which every way of
 * finding them shares. */
#ifndef VG_QUERY_H
#define VG_QUERY_H

#include "core/neighbours/point_set.h"

/* The first `queries` points of a set look for neighbours among the points `first` to `end`. */
typedef struct {
  const vg_point_set *set;
  int queries, first, end, k;
  const double *fitness; /* of each point, or NULL */
  bool fitter_only;      /* whether only points of greater fitness are neighbours */
  bool plain;            /* forbids the fast paths, so that tests can compare */
  /* Results, one for each query; those not wanted are NULL. */
  double *mean;    /* the mean distance to the neighbours: 0 if none, or infinite if fitter_only */
  double *beaten;  /* how many neighbours have a lower fitness */
  double *nearest; /* the index of the nearest, counted from `first`, or -1 */
  int64_t *work;   /* counts the pairs measured in doubles, and those compared, for tests */
  vg_interrupt interrupt;
} vg_query;

static inline void vg_count_work(const vg_query *query, int pairs) {
  if (query->work) *query->work += pairs;
}

typedef struct {
  double distance;
  int index;
} vg_neighbour;

/* Moves the k nearest to the front, in no order. Returns how many that is. */
int vg_keep_nearest(const vg_query *query, vg_neighbour *candidates, int count);

/* Sets the distance of each candidate from point i of a set of reals. */
VG_KERNELS(void, vg_measure, (const vg_point_set *set, int i, vg_neighbour *candidates, int count));

/* Writes the results of query i from candidates that include its k nearest. */
void vg_answer(const vg_query *query, int i, vg_neighbour *candidates, int count);

#endif
