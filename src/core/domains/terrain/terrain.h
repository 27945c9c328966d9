/* Terrain as a network: a CPPN of sigmoid nodes from (x, y), each -1 to 1, to a height.
 * From Sentient World (Liapis, Yannakakis and Togelius 2013). */
#ifndef VG_TERRAIN_H
#define VG_TERRAIN_H

#include "core/cppn/cppn.h"
#include "core/domains/terrain/heightmap.h"

enum { VG_TERRAIN_MAX_TILES = 27 * 27, VG_TERRAIN_WILDCARD = -1 };

/* A sketch to train to: 3^level tiles a side, row by row, each in one of 2^level zones. */
typedef struct {
  int side, zone_count;
  int16_t zones[VG_TERRAIN_MAX_TILES];
} vg_terrain_sketch;

/* The coordinate of the middle of tile `i` of `count` in a line. */
static inline float vg_terrain_middle(int i, int count) {
  return (float)(2 * i + 1 - count) / (float)count;
}

/* The header of a network with one fully connected hidden layer. */
vg_cppn_header vg_terrain_layered(int hidden);

/* Fills in a network that has that header, with weights uniform within `reach` of 0. */
void vg_terrain_randomise(vg_cppn *network, float reach, vg_rng *rng);

/* Moves one weight, picked at random, by up to `step`. */
void vg_terrain_nudge(vg_cppn *network, float step, vg_rng *rng);

/* Runs the network on a block of the tiles of a grid, from number `first` on. */
void vg_terrain_run(const vg_cppn *network, vg_cppn_row *values, int width, int height, int first);

/* Sets `count` samples, from number `first` on, of a map for each output. The maps are of one size.
 * `values` has a row for each node. */
void vg_terrain_sample(const vg_cppn *network, vg_cppn_row *values, vg_heightmap *const *maps,
                       int first, int count);

/* The number of the first link into the output, which is its bias. */
int vg_terrain_first_link(const vg_cppn *network);

/* Whether two networks are siblings: the same but for the weights into their outputs. What is
 * computed of the hidden nodes of one then serves both. */
bool vg_terrain_are_siblings(const vg_cppn *a, const vg_cppn *b);

/* The header of the network that joins `count` siblings. It may be past the limits of a CPPN. */
vg_cppn_header vg_terrain_joined(const vg_cppn *sibling, int count);

/* Fills in a network that has that header, with an output for each sibling. */
void vg_terrain_join(vg_cppn *joined, const vg_cppn *const *siblings);

#endif
