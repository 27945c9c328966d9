#include "core/domains/terrain/slopes.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A bend is a node that sums many slopes of the octave before. Each slope takes two bends as
 * further inputs, which wind its line; straight lines would show as scratches. */
enum { BENDS = 8, BEND_SOURCES = 128, SLOPE_LINKS = 5, NO_OCTAVE = -1 };

/* Chosen by looking at the terrain, and by the distance between candidates. */
static const double GENTLEST = 4;       /* the least steepness, in the first octave */
static const double AMPLITUDE = 2.0;    /* of the first octave, before the output's sigmoid */
static const double PERSISTENCE = 0.85; /* the amplitude of each octave over that of the last */
static const double WINDING = 1.7;      /* how far a bend moves a line in the first octave */

static int slopes_in(int octave) {
  return 48 << octave;
}

static double spread_of(int octave) {
  return AMPLITUDE * pow(PERSISTENCE, octave) / sqrt(slopes_in(octave));
}

/* The octave of a slope with these weights from x and y. Each begins at twice the steepness. */
static int octave_of(double across, double down) {
  double square = (across * across + down * down) / (GENTLEST * GENTLEST);
  int octave = NO_OCTAVE;
  for (int least = 1; square >= least && octave < VG_SLOPE_OCTAVES - 1; least *= 4)
    octave++;
  return octave;
}

/* Sets the octave of each node. A slope is known by its links alone, so the genome needs no marks:
 * it takes x, y and something more, and is steep enough. Any other node is as fine as the finest
 * that feeds it. */
static void classify(const vg_cppn *network, int8_t *octaves) {
  memset(octaves, NO_OCTAVE, network->node_count);
  for (int i = 0, end = vg_terrain_first_link(network); i < end; i++) {
    const vg_cppn_link *link = network->links + i;
    if (octaves[link->from] > octaves[link->to]) octaves[link->to] = octaves[link->from];
    if (i + 3 >= end || link[0].from != 0 || link[1].from != 1 || link[2].from != 2) continue;
    int octave = octave_of(link[1].weight, link[2].weight);
    if (link[3].from != 0 && octave != NO_OCTAVE) octaves[link->to] = (int8_t)octave;
  }
}

/* Lists the nodes of an octave and returns how many there are. */
static int list_octave(const vg_cppn *network, int octave, uint16_t *nodes) {
  int8_t octaves[VG_CPPN_MAX_NODES];
  classify(network, octaves);
  int count = 0;
  for (int node = 1; node < vg_cppn_first_output(network); node++)
    if (octaves[node] == octave) nodes[count++] = node;
  return count;
}

bool vg_slopes_has(const vg_cppn *network, int octave) {
  uint16_t nodes[VG_CPPN_MAX_NODES];
  return 2 * list_octave(network, octave, nodes) >= slopes_in(octave);
}

vg_cppn_header vg_slopes_after(const vg_cppn *parent, int octave) {
  uint16_t nodes[VG_CPPN_MAX_NODES];
  int sources = list_octave(parent, octave - 1, nodes), slopes = slopes_in(octave);
  int bend_links = BENDS * (1 + (sources < BEND_SOURCES ? sources : BEND_SOURCES));
  return (vg_cppn_header){2, 1, parent->node_count + BENDS + slopes,
                          parent->link_count + bend_links + slopes * (SLOPE_LINKS + 1)};
}

static float either_sign(double size, vg_rng *rng) {
  return (float)(vg_rng_next(rng) >> 63 ? size : -size);
}

static double bend_weight(int sources) {
  return 3 / sqrt(fmax(sources, 1));
}

/* Writes the links of a bend, from a sample of `sources`, and returns their end. */
static vg_cppn_link *add_bend(vg_cppn_link *link, int node, const uint16_t *sources, int count,
                              vg_rng *rng) {
  int wanted = count < BEND_SOURCES ? count : BEND_SOURCES;
  double size = bend_weight(wanted);
  vg_cppn_link *bias = link++;
  *bias = (vg_cppn_link){0, node, 0};
  for (int i = 0; i < count; i++) {
    if ((int)vg_rng_below(rng, count - i) >= wanted) continue;
    wanted--;
    *link = (vg_cppn_link){sources[i], node, either_sign(size, rng)};
    bias->weight -= link++->weight / 2;
  }
  return link;
}

