/* A map of tiles, which is also what a level is. Coordinates start at 0, top left. */
#ifndef VG_MAP_H
#define VG_MAP_H

#include "core/base/vector.h"

#include <stdbool.h>

enum { VG_MAP_MAX_AREA = 1 << 22, VG_MAP_CODES = 256 };

/* One byte a tile, a column at a time: tile (x, y) has the place x * height + y. The byte is the
 * code of the tile's kind. */
typedef struct {
  const uint8_t *tiles;
  int width, height;
} vg_map;

typedef struct {
  int x, y;
} vg_point;

/* How many tiles of two maps of `area` tiles differ. */
int64_t vg_map_mismatch(const uint8_t *a, const uint8_t *b, size_t area);

/* Writes each tile's code, less 1, to the zeroed packed vector `out`. */
void vg_map_pack(vg_vector *out, const vg_map *map);

/* Cuts the map into `across` x `down` blocks, and adds to each number of `out`, a column at a time,
 * the share of its block's tiles that are marked. Neither count is more than the map's side. */
void vg_map_blur(double *out, const vg_map *map, const uint8_t *marked, int across, int down);

/* Whether the straight line between the centres of two tiles crosses no opaque tile between them.
 * Where it runs exactly through a corner, it is stopped only if both tiles beside it are opaque. */
bool vg_map_sees(const vg_map *map, const uint8_t *opaque, vg_point from, vg_point to);

#endif
