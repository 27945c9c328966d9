/* Lloyd's k-means, for a centroidal Voronoi tessellation. */
#ifndef VG_CENTROIDS_H
#define VG_CENTROIDS_H

#include "core/base/interrupt.h"
#include "core/base/status.h"
#include "core/base/vector.h"

/* `points` is `samples` real vectors followed by `count` more, the centroids, which are moved
 * `rounds` times to the mean of the samples nearest to them. One with no sample stays put. */
vg_status vg_move_centroids(const vg_vector *const *points, int samples, int count, int rounds,
                            const vg_interrupt *interrupt);

#endif
