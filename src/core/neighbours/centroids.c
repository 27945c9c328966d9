#include "core/neighbours/centroids.h"
#include "core/neighbours/cell_tree.h"
#include "core/neighbours/neighbours.h"

#include <stdlib.h>
#include <string.h>

/* Running means, in which a centroid's first sample replaces its old place. */
static void average(const vg_vector *const *points, int samples, const double *nearest,
                    int *members) {
  for (int i = 0; i < samples; i++) {
    int cell = (int)nearest[i];
    double *centroid = vg_vector_reals(points[samples + cell]), weight = 1.0 / ++members[cell];
    for (int d = 0; d < points[i]->length; d++)
      centroid[d] = centroid[d] * (1 - weight) + vg_vector_get(points[i], d) * weight;
  }
}

vg_status vg_move_centroids(const vg_vector *const *points, int samples, int count, int rounds,
                            const vg_interrupt *interrupt) {
  vg_point_set set;
  vg_status status = vg_point_set_open(&set, points, samples + count, VG_EUCLIDEAN, true);
  double *nearest = calloc(samples + 1, sizeof(double));
  int *members = calloc(count + 1, sizeof(int));
  int length = count > 0 ? points[samples]->length : 0;
  bool suits_tree = length >= 1 && length <= VG_CELL_TREE_MAX_LENGTH;
  vg_cell_tree *tree = suits_tree ? malloc(vg_cell_tree_size(count, length)) : NULL;
  if (!nearest || !members || (suits_tree && !tree)) status = VG_NO_MEMORY;
  vg_query query = {&set, samples, samples, samples + count, .k = 1, .nearest = nearest};
  query.interrupt = *interrupt;
  for (int round = 0; status == VG_OK && round < rounds; round++) {
    memset(members, 0, sizeof(int) * count);
    if (tree) {
      vg_cell_tree_build(tree, points + samples, count);
      for (int i = 0; i < samples; i++) {
        if (vg_interrupted(interrupt)) break;
        nearest[i] = vg_cell_tree_nearest(tree, points[i]);
      }
    } else {
      status = vg_neighbours(&query);
    }
    if (vg_interrupted(interrupt)) break;
    if (status == VG_OK) average(points, samples, nearest, members);
  }
  free(tree);
  free(nearest);
  free(members);
  vg_point_set_close(&set);
  return status;
}
