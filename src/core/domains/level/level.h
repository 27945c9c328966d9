/* Tile levels as a network sees them. A level is a map, so a window of it is a run of bytes. */
#ifndef VG_LEVEL_H
#define VG_LEVEL_H

#include "core/domains/tiles/map.h"

/* Sets the bits of `out`, a zeroed vector of one plane, from as many tiles as fit. A tile is in
 * channel `channel_of[tile]`. With one channel that is its bit; with more, each tile has a group
 * of `channels` bits with one set. */
void vg_level_encode(vg_vector *out, const uint8_t *tiles, const uint8_t *channel_of, int channels);

/* Joins `count` windows of one length, each `step` numbers after the last, in the zeroed `out`.
 * Where they overlap, a number is their mean if `mean`, and otherwise comes from the first. */
void vg_level_stitch(double *out, const vg_vector *const *windows, int count, int step, bool mean);

/* The channel of each tile: the greatest of its group, or with one channel whether it passes 1/2.
 * `out` has room for length / channels tiles. */
void vg_level_decode(uint8_t *out, const vg_vector *scores, int channels);

/* Adds 1 to out[channel * height + y] for each tile. */
void vg_level_census(double *out, const vg_map *level, const uint8_t *channel_of);

#endif
