#include "core/domains/sketch/sketch.h"

#include <string.h>

/* A bit for each of the 64 places from `place` on that holds `tile`; none past the area. */
static uint64_t find_from(const vg_sketch *map, vg_tile tile, int place) {
  int w = place >> 6, shift = place & 63;
  uint64_t found = vg_sketch_find(map, tile, w) >> shift;
  if (shift && w + 1 < vg_sketch_words(map))
    found |= vg_sketch_find(map, tile, w + 1) << (64 - shift);
  return found;
}

/* The lowest `count` bits, or all 64. */
static uint64_t first_bits(int count) {
  return count >= 64 ? ~0ull : (1ull << count) - 1;
}

void vg_sketch_passable(vg_grid *grid, const vg_sketch *map) {
  for (int y = 0; y < map->height; y++)
    for (int x = 0; x < map->width; x += 64)
      vg_grid_row(grid, y)[x / 64] =
          ~find_from(map, VG_TILE_WALL, y * map->width + x) & first_bits(map->width - x);
}

/* Counts the tiles of one kind in each segment. Both they and the runs are in reading order. */
static void count_by_segment(const vg_sketch *map, vg_tile tile, const vg_run *run,
                             int32_t *counts) {
  for (int w = 0; w < vg_sketch_words(map); w++)
    for (uint64_t found = vg_sketch_find(map, tile, w); found; found &= found - 1) {
      int place = 64 * w + __builtin_ctzll(found);
      while (run->y * map->width + run->end <= place)
        run++;
      counts[run->segment]++;
    }
}

vg_joined vg_sketch_join(const vg_sketch *map, const vg_grid *grid, vg_run *runs, int32_t *counts) {
  int segments = vg_grid_label(grid, 4, runs).segments;
  int32_t *bases = memset(counts, 0, 2 * sizeof *counts * segments), *resources = bases + segments;
  count_by_segment(map, VG_TILE_BASE, runs, bases);
  count_by_segment(map, VG_TILE_RESOURCE, runs, resources);
  vg_joined joined = {0, 0};
  for (int s = 0; s < segments; s++) {
    joined.bases += (int64_t)bases[s] * (bases[s] - 1) / 2;
    joined.resources += (int64_t)bases[s] * resources[s];
  }
  return joined;
}

static double ratio(int64_t part, int64_t whole) {
  return whole ? (double)part / (double)whole : 0;
}

double vg_sketch_violation(const vg_sketch *map, vg_joined joined) {
  int64_t bases = map->bases, rivals = bases * (bases - 1) / 2, supplies = bases * map->resources;
  return (ratio(rivals - joined.bases, rivals) + ratio(supplies - joined.resources, supplies)) / 2;
}

void vg_sketch_views(uint64_t *views, const vg_sketch *map) {
  int words = vg_sketch_words(map), width = map->width, count = vg_sketch_view_count(map);
  for (int y = 0; y < map->height; y++)
    for (int x = 0; x < width; x++) {
      uint64_t tile = vg_sketch_get(map, y * width + x), *planes = views;
      for (int view = 0; tile && view < count; view++, planes += 2 * (size_t)words) {
        int u = view & 1 ? width - 1 - x : x, v = view & 2 ? map->height - 1 - y : y;
        int place = view & 4 ? u * width + v : v * width + u;
        planes[place >> 6] |= (tile & 1) << (place & 63);
        planes[words + (place >> 6)] |= (tile >> 1) << (place & 63);
      }
    }
}

static bool is_passable(const vg_sketch *map, int x, int y) {
  return x >= 0 && y >= 0 && x < map->width && y < map->height &&
         vg_sketch_get(map, y * map->width + x) != VG_TILE_WALL;
}

