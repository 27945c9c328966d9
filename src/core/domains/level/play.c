/* The search that keeps paths. A state is phase * area + tile. */
#include "core/domains/level/play.h"

#include <string.h>

typedef struct {
  const vg_game *game;
  int32_t *before, *queue;
  int32_t *along; /* for each tile, how far along the level it lies, from 1 */
  int area, queued;
  vg_jump jump;
} search;

int64_t vg_play_states(const vg_game *game) {
  return (int64_t)game->level.width * game->level.height * (vg_jump_last_phase(game) + 1);
}

size_t vg_play_room(const vg_game *game) {
  return 2 * (size_t)vg_play_states(game) + (size_t)game->level.width * game->level.height;
}

static int traits_at(const vg_game *game, int place) {
  return game->traits[game->level.tiles[place]];
}

static bool has(const vg_game *game, int x, int y, int traits) {
  return vg_game_traits(game, x, y) & traits;
}

static bool is_supported(const vg_game *game, int x, int y) {
  return has(game, x, y + 1, VG_TILE_SUPPORTS);
}

static void visit(search *s, int from, int place, int phase) {
  int state = phase * s->area + place;
  if (s->before[state] >= 0) return;
  s->before[state] = from < 0 ? state : from;
  s->queue[s->queued++] = state;
}

/* Whether one step can be made. A diagonal one goes round one corner or the other. */
static bool can_step(const vg_game *game, int x, int y, int dx, int dy) {
  if (!vg_game_is_open(game, x + dx, y + dy) || (dy > 0 && is_supported(game, x, y))) return false;
  bool along_first = vg_game_is_open(game, x + dx, y) && !(dy > 0 && is_supported(game, x + dx, y));
  return !dx || !dy || along_first || vg_game_is_open(game, x, y + dy);
}

/* Arrives at a tile, and may stay if something holds the player. Only a floor ends a fall. */
static void arrive(search *s, int from, int x, int y, int phase) {
  int place = vg_game_place(s->game, x, y);
  if (vg_game_holds(s->game, x, y)) visit(s, from, place, VG_STANDING);
  if (!is_supported(s->game, x, y) || phase < s->jump.falling) visit(s, from, place, phase);
}

/* Whether a tile is a rope that hangs down, and is no part of one that is strung across. */
static bool is_hanging_rope(const vg_game *game, int x, int y) {
  return has(game, x, y, VG_TILE_ROPE) && !has(game, x - 1, y, VG_TILE_ROPE) &&
         !has(game, x + 1, y, VG_TILE_ROPE);
}

/* Goes up a ladder or a rope, or down from one, or from the top of a ladder. */
static void climb(search *s, int state, int x, int y) {
  const vg_game *game = s->game;
  bool leads_up = has(game, x, y, VG_TILE_LADDER) ||
                  (has(game, x, y, VG_TILE_ROPE) && is_hanging_rope(game, x, y - 1));
  if (leads_up && can_step(game, x, y, 0, -1)) arrive(s, state, x, y - 1, s->jump.last);
  if (can_step(game, x, y, 0, 1)) arrive(s, state, x, y + 1, s->jump.last);
}

/* Digs beside the feet and drops into the hole. The tile over it must be clear; a player who is in
 * a hole already is taken to have dug that hole wide enough. */
static void dig(search *s, int state, int x, int y) {
  const vg_game *game = s->game;
  bool is_in_hole = has(game, x, y, VG_TILE_DIGGABLE);
  for (int to = x - 1; to <= x + 1; to += 2) {
    bool is_clear = !has(game, to, y, VG_TILE_BLOCKS | VG_TILE_LADDER) ||
                    (is_in_hole && has(game, to, y, VG_TILE_DIGGABLE));
    if (is_clear && has(game, to, y + 1, VG_TILE_DIGGABLE))
      arrive(s, state, to, y + 1, s->jump.last);
  }
}

