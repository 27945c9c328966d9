#include "core/domains/level/play.h"

#include <string.h>

enum { START_COLUMNS = 4, STANDING = 0, MAX_PHASES = 2 * VG_JUMP_MAX_HEIGHT + VG_JUMP_MAX_GAP };

typedef struct {
  int8_t dy, phase; /* the row that it moves by, and the phase that it leads to */
  bool sideways;    /* whether it may also move by a column */
} step;

/* A phase counts the steps of a jump made so far: the rise, the level top, then from `falling` on
 * the fall. The last phase repeats. */
typedef struct {
  int falling, last;
  int8_t counts[MAX_PHASES];
  step steps[MAX_PHASES][3]; /* those that each phase allows */
} jump;

static int level_steps(const vg_game *game) {
  int spare = game->gap + 1 - 2 * game->height;
  return spare > 0 ? spare : 0;
}

/* A fall whose every step may go sideways needs only one phase. */
static int last_phase(const vg_game *game) {
  bool always_sideways = game->gap + 1 >= 2 * game->height;
  return game->height + (always_sideways ? level_steps(game) : game->height);
}

int64_t vg_play_states(const vg_game *game) {
  return (int64_t)game->level.width * game->level.height * (last_phase(game) + 1);
}

static void allow(jump *j, int phase, int dy, bool sideways, int next) {
  j->steps[phase][j->counts[phase]++] = (step){(int8_t)dy, (int8_t)next, sideways};
}

/* The sideways moves are placed so that the last step of the rise always has one. */
static void plan(jump *j, const vg_game *game) {
  int top = game->height, moves = game->gap + 1, steps = 2 * top;
  j->falling = top + level_steps(game);
  j->last = last_phase(game);
  memset(j->counts, 0, sizeof j->counts);
  allow(j, STANDING, 0, true, j->last);
  for (int phase = 0; phase <= j->last; phase++) {
    bool sideways =
        phase == j->last || (phase + top + 1) * moves / steps > (phase + top) * moves / steps;
    int lower = phase < j->falling ? j->falling : phase + 1;
    if (phase + 1 < top) allow(j, phase, -1, sideways, phase + 1);
    if (phase < top) allow(j, phase, -1, sideways, top); /* a jump may be cut short */
    if (phase >= top && phase < j->falling) allow(j, phase, 0, true, phase + 1);
    if (phase >= top) allow(j, phase, 1, sideways, lower < j->last ? lower : j->last);
  }
}

static int traits(const vg_game *game, int x, int y) {
  const vg_map *level = &game->level;
  if (x < 0 || x >= level->width || y < 0 || y >= level->height) return VG_TILE_BLOCKS;
  return game->traits[level->tiles[x * level->height + y]];
}

static bool is_open(const vg_game *game, int x, int y) {
  return !(traits(game, x, y) & VG_TILE_BLOCKS);
}

static bool is_supported(const vg_game *game, int x, int y) {
  return traits(game, x, y + 1) & VG_TILE_SUPPORTS;
}

/* A tile marked as the start, or else the lowest foothold near the edge where the level begins, or
 * else -1. */
static int start_tile(const vg_game *game) {
  int width = game->level.width, height = game->level.height;
  for (int tile = 0; tile < width * height; tile++)
    if (game->traits[game->level.tiles[tile]] & VG_TILE_START) return tile;
  int columns = game->upward || width < START_COLUMNS ? width : START_COLUMNS;
  for (int y = height - 2; y >= 0; y--)
    for (int x = 0; x < columns; x++)
      if (is_open(game, x, y) && is_supported(game, x, y)) return x * height + y;
  return -1;
}

/* The search that keeps paths. A state is phase * area + tile. */
typedef struct {
  const vg_game *game;
  int32_t *before, *queue;
  int area, queued;
  jump jump;
} search;

static void visit(search *s, int from, int x, int y, int phase) {
  int state = phase * s->area + x * s->game->level.height + y;
  if (s->before[state] >= 0) return;
  s->before[state] = from < 0 ? state : from;
  s->queue[s->queued++] = state;
}

/* Whether one step can be made. A diagonal one goes round one corner or the other. */
static bool can_step(const vg_game *game, int x, int y, int dx, int dy) {
  if (!is_open(game, x + dx, y + dy) || (dy > 0 && is_supported(game, x, y))) return false;
  bool along_first = is_open(game, x + dx, y) && !(dy > 0 && is_supported(game, x + dx, y));
  return !dx || !dy || along_first || is_open(game, x, y + dy);
}

/* Arrives at a tile, and lands if there is something to land on. */
static void arrive(search *s, int from, int x, int y, int phase) {
  bool supported = is_supported(s->game, x, y);
  if (supported) visit(s, from, x, y, STANDING);
  if (!supported || phase < s->jump.falling) visit(s, from, x, y, phase);
}

static void expand(search *s, int state, int x, int y) {
  int phase = state / s->area;
  for (int i = 0; i < s->jump.counts[phase]; i++) {
    step move = s->jump.steps[phase][i];
    for (int dx = 1; dx >= -1; dx--)
      if ((dx ? move.sideways : move.dy) && can_step(s->game, x, y, dx, move.dy))
        arrive(s, state, x + dx, y + move.dy, move.phase);
  }
}

