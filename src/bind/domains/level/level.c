/* The per-tile work of vagary.levels. A level is passed as its tiles, a string, and its height. */
#include "bind/base/vector.h"
#include "bind/domains/tiles/map.h"
#include "core/domains/level/play.h"

#include <math.h>

static int check_channels(lua_State *L, int index) {
  return (int)vg_check_integer(L, index, "channels", 1, VG_MAP_CODES);
}

static vg_vector *push_numbers(lua_State *L, int64_t length, int planes) {
  if (length > VG_VECTOR_MAX_LENGTH) vg_check_status(L, VG_TOO_LARGE, "level");
  return vg_push_vector(L, (int)length, planes);
}

/* windows(tiles, height, channel_of, channels, width, stride): an array of vectors. */
static int level_windows(lua_State *L) {
  vg_map level = vg_check_map(L);
  int channels = check_channels(L, 4);
  const uint8_t *channel_of = vg_check_code_table(L, 3, "channel_of", channels == 1 ? 2 : channels);
  int width = (int)vg_check_integer(L, 5, "width", 1, VG_MAP_MAX_AREA);
  int stride = (int)vg_check_integer(L, 6, "stride", 1, VG_MAP_MAX_AREA);
  int64_t length = (int64_t)width * level.height * channels;
  if (length / 8 * ((level.width - width) / stride + 1) > INT32_MAX)
    vg_check_status(L, VG_TOO_LARGE, "windows");
  lua_newtable(L);
  for (int x = 0; x + width <= level.width; x += stride) {
    const uint8_t *tiles = level.tiles + (size_t)x * level.height;
    vg_level_encode(push_numbers(L, length, 1), tiles, channel_of, channels);
    lua_rawseti(L, -2, x / stride + 1);
  }
  return 1;
}

/* stitch(windows, step, mean): one vector. */
static int level_stitch(lua_State *L) {
  int step = (int)vg_check_integer(L, 2, "step", 1, VG_VECTOR_MAX_LENGTH);
  bool mean = lua_toboolean(L, 3);
  vg_rows rows = vg_check_rows(L, 1, "windows", -1);
  if (rows.count == 0 || rows.length < step || rows.length % step)
    vg_fail(L, "windows: expected at least one, of a multiple of %d numbers", step);
  vg_vector *out = push_numbers(L, (int64_t)(rows.count - 1) * step + rows.length, 0);
  vg_level_stitch(vg_vector_reals(out), rows.rows, rows.count, step, mean);
  return 1;
}

/* decode(scores, channels): a string with the channel of each tile. */
static int level_decode(lua_State *L) {
  int channels = check_channels(L, 2);
  const vg_vector *scores = vg_check_vector(L, 1, "scores");
  size_t size = scores->length / channels;
  luaL_Buffer buffer;
  vg_level_decode((uint8_t *)luaL_buffinitsize(L, &buffer, size), scores, channels);
  luaL_pushresultsize(&buffer, size);
  return 1;
}

/* census(tiles, height, channel_of, channels, root): the share of each row that each channel
 * fills, channel by channel, or the square roots of those shares. */
static int level_census(lua_State *L) {
  vg_map level = vg_check_map(L);
  int channels = check_channels(L, 4);
  const uint8_t *channel_of = vg_check_code_table(L, 3, "channel_of", channels);
  bool root = lua_toboolean(L, 5);
  vg_vector *out = push_numbers(L, (int64_t)channels * level.height, 0);
  double *shares = vg_vector_reals(out);
  vg_level_census(shares, &level, channel_of);
  for (int i = 0; i < out->length; i++)
    shares[i] = root ? sqrt(shares[i] / level.width) : shares[i] / level.width;
  return 1;
}

static vg_game check_game(lua_State *L) {
  vg_game game = {.level = vg_check_map(L), .upward = lua_toboolean(L, 6)};
  game.interrupt = vg_watch_interrupt(L);
  game.wraps = lua_toboolean(L, 7);
  game.gathers = lua_toboolean(L, 8);
  game.exit = lua_isnoneornil(L, 9) ? -1 : (int)vg_check_integer(L, 9, "exit", 1, INT32_MAX) - 1;
  game.traits = vg_check_code_table(L, 3, "traits", 2 * VG_TILE_VOID);
  game.height = (int)vg_check_integer(L, 4, "jump height", 0, VG_JUMP_MAX_HEIGHT);
  game.gap = (int)vg_check_integer(L, 5, "gap", 1, VG_JUMP_MAX_GAP);
  if (vg_play_states(&game) > VG_PLAY_MAX_STATES)
    vg_check_status(L, VG_TOO_LARGE, "a level with this jump");
  return game;
}

static int push_outcome(lua_State *L, const vg_game *game, vg_outcome outcome) {
  vg_check_interrupt(L, &game->interrupt);
  lua_pushboolean(L, outcome.playable);
  lua_pushinteger(L, outcome.reach);
  lua_pushinteger(L, outcome.end < 0 ? 0 : vg_play_tile(game, outcome.end) + 1);
  lua_pushinteger(L, outcome.length);
  return 4;
}

/* trace(...): what `play` gives for the same arguments, and then the places of the path from its
 * end back to the start. */
static int level_trace(lua_State *L) {
  vg_game game = check_game(L);
  int32_t *before = lua_newuserdatauv(L, sizeof *before * vg_play_room(&game), 0);
  vg_outcome outcome = vg_play(&game, before);
  int results = push_outcome(L, &game, outcome);
  lua_newtable(L);
  for (int state = outcome.end, count = 1; state >= 0; count++) {
    lua_pushinteger(L, vg_play_tile(&game, state) + 1);
    lua_rawseti(L, -2, count);
    state = before[state] == state ? -1 : before[state];
  }
  return results + 1;
}

/* play(tiles, height, traits, jump_height, gap, upward, wraps, gathers, exit): whether it is
 * playable; the reach; if it is not, the place in `tiles` of the farthest foothold, or 0; and the
 * length that the reach is a part of. */
static int level_play(lua_State *L) {
  vg_game game = check_game(L);
  size_t words = vg_flood_words(&game);
  if (!words) return level_trace(L);
  return push_outcome(L, &game, vg_flood(&game, lua_newuserdatauv(L, 8 * words, 0)));
}

/* start(...): for the arguments of `play`, the place in `tiles` where the player starts, or 0. */
static int level_start(lua_State *L) {
  vg_game game = check_game(L);
  lua_pushinteger(L, vg_game_start(&game) + 1);
  return 1;
}

VG_MODULE(level) {
  static const luaL_Reg functions[] = {
      {"windows", level_windows}, {"stitch", level_stitch},
      {"decode", level_decode},   {"census", level_census},
      {"start", level_start},     {"play", level_play},
      {"trace", level_trace},     {NULL, NULL},
  };
  return vg_open(L, functions, NULL);
}
