/* Walks over the open tiles of a map: distances, paths, regions and what narrows them.
 *
 * A walk copies the map into cells with a solid ring round them, so that no step needs a test of
 * the edge. Steps are tried in the order left, right, up, down, and then the diagonals. */
#ifndef VG_WALK_H
#define VG_WALK_H

#include "core/domains/tiles/map.h"

enum { VG_CELL_SOLID = -2, VG_CELL_UNSEEN = -1 };

typedef struct {
  int width, height, stride;
  int sides, offsets[8]; /* 4 or 8 neighbours, and the way from a cell to each */
  int32_t *steps;        /* for each cell: the steps to it, or one of the two values above */
  int32_t *queue;        /* the cells that the last spread reached, nearest first */
  int32_t *spare[2];     /* a number for each cell, for chokepoints and the longest path */
  int reached;           /* how many cells the queue holds */
} vg_walk;

/* The bytes of scratch that a walk needs, with or without its `spare` numbers. */
size_t vg_walk_room(int width, int height, bool with_spare);

/* A walk on which nothing has been seen. `solid` has a byte for each code. */
vg_walk vg_walk_begin(const vg_map *map, const uint8_t *solid, int sides, void *room);

static inline int vg_walk_cell(const vg_walk *walk, int x, int y) {
  return (x + 1) * walk->stride + y + 1;
}

static inline vg_point vg_walk_point(const vg_walk *walk, int cell) {
  return (vg_point){cell / walk->stride - 1, cell % walk->stride - 1};
}

/* Makes a cell a start of the next spread, unless it is solid or has been seen. */
static inline void vg_walk_start(vg_walk *walk, int cell) {
  if (walk->steps[cell] != VG_CELL_UNSEEN) return;
  walk->steps[cell] = 0;
  walk->queue[walk->reached++] = cell;
}

/* Gives every unseen cell that the starts can reach its steps from the nearest of them. */
void vg_walk_spread(vg_walk *walk);

/* The first neighbour that is one step nearer the start than a reached cell, which is no start. */
int vg_walk_back(const vg_walk *walk, int cell);

/* The number of connected areas, of a walk that has just begun. */
int vg_walk_regions(vg_walk *walk);

/* Each marks with 1, in `steps`, some cells of a walk that has just begun, and returns how many.
 * A dead end has exactly one open neighbour. A chokepoint cuts its area in two if it is made solid;
 * finding them needs the spare numbers. */
int vg_walk_dead_ends(vg_walk *walk);
int vg_walk_chokepoints(vg_walk *walk);

/* The search for the two cells whose shortest path is the longest. Zero it to begin. */
typedef struct {
  int steps, ends[2]; /* the longest so far; the ends are 0 while there is none */
  int scanned;        /* the tiles, in reading order, whose areas have been begun */
  int next, sweeps;   /* the cell to spread from next, or 0; the spreads in its area so far */
} vg_longest;

/* Does one spread of that search, and returns false when it is over. It needs the spare numbers.
 *
 * Each area is swept from its first tile in reading order, and again from the farthest. If `quick`,
 * that is all, and the result can be too short where there are loops. Otherwise sweeps go on until
 * no cell's bound leaves room for a longer path (Takes and Kosters 2011). */
bool vg_walk_longest(vg_walk *walk, vg_longest *search, bool quick);

#endif
