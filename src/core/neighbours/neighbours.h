/* Exact k nearest neighbours, and the scores made from them. Of two equally near points the
 * earlier is the nearer. A point is not its own neighbour; its duplicate is. */
#ifndef VG_NEIGHBOURS_H
#define VG_NEIGHBOURS_H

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
} vg_query;

vg_status vg_neighbours(const vg_query *query);

/* The rest is shared with the fast paths. */

typedef struct {
  double distance;
  int index;
} vg_neighbour;

/* Moves the k nearest to the front, in no order. Returns how many that is. */
int vg_keep_nearest(vg_neighbour *candidates, int count, int k);

/* Writes the results of query i from candidates that include its k nearest. */
void vg_answer(const vg_query *query, int i, vg_neighbour *candidates, int count);

/* Answers Euclidean and Manhattan queries by ruling most points out in single precision. Gives
 * VG_TOO_LARGE if the numbers are beyond that. */
VG_KERNELS(vg_status, vg_filtered_neighbours, (const vg_query *query));

/* Answers them by a k-d tree, for points of up to so many features. */
enum { VG_TREE_MAX_LENGTH = 3 };
VG_KERNELS(vg_status, vg_tree_neighbours, (const vg_query *query));

#endif
