#include "core/neighbours/centroids.h"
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

vg_status vg_move_centroids(const vg_vector *const *points, int samples, int count, int rounds) {
  vg_point_set set;
  vg_status status = vg_point_set_open(&set, points, samples + count, VG_EUCLIDEAN);
  double *nearest = calloc(samples + 1, sizeof(double));
  int *members = calloc(count + 1, sizeof(int));
  if (!nearest || !members) status = VG_NO_MEMORY;
  vg_query query = {&set, samples, samples, samples + count, .k = 1, .nearest = nearest};
  for (int round = 0; status == VG_OK && round < rounds; round++) {
    memset(members, 0, sizeof(int) * count);
    status = vg_neighbours(&query);
    if (status == VG_OK) average(points, samples, nearest, members);
  }
  free(nearest);
  free(members);
  vg_point_set_close(&set);
  return status;
}
