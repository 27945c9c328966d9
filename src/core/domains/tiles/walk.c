#include "core/domains/tiles/walk.h"

#include <string.h>

static size_t cells_of(int width, int height) {
  return (size_t)(width + 2) * (height + 2);
}

size_t vg_walk_room(int width, int height, bool with_spare) {
  return (with_spare ? 4 : 2) * sizeof(int32_t) * cells_of(width, height);
}

vg_walk vg_walk_begin(const vg_map *map, const uint8_t *solid, int sides, void *room) {
  int height = map->height, stride = height + 2;
  size_t cells = cells_of(map->width, height);
  vg_walk walk = {
      .width = map->width,
      .height = height,
      .stride = stride,
      .sides = sides,
      .offsets = {-stride, stride, -1, 1, -stride - 1, stride - 1, -stride + 1, stride + 1},
      .steps = room,
      .queue = (int32_t *)room + cells,
  };
  int32_t *restrict cell = walk.steps;
  const uint8_t *restrict tile = map->tiles;
  for (int y = 0; y < stride; y++)
    cell[y] = cell[cells - 1 - y] = VG_CELL_SOLID;
  for (int x = 0; x < map->width; x++, tile += height) {
    cell += stride;
    cell[0] = cell[height + 1] = VG_CELL_SOLID;
    for (int y = 0; y < height; y++)
      cell[y + 1] = VG_CELL_UNSEEN - solid[tile[y]];
  }
  return walk;
}

/* Whether a neighbour is new cannot be foreseen, so this has no branch that depends on it. */
static inline __attribute__((always_inline)) void spread(vg_walk *walk, int sides) {
  int32_t *restrict steps = walk->steps, *restrict queue = walk->queue;
  int offsets[8], reached = walk->reached;
  memcpy(offsets, walk->offsets, sizeof offsets);
  for (int head = 0; head < reached; head++) {
    int cell = queue[head], rise = steps[cell] + 1 - VG_CELL_UNSEEN;
#pragma GCC unroll 8
    for (int side = 0; side < sides; side++) {
      int next = cell + offsets[side], is_new = steps[next] == VG_CELL_UNSEEN;
      steps[next] += rise & -is_new;
      queue[reached] = next;
      reached += is_new;
    }
  }
  walk->reached = reached;
}

void vg_walk_spread(vg_walk *walk) {
  if (walk->sides == 4)
    spread(walk, 4);
  else
    spread(walk, 8);
}

static void spread_from(vg_walk *walk, int cell) {
  walk->reached = 0;
  vg_walk_start(walk, cell);
  vg_walk_spread(walk);
}

int vg_walk_back(const vg_walk *walk, int cell) {
  int side = 0;
  while (walk->steps[cell + walk->offsets[side]] != walk->steps[cell] - 1)
    side++;
  return cell + walk->offsets[side];
}

int vg_walk_regions(vg_walk *walk) {
  int regions = 0, cells = (int)cells_of(walk->width, walk->height);
  for (int cell = 0; cell < cells; cell++)
    if (walk->steps[cell] == VG_CELL_UNSEEN) {
      spread_from(walk, cell);
      regions++;
    }
  return regions;
}

int vg_walk_dead_ends(vg_walk *walk) {
  int count = 0, cells = (int)cells_of(walk->width, walk->height);
  for (int cell = 0; cell < cells; cell++) {
    if (walk->steps[cell] == VG_CELL_SOLID) continue;
    int open = 0;
    for (int side = 0; side < walk->sides; side++)
      open += walk->steps[cell + walk->offsets[side]] != VG_CELL_SOLID;
    walk->steps[cell] = open == 1;
    count += open == 1;
  }
  return count;
}

static void find_spare(vg_walk *walk) {
  size_t cells = cells_of(walk->width, walk->height);
  walk->spare[0] = walk->queue + cells;
  walk->spare[1] = walk->queue + 2 * cells;
}

/* Tarjan's depth-first search of one area. `order` numbers the cells as they are found, and `low`
 * is the earliest that a cell's descendants touch. Until a cell is left, its `steps` count the
 * sides that it has tried, and CUTS for each branch that it alone holds on. */
