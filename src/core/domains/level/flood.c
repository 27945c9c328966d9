/* The fast form of the search in play.c, for a player who only jumps. */
#include "core/domains/level/play.h"

#include <string.h>

/* A word holds a set of a column's rows, with the top in bit 0. A column's words are
 * these, then for each phase the rows seen, and those of them that have yet to be expanded. */
enum { OPEN, FLOOR, GOAL, PENDING, PHASES };

static size_t column_words(const vg_game *game) {
  return PHASES + 2 * ((size_t)vg_jump_last_phase(game) + 1);
}

size_t vg_flood_words(const vg_game *game) {
  int traits = 0;
  for (int code = 0; code < VG_MAP_CODES; code++)
    traits |= game->traits[code];
  bool is_plain = !game->upward && !game->wraps && !game->gathers && game->exit < 0;
  bool only_jumps = game->height > 0 && !(traits & (VG_TILE_LADDER | VG_TILE_ROPE | VG_TILE_VOID));
  bool fits = is_plain && only_jumps && game->level.height <= 64;
  return fits ? column_words(game) * ((size_t)game->level.width + 2) : 0;
}

static void read_column(uint64_t *column, const vg_game *game, int x) {
  const uint8_t *tiles = game->level.tiles + (size_t)x * game->level.height;
  uint64_t open = 0, supports = 0, goal = 0;
  for (int y = game->level.height - 1; y >= 0; y--) {
    int bits = game->traits[tiles[y]];
    open = open << 1 | !(bits & VG_TILE_BLOCKS);
    supports = supports << 1 | !!(bits & VG_TILE_SUPPORTS);
    goal = goal << 1 | !!(bits & VG_TILE_GOAL);
  }
  column[OPEN] = open;
  column[FLOOR] = supports >> 1;
  column[GOAL] = x == game->level.width - 1 ? open : goal;
}

static inline void add_rows(uint64_t *column, int phase, uint64_t rows) {
  uint64_t *seen = column + PHASES + 2 * (size_t)phase;
  rows &= ~seen[0];
  seen[0] |= rows;
  seen[1] |= rows;
  column[PENDING] |= rows;
}

static inline void arrive_rows(const vg_jump *j, uint64_t *column, int phase, uint64_t rows) {
  add_rows(column, VG_STANDING, rows & column[FLOOR]);
  add_rows(column, phase, phase < j->falling ? rows : rows & ~column[FLOOR]);
}

/* `can_step` of play.c for a set of rows: those of `to` that they lead to. */
static inline uint64_t step_rows(const uint64_t *from, const uint64_t *to, uint64_t rows, int dy) {
  if (dy < 0) return ((rows & to[OPEN]) >> 1 | (rows >> 1 & from[OPEN])) & to[OPEN];
  if (dy == 0) return rows & to[OPEN];
  rows &= ~from[FLOOR];
  return ((rows & to[OPEN] & ~to[FLOOR]) << 1 | (rows << 1 & from[OPEN])) & to[OPEN];
}

/* Expands a column's pending rows, a phase at a time. Returns them all. */
static uint64_t expand_rows(const vg_jump *j, uint64_t *column, size_t words) {
  uint64_t all = 0;
  column[PENDING] = 0;
  for (int phase = 0; phase <= j->last; phase++) {
    uint64_t *pending = column + PHASES + 2 * (size_t)phase + 1, rows = *pending;
    *pending = 0;
    all |= rows;
    for (int i = 0; rows && i < j->counts[phase]; i++) {
      vg_jump_step move = j->steps[phase][i];
      if (move.dy) arrive_rows(j, column, move.phase, step_rows(column, column, rows, move.dy));
      if (!move.sideways) continue;
      arrive_rows(j, column + words, move.phase, step_rows(column, column + words, rows, move.dy));
      arrive_rows(j, column - words, move.phase, step_rows(column, column - words, rows, move.dy));
    }
  }
  return all;
}

/* Sweeps to the right, then to the left, and so on until a sweep finds nothing new. */
static vg_outcome sweep(const vg_game *game, const vg_jump *j, uint64_t *columns) {
  vg_outcome outcome = {false, 0, game->level.width, -1};
  size_t words = column_words(game);
  int width = game->level.width;
  for (int pass = 0, busy = true; busy; pass++) {
    if (vg_interrupted(&game->interrupt)) break;
    busy = false;
    for (int i = 0; i < width; i++) {
      int x = pass % 2 ? width - 1 - i : i;
      uint64_t *column = columns + x * words;
      while (column[PENDING]) {
        if (expand_rows(j, column, words) & column[GOAL])
          return (vg_outcome){true, width, width, -1};
        if (x >= outcome.reach) outcome.reach = x + 1;
        busy = true;
      }
    }
  }
  return outcome;
}

vg_outcome vg_flood(const vg_game *game, uint64_t *scratch) {
  int height = game->level.height, start = vg_game_start(game);
  size_t words = column_words(game);
  uint64_t *columns = scratch + words; /* with a closed column beyond each end */
  vg_jump j;
  vg_jump_plan(&j, game);
  memset(scratch, 0, sizeof *scratch * vg_flood_words(game));
  for (int x = 0; x < game->level.width; x++)
    read_column(columns + x * words, game, x);
  if (start >= 0) arrive_rows(&j, columns + start / height * words, j.last, 1ULL << start % height);
  vg_outcome outcome = sweep(game, &j, columns);
  for (int x = outcome.reach - 1; !outcome.playable && outcome.end < 0 && x >= 0; x--) {
    uint64_t footholds = columns[x * words + PHASES + VG_STANDING];
    if (footholds) outcome.end = x * height + __builtin_ctzll(footholds);
  }
  return outcome;
}
