/* The genetic operators of map sketches. They are compiled for each instruction set for the sake of
 * its bit instructions, and give the same maps under all of them. */
#include "core/base/simd.h"
#include "core/domains/sketch/sketch.h"

int VG_KERNEL(vg_sketch_count)(const vg_sketch *map, vg_tile tile) {
  int count = 0;
  for (int w = 0; w < vg_sketch_words(map); w++)
    count += __builtin_popcountll(vg_sketch_find(map, tile, w));
  return count;
}

/* Random bits, each set with chance `odds` / 65536. Taking the binary digits of the chance from the
 * last, a 1 moves it halfway to certain and a 0 halfway to impossible. */
static uint64_t biased_bits(unsigned odds, vg_rng *rng) {
  uint64_t bits = odds >> 16 ? ~0ull : 0;
  for (int digit = __builtin_ctz(odds | 1 << 16); digit < 16; digit++)
    bits = odds >> digit & 1 ? bits | vg_rng_next(rng) : bits & vg_rng_next(rng);
  return bits;
}

void VG_KERNEL(vg_sketch_scatter)(vg_sketch *map, double chance, vg_rng *rng) {
  unsigned odds = (unsigned)(chance * 131072 + 1) / 2;
  for (int w = 0; w < vg_sketch_words(map); w++)
    map->words[w] = biased_bits(odds, rng) & vg_sketch_places(map, w);
}

/* The tile one step from `at` along a side of `size`, turning back at the edge. */
VG_INLINE int step_inside(int at, int step, int size) {
  step = (unsigned)(at + step) < (unsigned)size ? step : -step;
  return size > 1 ? at + step : at;
}

/* One draw serves a whole change, and nothing branches on it. Taking a coordinate from 30 bits
 * favours some by less than one part in a million. */
void VG_KERNEL(vg_sketch_mutate)(vg_sketch *map, int changes, vg_rng *rng) {
  static const int8_t across[] = {1, -1, 0, 0}, down[] = {0, 0, 1, -1};
  const int width = map->width, height = map->height;
  uint64_t *low = map->words, *high = low + vg_sketch_words(map);
  vg_rng stream = *rng;
  for (int change = 0; change < changes; change++) {
    uint64_t bits = vg_rng_next(&stream), swap = bits >> 2 & 1;
    int x = (int)((bits >> 34) * width >> 30), y = (int)((bits >> 4 & 0x3fffffff) * height >> 30);
    unsigned a = y * width + x;
    unsigned b = step_inside(y, down[bits & 3], height) * width;
    b += step_inside(x, across[bits & 3], width);
    uint64_t item = high[a / 64] >> a % 64;
    uint64_t low_change = (low[a / 64] >> a % 64 ^ low[b / 64] >> b % 64) & swap;
    uint64_t high_change = (item ^ high[b / 64] >> b % 64) & swap;
    low[a / 64] ^= (low_change | (~(item | swap) & 1)) << a % 64;
    low[b / 64] ^= low_change << b % 64;
    high[a / 64] ^= high_change << a % 64;
    high[b / 64] ^= high_change << b % 64;
  }
  *rng = stream;
}

/* The bits of word `w` that are places before `place`. */
static uint64_t before(int place, int w) {
  int count = place - 64 * w;
  return count <= 0 ? 0 : count >= 64 ? ~0ull : (1ull << count) - 1;
}

void VG_KERNEL(vg_sketch_cross)(vg_sketch *map, const vg_sketch *other, vg_rng *rng) {
  int words = vg_sketch_words(map), cuts = vg_sketch_area(map) + 1;
  int first = (int)vg_rng_below(rng, cuts), second = (int)vg_rng_below(rng, cuts);
  for (int w = 0; w < words; w++) {
    uint64_t between = before(first, w) ^ before(second, w);
    map->words[w] ^= (map->words[w] ^ other->words[w]) & between;
    map->words[words + w] ^= (map->words[words + w] ^ other->words[words + w]) & between;
  }
  map->bases = VG_KERNEL(vg_sketch_count)(map, VG_TILE_BASE);
  map->resources = VG_KERNEL(vg_sketch_count)(map, VG_TILE_RESOURCE);
}

/* Turns `wanted` random tiles of one kind into another, or all of them if there are fewer. Where
 * they are common it tries random places, and otherwise takes each in turn with its due chance. */
static void convert(vg_sketch *map, vg_tile from, vg_tile to, int wanted, vg_rng *rng) {
  if (wanted <= 0) return;
  int left = VG_KERNEL(vg_sketch_count)(map, from), area = vg_sketch_area(map);
  while (wanted > 0 && 4 * (left - wanted) >= area) {
    int place = (int)vg_rng_below(rng, area);
    if (vg_sketch_get(map, place) != from) continue;
    vg_sketch_set(map, place, to);
    wanted--, left--;
  }
  for (int w = 0; w < vg_sketch_words(map) && wanted > 0; w++)
    for (uint64_t found = vg_sketch_find(map, from, w); found && wanted > 0; found &= found - 1) {
      if ((int)vg_rng_below(rng, left--) >= wanted) continue;
      vg_sketch_set(map, 64 * w + __builtin_ctzll(found), to);
      wanted--;
    }
}

void VG_KERNEL(vg_sketch_repair)(vg_sketch *map, vg_range bases, vg_range resources, vg_rng *rng) {
  convert(map, VG_TILE_BASE, VG_TILE_OPEN, map->bases - bases.most, rng);
  convert(map, VG_TILE_RESOURCE, VG_TILE_OPEN, map->resources - resources.most, rng);
  for (vg_tile ground = VG_TILE_OPEN; ground <= VG_TILE_WALL; ground++) {
    convert(map, ground, VG_TILE_BASE, bases.least - map->bases, rng);
    convert(map, ground, VG_TILE_RESOURCE, resources.least - map->resources, rng);
  }
}
