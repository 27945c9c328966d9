#include "core/domains/tiles/map.h"

#include <stdlib.h>
#include <string.h>

static const uint64_t LOW_BITS = 0x0101010101010101;

/* Up to eight tiles as one word, with the first in the lowest byte. */
static uint64_t eight_tiles(const uint8_t *tiles, size_t left, uint64_t rest) {
  if (left >= 8)
    memcpy(&rest, tiles, 8);
  else
    memcpy(&rest, tiles, left);
  return rest;
}

int64_t vg_map_mismatch(const uint8_t *a, const uint8_t *b, size_t area) {
  int64_t count = 0;
  for (size_t i = 0; i < area; i += 8) {
    uint64_t changed = eight_tiles(a + i, area - i, 0) ^ eight_tiles(b + i, area - i, 0);
    changed |= changed >> 4;
    changed |= changed >> 2;
    changed |= changed >> 1;
    count += (int64_t)((changed & LOW_BITS) * LOW_BITS >> 56); /* the sum of the bytes */
  }
  return count;
}

void vg_map_pack(vg_vector *out, const vg_map *map) {
  const uint64_t gather = 0x0102040810204080; /* brings the low bit of each byte to the top byte */
  for (int i = 0; i < out->length; i += 8) {
    uint64_t codes = eight_tiles(map->tiles + i, out->length - i, LOW_BITS) - LOW_BITS;
    for (int plane = 0; plane < out->planes; plane++)
      vg_vector_plane(out, plane)[i / 64] |= ((codes >> plane & LOW_BITS) * gather >> 56) << i % 64;
  }
}

void vg_map_blur(double *out, const vg_map *map, const uint8_t *marked, int across, int down) {
  for (int64_t column = 0; column < across; column++)
    for (int64_t row = 0; row < down; row++) {
      int64_t left = column * map->width / across, right = (column + 1) * map->width / across;
      int64_t top = row * map->height / down, bottom = (row + 1) * map->height / down;
      int count = 0;
      for (int64_t x = left; x < right; x++)
        for (int64_t y = top; y < bottom; y++)
          count += marked[map->tiles[x * map->height + y]];
      *out++ += count / (double)((right - left) * (bottom - top));
    }
}

bool vg_map_sees(const vg_map *map, const uint8_t *opaque, vg_point from, vg_point to) {
  int64_t wide = abs(to.x - from.x), tall = abs(to.y - from.y);
  int across = to.x > from.x ? map->height : -map->height, down = to.y > from.y ? 1 : -1;
  const uint8_t *tile = map->tiles + (ptrdiff_t)from.x * map->height + from.y;
  for (int64_t x = 0, y = 0; x < wide || y < tall;) {
    if (x + y > 0 && opaque[*tile]) return false;
    /* Negative if the line next meets the side of a tile, and positive if its top or bottom. */
    int64_t lead = (2 * x + 1) * tall - (2 * y + 1) * wide;
    if (lead == 0 && opaque[tile[across]] && opaque[tile[down]]) return false;
    if (lead <= 0) {
      x++;
      tile += across;
    }
    if (lead >= 0) {
      y++;
      tile += down;
    }
  }
  return true;
}
