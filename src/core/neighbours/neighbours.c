#include "core/neighbours/neighbours.h"

#include <math.h>
#include <stdlib.h>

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

static vg_status plain_neighbours(const vg_query *query) {
  double *row = calloc(query->end + 1, sizeof(double));
  vg_neighbour *candidates = calloc(query->end + 1, sizeof(vg_neighbour));
  vg_status status = row && candidates ? VG_OK : VG_NO_MEMORY;
  for (int i = 0; status == VG_OK && i < query->queries; i++) {
    int count = 0;
    vg_point_set_row(query->set, i, query->first, row);
    for (int j = query->first; j < query->end; j++)
      if (j != i && (!query->fitter_only || query->fitness[j] > query->fitness[i]))
        candidates[count++] = (vg_neighbour){row[j], j};
    vg_answer(query, i, candidates, count);
  }
  free(row);
  free(candidates);
  return status;
}

static bool suits_counting(const vg_query *query) {
  return query->set->bits && !query->first && query->mean && !query->fitness && !query->nearest &&
         query->end > 1;
}

static void count_neighbours(const vg_query *query) {
  int k = query->k < query->end ? query->k : query->end - 1;
  for (int i = 0; i < query->queries; i++)
    query->mean[i] =
        (double)VG_PICK(vg_least_mismatches)(query->set, i, k) / ((double)k * query->set->length);
}

/* Among fewer points the filter is as quick. */
static bool suits_tree(const vg_query *query) {
  const vg_point_set *set = query->set;
  return (set->metric == VG_EUCLIDEAN || set->metric == VG_MANHATTAN) && set->length >= 1 &&
         set->length <= VG_TREE_MAX_LENGTH && query->end - query->first >= 4096 &&
         query->k <= (query->end - query->first) / 16;
}

/* The filter's cost grows with the square of k, and its error bound with the length. */
static bool suits_filter(const vg_query *query) {
  const vg_point_set *set = query->set;
  return (set->metric == VG_EUCLIDEAN || set->metric == VG_MANHATTAN) && !query->fitter_only &&
         query->queries >= 4 && query->k <= 128 && query->end - query->first > 2 * query->k &&
         set->length >= 1 && set->length <= 1 << 16;
}

vg_status vg_neighbours(const vg_query *query) {
  if (!query->plain && suits_counting(query)) {
    count_neighbours(query);
    return VG_OK;
  }
  if (!query->plain && suits_tree(query)) return VG_PICK(vg_tree_neighbours)(query);
  vg_status status = VG_TOO_LARGE;
  if (!query->plain && suits_filter(query)) status = VG_PICK(vg_filtered_neighbours)(query);
  return status == VG_TOO_LARGE ? plain_neighbours(query) : status;
}