static void expand(search *s, int state) {
  int phase = state / s->area, height = s->game->level.height;
  int x = state % s->area / height, y = state % s->area % height;
  if (phase == VG_STANDING) climb(s, state, x, y);
  if (phase == VG_STANDING && s->game->height == 0) dig(s, state, x, y);
  for (int i = 0; i < s->jump.counts[phase]; i++) {
    vg_jump_step move = s->jump.steps[phase][i];
    for (int dx = 1; dx >= -1; dx--)
      if ((dx ? move.sideways : move.dy) && can_step(s->game, x, y, dx, move.dy))
        arrive(s, state, x + dx, y + move.dy, move.phase);
  }
}

/* The farthest tile of a winding level may be a corner of the ceiling, so its end begins this many
 * tiles sooner, or a tenth of the way in a short level. */
enum { WINDING_SLACK = 8 };

/* Fills `along` with the steps from the start through all but void, walls included, and returns the
 * length of the level. */
static int measure_winding(search *s, int start) {
  const vg_game *game = s->game;
  int height = game->level.height, farthest = 1;
  memset(s->along, 0, sizeof *s->along * s->area);
  s->queue[0] = start;
  s->along[start] = 1;
  for (int next = 0, count = 1; next < count; next++) {
    int at = s->queue[next];
    farthest = s->along[at];
    for (int side = 0; side < 9; side++) {
      int to = vg_game_place(game, at / height + side / 3 - 1, at % height + side % 3 - 1);
      if (to < 0 || s->along[to] || traits_at(game, to) & VG_TILE_VOID) continue;
      s->along[to] = farthest + 1;
      s->queue[count++] = to;
    }
  }
  return farthest - (farthest / 10 < WINDING_SLACK ? farthest / 10 : WINDING_SLACK);
}

/* Fills `along`, and returns the length of the level. */
static int measure(search *s, int start) {
  const vg_game *game = s->game;
  int height = game->level.height;
  for (int place = 0; place < s->area; place++) {
    if (start >= 0 && traits_at(game, place) & VG_TILE_VOID) return measure_winding(s, start);
    s->along[place] = game->upward ? height - place % height : place / height + 1;
  }
  return game->upward ? height : game->level.width;
}

/* Searches until the player touches a goal or the end. */
static vg_outcome cross(search *s, int length) {
  vg_outcome outcome = {false, 0, length, -1};
  for (int next = 0, foothold = 0; next < s->queued; next++) {
    if (next % 1024 == 0 && vg_interrupted(&s->game->interrupt)) break;
    int state = s->queue[next], place = state % s->area, along = s->along[place];
    if (along >= length || place == s->game->exit || traits_at(s->game, place) & VG_TILE_GOAL)
      return (vg_outcome){true, length, length, state};
    if (along > outcome.reach) outcome.reach = along;
    if (state < s->area && along > foothold) {
      foothold = along;
      outcome.end = state;
    }
    expand(s, state);
  }
  return outcome;
}

/* Searches everywhere and counts the goals touched. It ends at the one that is found last, and
 * marks those that it has counted with an `along` of -1. */
static vg_outcome gather(search *s) {
  vg_outcome outcome = {false, 0, 0, -1};
  for (int place = 0; place < s->area; place++)
    outcome.length += (traits_at(s->game, place) & VG_TILE_GOAL) != 0;
  for (int next = 0; next < s->queued; next++) {
    if (next % 1024 == 0 && vg_interrupted(&s->game->interrupt)) break;
    int state = s->queue[next], place = state % s->area;
    if (traits_at(s->game, place) & VG_TILE_GOAL && s->along[place] >= 0) {
      s->along[place] = -1;
      outcome.reach++;
      outcome.end = state;
    }
    expand(s, state);
  }
  outcome.playable = outcome.length > 0 && outcome.reach == outcome.length;
  return outcome;
}

vg_outcome vg_play(const vg_game *game, int32_t *scratch) {
  size_t states = (size_t)vg_play_states(game);
  int height = game->level.height, start = vg_game_start(game);
  search s = {.game = game, .before = scratch, .queue = scratch + states};
  s.along = scratch + 2 * states;
  s.area = game->level.width * height;
  vg_jump_plan(&s.jump, game);
  memset(scratch, 0xff, sizeof *scratch * states);
  int length = measure(&s, start);
  if (start >= 0) arrive(&s, -1, start / height, start % height, s.jump.last);
  return game->gathers ? gather(&s) : cross(&s, length);
}
