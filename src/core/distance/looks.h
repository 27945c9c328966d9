/* Vectors whose Euclidean distances follow the eye. Each is groups of statistics side by side: what
 * there is, roughly where, how broken up it is, and how symmetric. Most are square roots of shares,
 * so that a little of something counts for much more than none. Blocks overlap, and each cell is
 * shared among the nearest, so that a small move makes a small change. */
#ifndef VG_LOOKS_H
#define VG_LOOKS_H

#include "core/base/cpu.h"
#include "core/distance/symbols.h"
#include "core/image/image.h"

#include <math.h>

enum {
  VG_LOOKS_BLOCKS = 4,    /* along a side */
  VG_LOOKS_CHANNELS = 32, /* the most kinds that have numbers of their own */
  VG_LOOKS_MAX_KINDS = 1 << 16,
  VG_PICTURE_LOOKS_LENGTH = 344,
};

/* Shares cell `place` of `count` between the two of `blocks` whose middles lie either side. */
static inline double vg_block_weight(int place, int count, int block, int blocks) {
  double at = (place + 0.5) * blocks / count - 0.5;
  at = at < 0 ? 0 : at > blocks - 1 ? blocks - 1 : at;
  double gap = at > block ? at - block : block - at;
  return gap < 1 ? 1 - gap : 0;
}

/* The root of a block's share, made less steep near 0. A stray tile or pixel would otherwise count
 * for so much that the things farthest apart would be nearly empty. */
static inline double vg_block_root(double share) {
  return sqrt(share + 0.02) - sqrt(0.02);
}

static inline int vg_map_looks_channels(int kinds) {
  return kinds < VG_LOOKS_CHANNELS ? kinds : VG_LOOKS_CHANNELS;
}

static inline int vg_map_looks_length(int kinds) {
  return (vg_map_looks_channels(kinds) + 2) * (1 + VG_LOOKS_BLOCKS * VG_LOOKS_BLOCKS) + 4;
}

/* The doubles of scratch that vg_map_looks needs. */
static inline size_t vg_map_looks_scratch(int height, int kinds) {
  return VG_LOOKS_BLOCKS * ((size_t)height + (size_t)VG_LOOKS_BLOCKS * (kinds + 2));
}

/* Adds the looks of a map to zeros. It has at least one cell, and each is from 1 to `kinds`. */
VG_KERNELS(void, vg_map_looks, (double *out, const vg_symbols *map, int kinds, double *scratch));

/* Writes the looks of a picture. */
VG_KERNELS(void, vg_picture_looks, (double *out, const vg_image *image));

#endif
