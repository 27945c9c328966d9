#include "core/domains/terrain/terrain_backprop.h"

#include <math.h>
#include <stdlib.h>

/* Where a link of a network lies among those of a batch, whose networks share one output node. */
static vg_cppn_link in_batch(const vg_cppn *network, int link, int node_count) {
  int to = network->links[link].to;
  return (vg_cppn_link){network->links[link].from,
                        to == network->node_count - 1 ? node_count - 1 : to, 0};
}

static int compare_links(const void *first, const void *second) {
  const vg_cppn_link *a = first, *b = second;
  return a->to != b->to ? a->to - b->to : a->from - b->from;
}

/* Fills `links` with the sorted union, and returns its size. */
static int unite(vg_cppn_link *links, vg_cppn *const *networks, int count, int node_count) {
  int total = 0, size = 1;
  for (int lane = 0; lane < count; lane++)
    for (int i = 0; i < networks[lane]->link_count; i++)
      links[total++] = in_batch(networks[lane], i, node_count);
  qsort(links, total, sizeof *links, compare_links);
  for (int i = 1; i < total; i++)
    if (compare_links(links + i, links + size - 1)) links[size++] = links[i];
  return size;
}

/* The place of a network's link in the batch, at or after `at`. */
static int find(const vg_terrain_batch *batch, const vg_cppn *network, int link, int at) {
  vg_cppn_link wanted = in_batch(network, link, batch->node_count);
  while (compare_links(batch->links + at, &wanted))
    at++;
  return at;
}

static void load(const vg_terrain_batch *batch, const vg_cppn *network, int lane, float rate) {
  for (int i = 0, at = 0; i < network->link_count; i++) {
    at = find(batch, network, i, at);
    batch->weights[at][lane] = network->links[i].weight;
    batch->rates[at][lane] = rate;
  }
}

static void unload(const vg_terrain_batch *batch, vg_cppn *network, int lane) {
  for (int i = 0, at = 0; i < network->link_count; i++) {
    at = find(batch, network, i, at);
    if (isfinite(batch->weights[at][lane])) network->links[i].weight = batch->weights[at][lane];
  }
}

static vg_status train(vg_terrain_batch *batch, vg_cppn *const *networks,
                       const vg_terrain_sketch *sketch, float rate, int epochs, int *spent) {
  size_t rows = 2 * ((size_t)batch->link_count + batch->node_count);
  size_t size = (rows + 1) * sizeof(vg_terrain_lanes);
  char *block = calloc(size, 1);
  if (!block) return VG_NO_MEMORY;
  batch->weights = (vg_terrain_lanes *)(block + -(uintptr_t)block % sizeof(vg_terrain_lanes));
  batch->rates = batch->weights + batch->link_count;
  batch->values = batch->rates + batch->link_count;
  batch->gradients = batch->values + batch->node_count;
  for (int lane = 0; lane < batch->count; lane++)
    load(batch, networks[lane], lane, rate);
  VG_PICK(vg_terrain_epochs)(batch, sketch, epochs, spent);
  for (int lane = 0; lane < batch->count; lane++)
    unload(batch, networks[lane], lane);
  free(block);
  return VG_OK;
}

vg_status vg_terrain_backprop(vg_cppn *const *networks, int count, const vg_terrain_sketch *sketch,
                              float rate, int epochs, int *spent) {
  vg_terrain_batch batch = {.count = count};
  size_t total = 0;
  for (int lane = 0; lane < count; lane++) {
    total += networks[lane]->link_count;
    if (networks[lane]->node_count > batch.node_count)
      batch.node_count = networks[lane]->node_count;
  }
  if (total == 0) return VG_OK;
  vg_cppn_link *links = malloc(sizeof *links * total);
  if (!links) return VG_NO_MEMORY;
  batch.link_count = unite(links, networks, count, batch.node_count);
  batch.links = links;
  vg_status status = train(&batch, networks, sketch, rate, epochs, spent);
  free(links);
  return status;
}
