/* Sentient World's own trainer: online backpropagation of (target - height)^2 / 2, where the target
 * is the middle of the tile's zone. Each update waits on the last, so a vector's lanes each hold a
 * network. They share the union of their links; a link that a network lacks has weight and rate 0.
 */
#ifndef VG_TERRAIN_BACKPROP_H
#define VG_TERRAIN_BACKPROP_H

#include "core/base/status.h"
#include "core/domains/terrain/terrain.h"

enum { VG_TERRAIN_LANES = 16 };

/* Trains up to VG_TERRAIN_LANES networks, each until it matches the sketch or for `epochs`. Sets
 * `spent` to the epochs that each took. */
vg_status vg_terrain_backprop(vg_cppn *const *networks, int count, const vg_terrain_sketch *sketch,
                              float rate, int epochs, int *spent);

typedef float vg_terrain_lanes[VG_TERRAIN_LANES];

typedef struct {
  int count, node_count, link_count;
  const vg_cppn_link *links;            /* the union, sorted; their own weights are unused */
  vg_terrain_lanes *weights, *rates;    /* for each link */
  vg_terrain_lanes *values, *gradients; /* for each node */
} vg_terrain_batch;

VG_KERNELS(void, vg_terrain_epochs,
           (const vg_terrain_batch *batch, const vg_terrain_sketch *sketch, int epochs,
            int *spent));

#endif
