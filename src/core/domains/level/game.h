/* A platform game: its level, what each tile does, and how its player jumps.
 *
 * The player fills one tile. A step moves at most one row and one column, and never squeezes
 * between two corners. A jump rises up to `height` rows and falls again, and can cross `gap` empty
 * columns to land as high as it began. Its gap + 1 sideways moves are spread evenly over the rise
 * and the fall, and any left over are made at the top. Below where it began, or after walking off
 * an edge, the player falls and steers. The top and sides are walls; the bottom is a pit.
 *
 * A player whose `height` is 0 never jumps, falls straight, can stand on the bottom edge, and digs
 * into a diggable tile that lies one step down and to the side. */
#ifndef VG_GAME_H
#define VG_GAME_H

#include "core/base/interrupt.h"
#include "core/domains/level/level.h"

enum { VG_JUMP_MAX_HEIGHT = 32, VG_JUMP_MAX_GAP = 64 };

/* What a tile does. */
enum {
  VG_TILE_BLOCKS = 1,   /* cannot be entered */
  VG_TILE_SUPPORTS = 2, /* can be stood on */
  VG_TILE_START = 4,
  VG_TILE_GOAL = 8,
  VG_TILE_LADDER = 16, /* holds the player, leads up and down, and its top can be stood on */
  VG_TILE_ROPE = 32,   /* holds the player; one that hangs alone leads up too */
  VG_TILE_DIGGABLE = 64,
  VG_TILE_VOID = 128, /* is no part of the level */
};

typedef struct {
  vg_map level;
  const uint8_t *traits; /* the VG_TILE_ bits of each of VG_MAP_CODES tiles */
  int height, gap;
  bool upward;  /* the end is the top, not the last column */
  bool wraps;   /* the sides are joined if `upward`, and otherwise the top and the bottom */
  bool gathers; /* the aim is to touch every goal tile, not to reach one or the end */
  int exit;     /* the place of one more tile that is a goal, or -1 */
  vg_interrupt interrupt;
} vg_game;

/* The place in `level.tiles` of a point, which may lie one step off the level; -1 if it has none.
 */
static inline int vg_game_place(const vg_game *game, int x, int y) {
  int width = game->level.width, height = game->level.height;
  if (game->wraps && game->upward) x = (x + width) % width;
  if (game->wraps && !game->upward) y = (y + height) % height;
  return x < 0 || x >= width || y < 0 || y >= height ? -1 : x * height + y;
}

static inline int vg_game_traits(const vg_game *game, int x, int y) {
  int place = vg_game_place(game, x, y);
  if (place >= 0) return game->traits[game->level.tiles[place]];
  bool is_floor = game->height == 0 && y == game->level.height;
  return is_floor ? VG_TILE_BLOCKS | VG_TILE_SUPPORTS : VG_TILE_BLOCKS;
}

static inline bool vg_game_is_open(const vg_game *game, int x, int y) {
  return !(vg_game_traits(game, x, y) & VG_TILE_BLOCKS);
}

/* Whether the player can stay at a point: on a floor, on a ladder or its top, or on a rope. */
static inline bool vg_game_holds(const vg_game *game, int x, int y) {
  return vg_game_traits(game, x, y + 1) & (VG_TILE_SUPPORTS | VG_TILE_LADDER) ||
         vg_game_traits(game, x, y) & (VG_TILE_LADDER | VG_TILE_ROPE);
}

/* The place of a tile marked as the start, or else of the lowest foothold near the edge where the
 * level begins, or else -1. A foothold in a sealed pocket is taken only if there is no other. */
int vg_game_start(const vg_game *game);

enum { VG_STANDING = 0, VG_MAX_PHASES = 2 * VG_JUMP_MAX_HEIGHT + VG_JUMP_MAX_GAP };

typedef struct {
  int8_t dy, phase; /* the row that it moves by, and the phase that it leads to */
  bool sideways;    /* whether it may also move by a column */
} vg_jump_step;

/* A phase counts the steps of a jump made so far: the rise, the level top, then from `falling` on
 * the fall. The last phase repeats. */
typedef struct {
  int falling, last;
  int8_t counts[VG_MAX_PHASES];
  vg_jump_step steps[VG_MAX_PHASES][3]; /* those that each phase allows */
} vg_jump;

int vg_jump_last_phase(const vg_game *game);

void vg_jump_plan(vg_jump *j, const vg_game *game);

#endif