vg_outcome vg_play(const vg_game *game, int32_t *scratch) {
  int states = (int)vg_play_states(game), height = game->level.height, start = start_tile(game);
  search s = {.game = game, .before = scratch, .queue = scratch + states};
  s.area = game->level.width * height;
  plan(&s.jump, game);
  memset(scratch, 0xff, sizeof *scratch * states);
  if (start >= 0) arrive(&s, -1, start / height, start % height, s.jump.last);
  vg_outcome outcome = {false, 0, -1};
  int length = game->upward ? height : game->level.width, foothold = 0;
  for (int next = 0; next < s.queued; next++) {
    int state = s.queue[next], x = state % s.area / height, y = state % s.area % height;
    int along = game->upward ? height - y : x + 1;
    if (along == length || traits(game, x, y) & VG_TILE_GOAL)
      return (vg_outcome){true, length, state};
    if (along > outcome.reach) outcome.reach = along;
    if (state < s.area && along > foothold) {
      foothold = along;
      outcome.end = state;
    }
    expand(&s, state, x, y);
  }
  return outcome;
}

/* The flood: a word holds a set of a column's rows, with the top in bit 0. A column's words are
 * these, then for each phase the rows seen, and those of them that have yet to be expanded. */
enum { OPEN, FLOOR, GOAL, PENDING, PHASES };

static size_t column_words(const vg_game *game) {
  return PHASES + 2 * ((size_t)last_phase(game) + 1);
}

size_t vg_flood_words(const vg_game *game) {
  bool fits = !game->upward && game->level.height <= 64;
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

static inline void arrive_rows(const jump *j, uint64_t *column, int phase, uint64_t rows) {
  add_rows(column, STANDING, rows & column[FLOOR]);
  add_rows(column, phase, phase < j->falling ? rows : rows & ~column[FLOOR]);
}

/* `can_step` for a set of rows: those of `to` that they lead to. */
static inline uint64_t step_rows(const uint64_t *from, const uint64_t *to, uint64_t rows, int dy) {
  if (dy < 0) return ((rows & to[OPEN]) >> 1 | (rows >> 1 & from[OPEN])) & to[OPEN];
  if (dy == 0) return rows & to[OPEN];
  rows &= ~from[FLOOR];
  return ((rows & to[OPEN] & ~to[FLOOR]) << 1 | (rows << 1 & from[OPEN])) & to[OPEN];
}

/* Expands a column's pending rows, a phase at a time. Returns them all. */
static uint64_t expand_rows(const jump *j, uint64_t *column, size_t words) {
  uint64_t all = 0;
  column[PENDING] = 0;
  for (int phase = 0; phase <= j->last; phase++) {
    uint64_t *pending = column + PHASES + 2 * (size_t)phase + 1, rows = *pending;
    *pending = 0;
    all |= rows;
    for (int i = 0; rows && i < j->counts[phase]; i++) {
      step move = j->steps[phase][i];
      if (move.dy) arrive_rows(j, column, move.phase, step_rows(column, column, rows, move.dy));
      if (!move.sideways) continue;
      arrive_rows(j, column + words, move.phase, step_rows(column, column + words, rows, move.dy));
      arrive_rows(j, column - words, move.phase, step_rows(column, column - words, rows, move.dy));
    }
  }
  return all;
}

/* Sweeps to the right, then to the left, and so on until a sweep finds nothing new. */
static vg_outcome sweep(const vg_game *game, const jump *j, uint64_t *columns) {
  vg_outcome outcome = {false, 0, -1};
  size_t words = column_words(game);
  int width = game->level.width;
  for (int pass = 0, busy = true; busy; pass++) {
    busy = false;
    for (int i = 0; i < width; i++) {
      int x = pass % 2 ? width - 1 - i : i;
      uint64_t *column = columns + x * words;
      while (column[PENDING]) {
        if (expand_rows(j, column, words) & column[GOAL]) return (vg_outcome){true, width, -1};
        if (x >= outcome.reach) outcome.reach = x + 1;
        busy = true;
      }
    }
  }
  return outcome;
}

vg_outcome vg_flood(const vg_game *game, uint64_t *scratch) {
  int height = game->level.height, start = start_tile(game);
  size_t words = column_words(game);
  uint64_t *columns = scratch + words; /* with a closed column beyond each end */
  jump j;
  plan(&j, game);
  memset(scratch, 0, sizeof *scratch * vg_flood_words(game));
  for (int x = 0; x < game->level.width; x++)
    read_column(columns + x * words, game, x);
  if (start >= 0) arrive_rows(&j, columns + start / height * words, j.last, 1ULL << start % height);
  vg_outcome outcome = sweep(game, &j, columns);
  for (int x = outcome.reach - 1; !outcome.playable && outcome.end < 0 && x >= 0; x--) {
    uint64_t footholds = columns[x * words + PHASES + STANDING];
    if (footholds) outcome.end = x * height + __builtin_ctzll(footholds);
  }
  return outcome;
}
