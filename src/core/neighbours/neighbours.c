#include "core/neighbours/neighbours.h"

#include <stdlib.h>

static vg_status plain_neighbours(const vg_query *query) {
  double *row = calloc(query->end + 1, sizeof(double));
  vg_neighbour *candidates = calloc(query->end + 1, sizeof(vg_neighbour));
  vg_status status = row && candidates ? VG_OK : VG_NO_MEMORY;
  for (int i = 0; status == VG_OK && i < query->queries; i++) {
    if (vg_interrupted(&query->interrupt)) break;
    int count = 0;
    vg_point_set_row(query->set, i, query->first, row);
    for (int j = query->first; j < query->end; j++)
      if (j != i && (!query->fitter_only || query->fitness[j] > query->fitness[i]))
        candidates[count++] = (vg_neighbour){row[j], j};
    vg_count_work(query, count);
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
  int32_t kth = -1;
  for (int i = 0; i < query->queries; i++) {
    if (vg_interrupted(&query->interrupt)) return;
    int64_t sum = VG_PICK(vg_least_mismatches)(query->set, i, k, &kth);
    query->mean[i] = (double)sum / ((double)k * query->set->length);
  }
}

/* Among fewer points the filter is as quick. */
static bool suits_tree(const vg_query *query) {
  const vg_point_set *set = query->set;
  return (set->metric == VG_EUCLIDEAN || set->metric == VG_MANHATTAN) && set->length >= 1 &&
         set->length <= VG_TREE_MAX_LENGTH && query->end - query->first >= 4096 &&
         query->k <= (query->end - query->first) / 16;
}

/* The filter's memory grows with k, and its lattice gets coarser with the length. */
static bool suits_filter(const vg_query *query) {
  const vg_point_set *set = query->set;
  return (set->metric == VG_EUCLIDEAN || set->metric == VG_MANHATTAN) && !query->fitter_only &&
         query->queries >= 4 && query->k <= 1 << 15 && query->end - query->first > 2 * query->k &&
         set->length >= 1 && set->length <= 1 << 16;
}

vg_status vg_neighbours(const vg_query *query) {
  if (!query->plain && suits_counting(query)) {
    count_neighbours(query);
    return VG_OK;
  }
  if (!query->plain && suits_tree(query)) return VG_PICK(vg_tree_neighbours)(query);
  vg_status status = VG_TOO_LARGE;
  if (!query->plain && suits_filter(query)) status = vg_filtered_neighbours(query);
  return status == VG_TOO_LARGE ? plain_neighbours(query) : status;
}
