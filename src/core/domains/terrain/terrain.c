#include "core/domains/terrain/terrain.h"

#include <string.h>

static float draw_within(float reach, vg_rng *rng) {
  return (float)(2 * vg_rng_uniform(rng) - 1) * reach;
}

vg_cppn_header vg_terrain_layered(int hidden) {
  return (vg_cppn_header){2, 1, hidden + 4, 4 * hidden + 1};
}

void vg_terrain_randomise(vg_cppn *network, float reach, vg_rng *rng) {
  int first = vg_cppn_first_hidden(network), output = vg_cppn_first_output(network);
  vg_cppn_link *link = network->links;
  for (int node = first; node < output; node++)
    for (int from = 0; from < first; from++)
      *link++ = (vg_cppn_link){from, node, draw_within(reach, rng)};
  *link++ = (vg_cppn_link){0, output, draw_within(reach, rng)};
  for (int from = first; from < output; from++)
    *link++ = (vg_cppn_link){from, output, draw_within(reach, rng)};
}

void vg_terrain_nudge(vg_cppn *network, float step, vg_rng *rng) {
  vg_cppn_link *link = network->links + vg_rng_below(rng, network->link_count);
  link->weight += draw_within(step, rng);
}

void vg_terrain_run(const vg_cppn *network, vg_cppn_row *values, int width, int height, int first) {
  int x = first % width, y = first / width;
  for (int i = 0; i < VG_CPPN_BLOCK; i++) {
    values[1][i] = vg_terrain_middle(x, width);
    values[2][i] = vg_terrain_middle(y, height);
    if (++x == width) {
      x = 0;
      y++;
    }
  }
  VG_PICK(vg_cppn_run)(network, values);
}

void vg_terrain_sample(const vg_cppn *network, vg_cppn_row *values, vg_heightmap *const *maps,
                       int first, int count) {
  vg_cppn_row *heights = values + vg_cppn_first_output(network);
  for (int at = first, end = first + count; at < end; at += VG_CPPN_BLOCK) {
    vg_terrain_run(network, values, maps[0]->width, maps[0]->height, at);
    for (int output = 0; output < network->outputs; output++)
      for (int i = 0; i < VG_CPPN_BLOCK && at + i < end; i++)
        maps[output]->samples[at + i] = vg_heightmap_sample(heights[output][i]);
  }
}

int vg_terrain_first_link(const vg_cppn *network) {
  int i = network->link_count - 1;
  while (network->links[i].from)
    i--;
  return i;
}

bool vg_terrain_are_siblings(const vg_cppn *a, const vg_cppn *b) {
  if (a->node_count != b->node_count || a->link_count != b->link_count) return false;
  int first = vg_terrain_first_link(a);
  for (int i = 0; i < a->link_count; i++) {
    if (a->links[i].from != b->links[i].from) return false;
    if (i < first && a->links[i].weight != b->links[i].weight) return false;
  }
  return memcmp(vg_cppn_activations(a), vg_cppn_activations(b), a->node_count) == 0;
}

vg_cppn_header vg_terrain_joined(const vg_cppn *sibling, int count) {
  int shared = vg_terrain_first_link(sibling);
  return (vg_cppn_header){2, count, sibling->node_count + count - 1,
                          shared + count * (sibling->link_count - shared)};
}

void vg_terrain_join(vg_cppn *joined, const vg_cppn *const *siblings) {
  const uint8_t *activations = vg_cppn_activations(siblings[0]);
  int shared = vg_terrain_first_link(siblings[0]), first = vg_cppn_first_output(joined);
  memcpy(joined->links, siblings[0]->links, sizeof(vg_cppn_link) * shared);
  memcpy(vg_cppn_activations(joined), activations, first);
  memset(vg_cppn_activations(joined) + first, activations[first], joined->outputs);
  vg_cppn_link *link = joined->links + shared;
  for (int output = 0; output < joined->outputs; output++)
    for (int i = shared; i < siblings[output]->link_count; i++) {
      *link = siblings[output]->links[i];
      link++->to = first + output;
    }
}