double vg_sketch_corridors(const vg_sketch *map) {
  int passable = 0, narrow = 0;
  for (int y = 0; y < map->height; y++)
    for (int x = 0; x < map->width; x++) {
      int here = is_passable(map, x, y);
      int ways = is_passable(map, x - 1, y) + is_passable(map, x + 1, y) +
                 is_passable(map, x, y - 1) + is_passable(map, x, y + 1);
      passable += here;
      narrow += here & (ways <= 2);
    }
  return ratio(narrow, passable);
}

/* The walk is over a copy of the map with a border of walls. */
enum { BLOCKED = -2, UNSEEN = -1 };

typedef struct {
  int32_t steps, owner; /* to a nearest base, and which that is */
  bool contested;       /* whether another base is as near */
  bool resource;
} cell;

typedef struct {
  int32_t rival, resources; /* the steps to the nearest other base, or 0; the resources it owns */
} home;

typedef struct {
  cell *cells;
  home *homes;
  int32_t *queue;
  int stride, queued;
} walk;

static size_t bordered_area(const vg_sketch *map) {
  return (size_t)(map->width + 2) * (map->height + 2);
}

size_t vg_sketch_territories_room(const vg_sketch *map) {
  return (sizeof(cell) + sizeof(int32_t)) * bordered_area(map) + sizeof(home) * map->bases;
}

static walk start_walk(const vg_sketch *map, void *room) {
  walk self = {.cells = room, .stride = map->width + 2};
  self.homes = (home *)(self.cells + bordered_area(map));
  self.queue = (int32_t *)(self.homes + map->bases);
  for (size_t i = 0; i < bordered_area(map); i++)
    self.cells[i] = (cell){.steps = BLOCKED};
  for (int y = 0; y < map->height; y++)
    for (int x = 0; x < map->width; x++) {
      vg_tile tile = vg_sketch_get(map, y * map->width + x);
      int at = (y + 1) * self.stride + x + 1;
      self.cells[at].steps = tile == VG_TILE_WALL ? BLOCKED : UNSEEN;
      self.cells[at].resource = tile == VG_TILE_RESOURCE;
      if (tile != VG_TILE_BASE) continue;
      self.cells[at] = (cell){.steps = 0, .owner = self.queued};
      self.homes[self.queued] = (home){0, 0};
      self.queue[self.queued++] = at;
    }
  return self;
}

static void note_rival(home *base, int steps) {
  if (!base->rival || steps < base->rival) base->rival = steps;
}

/* The shortest way from a base to another leaves its territory somewhere, so it is found where two
 * territories touch. */
static void step(walk *self, const cell *from, int to) {
  cell *next = self->cells + to;
  if (next->steps == BLOCKED) return;
  if (next->steps == UNSEEN) {
    *next = (cell){from->steps + 1, from->owner, from->contested, next->resource};
    self->queue[self->queued++] = to;
    return;
  }
  bool foreign = next->owner != from->owner;
  if (next->steps > from->steps) next->contested |= foreign || from->contested;
  if (foreign) note_rival(self->homes + from->owner, from->steps + next->steps + 1);
}

vg_territories vg_sketch_territories(const vg_sketch *map, void *room) {
  walk self = start_walk(map, room);
  int64_t found = 0, steps = 0, owned = 0, squares = 0, rivals = 0, rival_steps = 0;
  for (int i = 0; i < self.queued; i++) {
    const int at = self.queue[i], around[] = {at - 1, at + 1, at - self.stride, at + self.stride};
    const cell *here = self.cells + at;
    found += here->resource;
    steps += here->resource ? here->steps : 0;
    self.homes[here->owner].resources += here->resource && !here->contested;
    for (int way = 0; way < 4; way++)
      step(&self, here, around[way]);
  }
  for (const home *base = self.homes; base < self.homes + map->bases; base++) {
    owned += base->resources;
    squares += (int64_t)base->resources * base->resources;
    rivals += base->rival > 0;
    rival_steps += base->rival;
  }
  return (vg_territories){ratio(rival_steps, rivals), ratio(steps, found),
                          owned ? ratio(owned * owned, squares * map->bases) : 1};
}