static int mark_chokepoints(vg_walk *walk, int root) {
  enum { CUTS = 16 };
  int32_t *steps = walk->steps, *stack = walk->queue;
  int32_t *order = walk->spare[0], *low = walk->spare[1];
  int depth = 0, found = 0, count = 0;
  stack[0] = root;
  steps[root] = order[root] = low[root] = 0;
  while (depth >= 0) {
    int cell = stack[depth], side = steps[cell] % CUTS;
    if (side < walk->sides) {
      int next = cell + walk->offsets[side];
      steps[cell]++;
      if (steps[next] == VG_CELL_UNSEEN) {
        steps[next] = 0;
        order[next] = low[next] = ++found;
        stack[++depth] = next;
      } else if (steps[next] != VG_CELL_SOLID && order[next] < low[cell]) {
        low[cell] = order[next];
      }
      continue;
    }
    steps[cell] = steps[cell] / CUTS > (cell == root);
    count += steps[cell];
    if (--depth < 0) break;
    int parent = stack[depth];
    if (low[cell] >= order[parent]) steps[parent] += CUTS;
    if (low[cell] < low[parent]) low[parent] = low[cell];
  }
  return count;
}

int vg_walk_chokepoints(vg_walk *walk) {
  int count = 0, cells = (int)cells_of(walk->width, walk->height);
  find_spare(walk);
  for (int cell = 0; cell < cells; cell++)
    if (walk->steps[cell] == VG_CELL_UNSEEN) count += mark_chokepoints(walk, cell);
  return count;
}

/* The farthest cell of the last spread. Of equals it is the first in reading order. */
static int farthest(const vg_walk *walk) {
  int best = walk->queue[walk->reached - 1];
  for (int i = walk->reached - 2; i >= 0 && walk->steps[walk->queue[i]] == walk->steps[best]; i--) {
    vg_point one = vg_walk_point(walk, walk->queue[i]), other = vg_walk_point(walk, best);
    if (one.y < other.y || (one.y == other.y && one.x < other.x)) best = walk->queue[i];
  }
  return best;
}

/* Tightens each cell's bounds on its distance to the cell farthest from it. Returns the next cell
 * to spread from, or 0 if none can beat `longest`. That is in turn the most hopeful cell and the
 * most central, whose spread rules out many others. */
static int next_by_bounds(vg_walk *walk, int sweeps, int longest) {
  int32_t *lower = walk->spare[0], *upper = walk->spare[1];
  int reach = walk->steps[walk->queue[walk->reached - 1]], hopeful = 0, central = 0;
  for (int i = 0; i < walk->reached; i++) {
    int cell = walk->queue[i], steps = walk->steps[cell];
    int least = steps > reach - steps ? steps : reach - steps;
    if (sweeps == 1 || least > lower[cell]) lower[cell] = least;
    if (sweeps == 1 || reach + steps < upper[cell]) upper[cell] = reach + steps;
    if (!hopeful || upper[cell] >= upper[hopeful]) hopeful = cell;
    if (lower[cell] < upper[cell] && (!central || lower[cell] < lower[central])) central = cell;
  }
  if (upper[hopeful] <= longest) return 0;
  return sweeps % 2 == 0 && central ? central : hopeful;
}

bool vg_walk_longest(vg_walk *walk, vg_longest *search, bool quick) {
  find_spare(walk);
  while (!search->next) {
    if (search->scanned == walk->width * walk->height) return false;
    int cell = vg_walk_cell(walk, search->scanned % walk->width, search->scanned / walk->width);
    search->scanned++;
    search->sweeps = 0;
    if (walk->steps[cell] == VG_CELL_UNSEEN) search->next = cell;
  }

  spread_from(walk, search->next);
  search->sweeps++;
  int end = farthest(walk);
  if (walk->steps[end] > search->steps || !search->ends[0]) {
    search->steps = walk->steps[end];
    search->ends[0] = search->next;
    search->ends[1] = end;
  }
  if (walk->reached - 1 <= search->steps)
    search->next = 0;
  else if (quick)
    search->next = search->sweeps == 1 ? end : 0;
  else
    search->next = next_by_bounds(walk, search->sweeps, search->steps);
  for (int i = 0; search->next && i < walk->reached; i++)
    walk->steps[walk->queue[i]] = VG_CELL_UNSEEN;
  return true;
}