/* Writes the links of a slope whose line passes anywhere over the map, and returns their end. */
static vg_cppn_link *add_slope(vg_cppn_link *link, int node, int octave, int first_bend,
                               vg_rng *rng) {
  double steepness = GENTLEST * exp2(octave + 0.01 + 0.98 * vg_rng_uniform(rng));
  double angle = 2 * M_PI * vg_rng_uniform(rng), offset = 1.4 * (2 * vg_rng_uniform(rng) - 1);
  double winding = steepness * WINDING * exp2(-0.5 * octave);
  *link = (vg_cppn_link){0, node, (float)(steepness * offset)};
  link[1] = (vg_cppn_link){1, node, (float)(steepness * cos(angle))};
  link[2] = (vg_cppn_link){2, node, (float)(steepness * sin(angle))};
  for (int half = 0; half < 2; half++) {
    int bend = first_bend + half * BENDS / 2 + (int)vg_rng_below(rng, BENDS / 2);
    link[3 + half] = (vg_cppn_link){bend, node, either_sign(winding, rng)};
    link->weight -= link[3 + half].weight / 2;
  }
  return link + SLOPE_LINKS;
}

void vg_slopes_grow(vg_cppn *child, const vg_cppn *parent, int octave, vg_rng *rng) {
  uint16_t sources[VG_CPPN_MAX_NODES];
  int count = list_octave(parent, octave - 1, sources), kept = vg_terrain_first_link(parent);
  int first_bend = vg_cppn_first_output(parent), output = vg_cppn_first_output(child);
  memcpy(child->links, parent->links, sizeof(vg_cppn_link) * kept);
  vg_cppn_link *link = child->links + kept;
  for (int node = first_bend; node < output; node++)
    link = node < first_bend + BENDS ? add_bend(link, node, sources, count, rng)
                                     : add_slope(link, node, octave, first_bend, rng);
  for (int i = kept; i < parent->link_count; i++)
    *link++ = (vg_cppn_link){parent->links[i].from, output, parent->links[i].weight};
  double spread = spread_of(octave);
  for (int node = first_bend + BENDS; node < output; node++)
    *link++ = (vg_cppn_link){node, output, either_sign(spread, rng)};
  memset(vg_cppn_activations(child), VG_CPPN_SIGMOID, child->node_count);
}

/* Holds the weights into each bend, known by its many links, to the size that they were given. */
static void calm_bends(vg_cppn *network) {
  vg_cppn_link *end = network->links + vg_terrain_first_link(network);
  for (vg_cppn_link *bias = network->links, *next; bias < end; bias = next) {
    for (next = bias + 1; next->from;)
      next++;
    int sources = (int)(next - bias) - 1;
    float most = (float)bend_weight(sources < BEND_SOURCES ? sources : BEND_SOURCES);
    for (vg_cppn_link *link = bias + 1; sources >= slopes_in(0) && link < next; link++)
      link->weight = fmaxf(-most, fminf(link->weight, most));
  }
}

void vg_slopes_calm(vg_cppn *network) {
  int8_t octaves[VG_CPPN_MAX_NODES];
  double totals[VG_SLOPE_OCTAVES] = {0}, counts[VG_SLOPE_OCTAVES] = {0};
  calm_bends(network);
  classify(network, octaves);
  int first = vg_terrain_first_link(network);
  for (int i = first; i < network->link_count; i++) {
    int octave = (int)octaves[network->links[i].from];
    if (octave == NO_OCTAVE) continue;
    totals[octave] += fabsf(network->links[i].weight);
    counts[octave]++;
  }
  for (int i = first; i < network->link_count; i++) {
    int octave = (int)octaves[network->links[i].from];
    if (octave == NO_OCTAVE) continue;
    double most = 3 * totals[octave] / counts[octave];
    network->links[i].weight = (float)fmax(-most, fmin(network->links[i].weight, most));
  }
}

