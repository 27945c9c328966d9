#include "core/neighbours/query.h"

#include <math.h>

static inline bool nearer(vg_neighbour a, vg_neighbour b) {
  return (a.distance < b.distance) | ((a.distance == b.distance) & (a.index < b.index));
}

/* Partitions around the middle item, without branches. Returns where that item ends up. */
static int partition(vg_neighbour *items, int low, int high) {
  int middle = low + (high - low) / 2, split = low;
  vg_neighbour pivot = items[middle];
  items[middle] = items[high];
  for (int i = low; i < high; i++) {
    vg_neighbour item = items[i];
    items[i] = items[split];
    items[split] = item;
    split += nearer(item, pivot);
  }
  items[high] = items[split];
  items[split] = pivot;
  return split;
}

int vg_keep_nearest(vg_neighbour *candidates, int count, int k) {
  if (count <= k) return count;
  for (int low = 0, high = count - 1; low < k && high >= k;) {
    int split = partition(candidates, low, high);
    if (split < k)
      low = split + 1;
    else
      high = split - 1;
  }
  return k;
}

void vg_answer(const vg_query *query, int i, vg_neighbour *candidates, int count) {
  count = vg_keep_nearest(candidates, count, query->k);
  double sum = 0;
  int beaten = 0, nearest = 0;
  for (int j = 0; j < count; j++) {
    sum += candidates[j].distance;
    if (query->beaten) beaten += query->fitness[candidates[j].index] < query->fitness[i];
    if (query->nearest && nearer(candidates[j], candidates[nearest])) nearest = j;
  }
  if (query->mean) query->mean[i] = count ? sum / count : query->fitter_only ? INFINITY : 0;
  if (query->beaten) query->beaten[i] = beaten;
  if (query->nearest) query->nearest[i] = count ? candidates[nearest].index - query->first : -1;
}
