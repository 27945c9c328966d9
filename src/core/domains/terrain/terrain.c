#include "core/domains/terrain/terrain.h"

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

void vg_terrain_sample(const vg_cppn *network, vg_cppn_row *values, vg_heightmap *map, int first,
                       int count) {
  const float *heights = values[vg_cppn_first_output(network)];
  for (int at = first, end = first + count; at < end; at += VG_CPPN_BLOCK) {
    vg_terrain_run(network, values, map->width, map->height, at);
    for (int i = 0; i < VG_CPPN_BLOCK && at + i < end; i++)
      map->samples[at + i] = vg_heightmap_sample(heights[i]);
  }
}