void vg_slopes_vary(vg_cppn *network, double keep, vg_rng *rng) {
  int8_t octaves[VG_CPPN_MAX_NODES];
  classify(network, octaves);
  double fresh[VG_SLOPE_OCTAVES];
  for (int octave = 0; octave < VG_SLOPE_OCTAVES; octave++)
    fresh[octave] = sqrt(1 - keep * keep) * spread_of(octave);
  for (int i = vg_terrain_first_link(network); i < network->link_count; i++) {
    vg_cppn_link *link = network->links + i;
    if (octaves[link->from] == NO_OCTAVE) continue;
    link->weight = (float)(keep * link->weight + either_sign(fresh[octaves[link->from]], rng));
  }
}

/* The angle of the direction in which each slope rises, before it is wound. */
static void find_angles(const vg_cppn *network, float *angles) {
  memset(angles, 0, sizeof *angles * network->node_count);
  for (int i = 1, end = vg_terrain_first_link(network); i < end; i++) {
    const vg_cppn_link *link = network->links + i;
    if (link[-1].from == 1 && link->from == 2)
      angles[link->to] = atan2f(link->weight, link[-1].weight);
  }
}

/* A slope at an angle a to the texture's is weighted by |cos a|^grain, over the root mean square of
 * that, which is near (1 + pi grain)^(-1/4). So grain leaves the roughness alone. */
void vg_slopes_retexture(vg_cppn *network, int octave, vg_slopes_texture texture, vg_rng *rng) {
  int8_t octaves[VG_CPPN_MAX_NODES];
  float angles[VG_CPPN_MAX_NODES];
  classify(network, octaves);
  find_angles(network, angles);
  double size = texture.roughness * pow(1 + M_PI * texture.grain, 0.25);
  for (int i = vg_terrain_first_link(network); i < network->link_count; i++) {
    vg_cppn_link *link = network->links + i;
    if (octaves[link->from] < octave) continue;
    double share = pow(fabs(cos(angles[link->from] - texture.angle)), texture.grain);
    link->weight = either_sign(size * share * spread_of(octaves[link->from]), rng);
  }
}

/* The mean input to the output node, given the values of the nodes at a block of points. */
static double mean_input(const vg_cppn *network, vg_cppn_row *values) {
  int first = vg_terrain_first_link(network);
  double inputs[VG_CPPN_BLOCK] = {0}, sum = 0;
  for (int i = first + 1; i < network->link_count; i++)
    for (int point = 0; point < VG_CPPN_BLOCK; point++)
      inputs[point] += (double)network->links[i].weight * values[network->links[i].from][point];
  for (int point = 0; point < VG_CPPN_BLOCK; point++)
    sum += inputs[point];
  return network->links[first].weight + sum / VG_CPPN_BLOCK;
}

void vg_slopes_level(vg_cppn *network, const vg_cppn *model, vg_cppn_row *values) {
  vg_terrain_run(network, values, 8, VG_CPPN_BLOCK / 8, 0);
  float *bias = &network->links[vg_terrain_first_link(network)].weight;
  double moved = *bias + mean_input(model, values) - mean_input(network, values);
  if (fabs(moved) < FLT_MAX) *bias = (float)moved;
}

void vg_slopes_spreads(const vg_cppn *network, double *spreads) {
  int8_t octaves[VG_CPPN_MAX_NODES];
  classify(network, octaves);
  double by_octave[VG_SLOPE_OCTAVES];
  for (int octave = 0; octave < VG_SLOPE_OCTAVES; octave++)
    by_octave[octave] = spread_of(octave);
  for (int first = vg_terrain_first_link(network), i = first; i < network->link_count; i++) {
    int from = network->links[i].from;
    spreads[i - first] = from == 0                    ? 2
                         : octaves[from] == NO_OCTAVE ? 0.3
                                                      : by_octave[octaves[from]];
  }
}
