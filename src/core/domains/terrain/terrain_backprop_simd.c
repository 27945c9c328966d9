#include "core/base/simd.h"
#include "core/domains/terrain/terrain_backprop.h"

typedef struct {
  float x, y, zone;
} example;

/* The heights that the networks in the lanes from `lane` give at one tile. */
VG_INLINE vg_floats forward(const vg_terrain_batch *batch, int lane, example tile) {
  const vg_cppn_link *links = batch->links;
  vg_terrain_lanes *values = batch->values, *weights = batch->weights;
  vg_floats value = {0};
  vg_store(values[1] + lane, vg_splat(tile.x));
  vg_store(values[2] + lane, vg_splat(tile.y));
  for (int i = 0, end = batch->link_count; i < end;) {
    int node = links[i].to;
    vg_floats sum = vg_load(weights[i] + lane);
    for (i++; i < end && links[i].from; i++)
      sum += vg_load(weights[i] + lane) * vg_load(values[links[i].from] + lane);
    value = vg_sigmoid(sum);
    vg_store(values[node] + lane, value);
  }
  return value;
}

/* Passes `error`, the target less the height, back through the links and updates each. Leaves the
 * gradients of the hidden nodes at 0 for the next tile. */
VG_INLINE void backward(const vg_terrain_batch *batch, int lane, vg_floats error) {
  const vg_cppn_link *links = batch->links;
  vg_terrain_lanes *values = batch->values, *gradients = batch->gradients;
  vg_terrain_lanes *weights = batch->weights, *rates = batch->rates;
  vg_store(gradients[batch->node_count - 1] + lane, error);
  for (int i = batch->link_count - 1; i >= 0; i--) {
    int node = links[i].to;
    vg_floats value = vg_load(values[node] + lane);
    vg_floats delta = vg_load(gradients[node] + lane) * (value * (1 - value));
    vg_store(gradients[node] + lane, vg_splat(0));
    for (int from; (from = links[i].from) != 0; i--) {
      vg_floats weight = vg_load(weights[i] + lane);
      vg_floats pace = vg_load(rates[i] + lane) * vg_load(values[from] + lane);
      if (from > 2)
        vg_store(gradients[from] + lane, vg_load(gradients[from] + lane) + weight * delta);
      vg_store(weights[i] + lane, weight + pace * delta);
    }
    vg_store(weights[i] + lane, vg_load(weights[i] + lane) + vg_load(rates[i] + lane) * delta);
  }
}

/* Which of the `training` lanes miss a tile. The top zone has no upper bound. */
static unsigned missing(const vg_terrain_batch *batch, int lane, const example *tiles, int count,
                        float zones, unsigned training) {
  unsigned missed = 0;
  for (int t = 0; t < count && missed != training; t++) {
    vg_floats level = vg_min(forward(batch, lane, tiles[t]) * zones, vg_splat(zones - 0.5f));
    vg_floats zone = vg_splat(tiles[t].zone);
    missed |= training & (~vg_at_most(zone, level) | vg_at_most(zone + 1, level));
  }
  return missed;
}

static void run_lanes(const vg_terrain_batch *batch, int lane, const example *tiles, int count,
                      float zones, int epochs, int *spent) {
  int used = batch->count - lane < VG_LANES ? batch->count - lane : VG_LANES;
  unsigned training = (1U << used) - 1;
  for (int epoch = 0; epoch < epochs; epoch++) {
    training = missing(batch, lane, tiles, count, zones, training);
    if (!training) break;
    vg_floats live = {0};
    for (int i = 0; i < used; i++) {
      live[i] = (float)(training >> i & 1);
      spent[lane + i] += (int)(training >> i & 1);
    }
    for (int t = 0; t < count; t++)
      backward(batch, lane,
               live * ((tiles[t].zone + 0.5f) / zones - forward(batch, lane, tiles[t])));
  }
}

void VG_KERNEL(vg_terrain_epochs)(const vg_terrain_batch *batch, const vg_terrain_sketch *sketch,
                                  int epochs, int *spent) {
  example tiles[VG_TERRAIN_MAX_TILES];
  int count = 0, side = sketch->side;
  for (int t = 0; t < side * side; t++)
    if (sketch->zones[t] != VG_TERRAIN_WILDCARD)
      tiles[count++] = (example){vg_terrain_middle(t % side, side),
                                 vg_terrain_middle(t / side, side), sketch->zones[t]};
  memset(spent, 0, sizeof *spent * batch->count);
  for (int lane = 0; lane < batch->count; lane += VG_LANES)
    run_lanes(batch, lane, tiles, count, (float)sketch->zone_count, epochs, spent);
}
