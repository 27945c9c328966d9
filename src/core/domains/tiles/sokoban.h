/* A Sokoban solver, which follows that of the PCG Benchmark (Khalifa et al. 2025) node for node. */
#ifndef VG_SOKOBAN_H
#define VG_SOKOBAN_H

#include "core/base/interrupt.h"
#include "core/base/status.h"
#include "core/domains/tiles/map.h"

enum { VG_SOKOBAN_MAX_SIDE = 128, VG_SOKOBAN_MAX_CRATES = 64, VG_SOKOBAN_MAX_LIMIT = 1 << 22 };

/* What a tile holds, as bits. */
enum { VG_SOKOBAN_WALL = 1, VG_SOKOBAN_PLAYER = 2, VG_SOKOBAN_CRATE = 4, VG_SOKOBAN_TARGET = 8 };

typedef struct {
  int length;    /* of the solution, or -1 if none was found */
  int remaining; /* the least estimate among the states that the last search expanded */
  bool is_sure;  /* whether the solution is the shortest, or none exists */
} vg_solution;

/* Searches breadth first, and then best first by estimate + b x moves with b = 1, 1/2 and 0, until
 * one search wins. Each takes at most `limit` nodes from its queue. The estimate sums, for each
 * crate in turn, the Manhattan distance to the nearest target that is not yet taken.
 *
 * `holds` gives each code's bits, and a wall runs round the map. `moves` has room for `limit`
 * letters of "lrud", with capitals for pushes. Returns VG_INVALID unless there is one player, and
 * as many targets as crates. */
vg_status vg_sokoban_solve(const vg_map *map, const uint8_t *holds, int limit, char *moves,
                           vg_solution *solution, const vg_interrupt *interrupt);

#endif
