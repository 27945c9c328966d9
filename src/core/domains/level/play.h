/* Whether a platform level can be crossed: a search over tiles and jump phases.
 *
 * The player fills one tile. A step moves at most one row and one column, and never squeezes
 * between two corners. A jump rises up to `height` rows and falls again, and can cross `gap` empty
 * columns to land as high as it began. Its gap + 1 sideways moves are spread evenly over the rise
 * and the fall, and any left over are made at the top. Below where it began, or after walking off
 * an edge, the player falls and steers. The top and sides are walls; the bottom is a pit. */
#ifndef VG_PLAY_H
#define VG_PLAY_H

#include "core/domains/level/level.h"

enum { VG_JUMP_MAX_HEIGHT = 32, VG_JUMP_MAX_GAP = 64, VG_PLAY_MAX_STATES = 1 << 26 };

/* What a tile does. */
enum {
  VG_TILE_BLOCKS = 1,   /* cannot be entered */
  VG_TILE_SUPPORTS = 2, /* can be stood on */
  VG_TILE_START = 4,
  VG_TILE_GOAL = 8,
};

typedef struct {
  vg_map level;
  const uint8_t *traits; /* the VG_TILE_ bits of each of VG_MAP_CODES tiles */
  int height, gap;
  bool upward; /* the goal is the top row, not the last column */
} vg_game;

typedef struct {
  bool playable;
  int reach; /* how many columns, or rows if upward, lie up to the farthest tile touched */
  int end;   /* the state at the goal, or else at the farthest foothold; -1 if there is none */
} vg_outcome;

/* The number of states. `vg_play` needs twice as many integers of scratch space. */
int64_t vg_play_states(const vg_game *game);

/* Afterwards scratch[state] is the state before it on a shortest path, or itself at the start. */
vg_outcome vg_play(const vg_game *game, int32_t *scratch);

/* The words of scratch space that `vg_flood` needs, or 0 if the game is not one that it takes. */
size_t vg_flood_words(const vg_game *game);

/* The same outcome many times faster, since it moves all the rows of a column at once. It keeps no
 * paths, and `end` is -1 if the level is playable. */
vg_outcome vg_flood(const vg_game *game, uint64_t *scratch);

/* The place of a state's tile in `level.tiles`. */
static inline int vg_play_tile(const vg_game *game, int state) {
  return state % (game->level.width * game->level.height);
}

#endif
