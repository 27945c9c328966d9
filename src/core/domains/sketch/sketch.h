/* Map sketches: small strategy maps of open, wall, base and resource tiles (Liapis, Yannakakis and
 * Togelius 2013).
 *
 * Tile (x, y) has the place y * width + x. Its two bits lie in two planes laid out as those of a
 * packed vector, so that a map's features are a copy of its words. Bits past the area are zero. */
#ifndef VG_SKETCH_H
#define VG_SKETCH_H

#include "core/base/rng.h"
#include "core/grid/grid.h"

enum { VG_SKETCH_MAX_SIDE = 1024, VG_SKETCH_SMALL_SIDE = 16, VG_SKETCH_MOST_VIEWS = 8 };

typedef enum { VG_TILE_OPEN, VG_TILE_WALL, VG_TILE_BASE, VG_TILE_RESOURCE } vg_tile;

typedef struct {
  int32_t width, height;
  int32_t bases, resources; /* how many there are: every function here keeps them true */
  uint64_t words[];
} vg_sketch;

typedef struct {
  int least, most;
} vg_range;

/* The pairs that a path joins: of two bases, and of a base and a resource. */
typedef struct {
  int64_t bases, resources;
} vg_joined;

static inline int vg_sketch_area(const vg_sketch *map) {
  return map->width * map->height;
}

/* The words in one plane. */
static inline int vg_sketch_words(const vg_sketch *map) {
  return (vg_sketch_area(map) + 63) >> 6;
}

/* The bytes of header and payload. */
static inline size_t vg_sketch_size(int width, int height) {
  return sizeof(vg_sketch) + 2 * sizeof(uint64_t) * ((width * height + 63) >> 6);
}

/* The bits of word `w` of a plane that are places on the map. */
static inline uint64_t vg_sketch_places(const vg_sketch *map, int w) {
  int left = vg_sketch_area(map) - 64 * w;
  return left >= 64 ? ~0ull : (1ull << left) - 1;
}

/* A bit for each of the places 64 w to 64 w + 63 that holds `tile`. */
static inline uint64_t vg_sketch_find(const vg_sketch *map, vg_tile tile, int w) {
  uint64_t low = map->words[w], high = map->words[vg_sketch_words(map) + w];
  return (tile & 1 ? low : ~low) & (tile & 2 ? high : ~high) & vg_sketch_places(map, w);
}

static inline vg_tile vg_sketch_get(const vg_sketch *map, int place) {
  const uint64_t *word = map->words + (place >> 6);
  return (word[0] >> (place & 63) & 1) | (word[vg_sketch_words(map)] >> (place & 63) & 1) << 1;
}

static inline void vg_sketch_set(vg_sketch *map, int place, vg_tile tile) {
  vg_tile old = vg_sketch_get(map, place);
  uint64_t *word = map->words + (place >> 6), change = old ^ tile;
  word[0] ^= (change & 1) << (place & 63);
  word[vg_sketch_words(map)] ^= (change >> 1) << (place & 63);
  map->bases += (tile == VG_TILE_BASE) - (old == VG_TILE_BASE);
  map->resources += (tile == VG_TILE_RESOURCE) - (old == VG_TILE_RESOURCE);
}

/* Breeding: sketch_breed_simd.c. */

/* The number of tiles of one kind, from the planes. */
VG_KERNELS(int, vg_sketch_count, (const vg_sketch *map, vg_tile tile));

/* Makes each tile of an all-open map a wall with this chance, rounded to a multiple of 2^-16. */
VG_KERNELS(void, vg_sketch_scatter, (vg_sketch * map, double chance, vg_rng *rng));

/* Makes `changes` changes at random places. Each, with equal chance, swaps the tile with one beside
 * it or turns a wall to open ground or back; the second leaves a base or a resource as it is. */
VG_KERNELS(void, vg_sketch_mutate, (vg_sketch * map, int changes, vg_rng *rng));

/* Two-point crossover: gives `map` a random stretch of the places of `other`, of the same size. */
VG_KERNELS(void, vg_sketch_cross, (vg_sketch * map, const vg_sketch *other, vg_rng *rng));

/* Opens random bases and resources that are too many, and puts missing ones on random open tiles,
 * or on walls once those run out. The two `most` together are at most the area. */
VG_KERNELS(void, vg_sketch_repair,
           (vg_sketch * map, vg_range bases, vg_range resources, vg_rng *rng));

/* Paths, in four directions over all but walls: sketch.c and sketch_simd.c. */

/* The joined pairs of a map of at most VG_SKETCH_SMALL_SIDE a side, by flood fill in registers. */
VG_KERNELS(vg_joined, vg_sketch_join_small, (const vg_sketch *map));

/* Fills `grid`, of the same size, with the tiles that are not walls. */
void vg_sketch_passable(vg_grid *grid, const vg_sketch *map);

/* The joined pairs of any map, given its passable grid. For n = vg_grid_count_runs(grid), `runs`
 * is scratch for n runs and `counts` for 2 n numbers. */
vg_joined vg_sketch_join(const vg_sketch *map, const vg_grid *grid, vg_run *runs, int32_t *counts);

/* d_inf, the paper's equation 2: half the share of base pairs that are not joined, plus half that
 * of base-resource pairs. Where there are no pairs, none is unjoined. */
double vg_sketch_violation(const vg_sketch *map, vg_joined joined);

/* Measures. */

/* A map's reflections and rotations are its views: 8 if it is square and 4 if not. Bit 0 of a
 * view's number mirrors x, bit 1 mirrors y, and bit 2 exchanges them. */
static inline int vg_sketch_view_count(const vg_sketch *map) {
  return map->width == map->height ? VG_SKETCH_MOST_VIEWS : 4;
}

/* Writes the two planes of each view in turn to `views`, which is zeroed. */
void vg_sketch_views(uint64_t *views, const vg_sketch *map);

/* The fewest places in which `map` differs from any of `count` views of a map of its size. */
VG_KERNELS(int, vg_sketch_mismatch, (const vg_sketch *map, const uint64_t *views, int count));

/* The share of passable tiles that have at most two passable neighbours. */
double vg_sketch_corridors(const vg_sketch *map);

typedef struct {
  double base_distance;     /* the mean steps from a base to the nearest other that it can reach */
  double resource_distance; /* the mean steps from a reachable resource to the nearest base */
  double fairness;          /* Jain's index of how many resources lie nearest to each base alone */
} vg_territories;

/* The bytes of scratch that vg_sketch_territories needs. */
size_t vg_sketch_territories_room(const vg_sketch *map);

/* Walks out from all the bases at once. A mean of nothing is 0, and fairness is then 1. */
vg_territories vg_sketch_territories(const vg_sketch *map, void *room);

#endif
