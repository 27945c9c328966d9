#include "core/play.h"

#include <string.h>

enum { START_COLUMNS = 4, STANDING = 0 };

/* A phase counts the steps of a jump made so far: the rise, the level top, then the fall. The last
 * phase repeats. A state is phase * area + tile. */
typedef struct {
  const vg_game *game;
  int32_t *before, *queue;
  int area, queued, falling, last;
} search;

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

/* Whether the step out of `phase` may go sideways. The last step of the rise always may. */
static bool steers(const search *s, int phase) {
  int moves = s->game->gap + 1, steps = 2 * s->game->height, step = phase + s->game->height;
  return phase == s->last || moves >= steps || (step + 1) * moves / steps > step * moves / steps;
}

static int traits(const vg_game *game, int x, int y) {
  const vg_level *level = &game->level;
  if (x < 0 || x >= level->width || y < 0 || y >= level->height) return VG_TILE_BLOCKS;
  return game->traits[level->tiles[x * level->height + y]];
}

static bool is_open(const vg_game *game, int x, int y) {
  return !(traits(game, x, y) & VG_TILE_BLOCKS);
}

static bool is_supported(const vg_game *game, int x, int y) {
  return traits(game, x, y + 1) & VG_TILE_SUPPORTS;
}

static void visit(search *s, int from, int x, int y, int phase) {
  int state = phase * s->area + x * s->game->level.height + y;
  if (s->before[state] >= 0) return;
  s->before[state] = from < 0 ? state : from;
  s->queue[s->queued++] = state;
}

/* Whether one step can be made. A diagonal one goes round one corner or the other. */
static bool can_step(const vg_game *game, int x, int y, int dx, int dy) {
  if (!is_open(game, x + dx, y + dy)) return false;
  bool along_first = is_open(game, x + dx, y) && !(dy > 0 && is_supported(game, x + dx, y));
  return !dx || !dy || along_first || is_open(game, x, y + dy);
}

/* Arrives at a tile, and lands if there is something to land on. */
static void arrive(search *s, int from, int x, int y, int phase) {
  bool supported = is_supported(s->game, x, y);
  if (supported) visit(s, from, x, y, STANDING);
  if (!supported || phase < s->falling) visit(s, from, x, y, phase);
}

static void move(search *s, int from, int x, int y, int dy, bool sideways, int phase) {
  static const int ways[] = {1, 0, -1};
  for (int i = 0; i < 3; i++) {
    int dx = ways[i];
    if ((dx ? sideways : dy) && can_step(s->game, x, y, dx, dy))
      arrive(s, from, x + dx, y + dy, phase);
  }
}

static void expand(search *s, int state, int x, int y) {
  int phase = state / s->area, top = s->game->height;
  bool sideways = steers(s, phase);
  if (phase == STANDING) move(s, state, x, y, 0, true, s->last);
  if (phase < top) {
    move(s, state, x, y, -1, sideways, phase + 1);
    move(s, state, x, y, -1, sideways, top); /* a jump may be cut short */
  } else if (phase < s->falling) {
    move(s, state, x, y, 0, true, phase + 1);
  }
  if (phase >= top && !is_supported(s->game, x, y)) {
    int next = phase < s->falling ? s->falling : phase + 1;
    move(s, state, x, y, 1, sideways, next < s->last ? next : s->last);
  }
}

/* A tile marked as the start, or else the lowest foothold near the edge where the level begins. */
static void start(search *s) {
  const vg_game *game = s->game;
  int width = game->level.width, height = game->level.height;
  for (int tile = 0; tile < s->area; tile++)
    if (game->traits[game->level.tiles[tile]] & VG_TILE_START) {
      arrive(s, -1, tile / height, tile % height, s->last);
      return;
    }
  int columns = game->upward || width < START_COLUMNS ? width : START_COLUMNS;
  for (int y = height - 2; y >= 0; y--)
    for (int x = 0; x < columns; x++)
      if (is_open(game, x, y) && is_supported(game, x, y)) {
        visit(s, -1, x, y, STANDING);
        return;
      }
}

vg_outcome vg_play(const vg_game *game, int32_t *scratch) {
  int states = (int)vg_play_states(game), height = game->level.height;
  search s = {game,
              scratch,
              scratch + states,
              game->level.width * height,
              0,
              game->height + level_steps(game),
              last_phase(game)};
  memset(scratch, 0xff, sizeof *scratch * states);
  start(&s);
  vg_outcome outcome = {false, 0, s.queued ? s.queue[0] : -1};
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
