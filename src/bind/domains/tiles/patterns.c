/* The layout that follows examples. Each step takes the patterns as its fourth argument. */
#include "core/domains/tiles/patterns.h"
#include "bind/domains/tiles/canvas.h"

#include <string.h>

static const vg_type patterns_type = {.name = "vagary.tile_patterns"};

/* new(side, codes, margin, squares, weights): `squares` has the codes of each pattern in turn, and
 * `weights` a float for each. */
static int patterns_new(lua_State *L) {
  int side = (int)vg_check_integer(L, 1, "side", 2, VG_PATTERNS_MAX_SIDE), spots = side * side;
  int codes = (int)vg_check_integer(L, 2, "codes", 1, VG_PATTERNS_MAX_CODE);
  int margin = (int)vg_check_integer(L, 3, "margin", 0, 1);
  size_t size, weight_bytes;
  const uint8_t *squares = (const uint8_t *)vg_check_string(L, 4, "squares", &size);
  const char *weights = vg_check_string(L, 5, "weights", &weight_bytes);
  size_t count = size / spots;
  bool sound = count >= 1 && count <= VG_PATTERNS_MOST && weight_bytes == count * sizeof(float) &&
               vg_are_codes(squares, size, 0, codes);
  vg_check_status(L, sound ? VG_OK : VG_INVALID, "patterns");

  size_t words = (count + VG_PATTERNS_BLOCK - 1) / VG_PATTERNS_BLOCK * (VG_PATTERNS_BLOCK / 64);
  size_t bytes = sizeof(vg_patterns) + 8 * words * spots * (codes + 1) + weight_bytes;
  bytes += (size_t)VG_PATTERNS_ANSWERS * 8 * (spots + 1);
  vg_patterns *patterns = vg_new(L, &patterns_type, bytes);
  *patterns = (vg_patterns){side, codes, (int)count, (int)words, margin};
  for (size_t i = 0; i < count; i++)
    for (int spot = 0; spot < spots; spot++)
      vg_patterns_with(patterns, spot, *squares++)[i / 64] |= UINT64_C(1) << i % 64;
  memcpy(vg_patterns_weights(patterns), weights, weight_bytes);
  return 1;
}

static const vg_patterns *check_patterns(lua_State *L, int index) {
  const vg_rules *rules = vg_check_rules(L, 1);
  const vg_patterns *patterns = vg_check(L, index, "patterns", &patterns_type);
  int least = patterns->side - 2 * patterns->margin;
  if (patterns->codes != rules->codes || rules->width < least || rules->height < least)
    vg_fail(L, "patterns: they are for other rules");
  return patterns;
}

/* weave(rules, tiles, rng, patterns, least, most, hint): the tiles with a random box woven anew, or
 * nil if that failed. Its sides are from `least` to `most`. With no tiles, it is the whole map. */
static int patterns_weave(lua_State *L) {
  const vg_patterns *patterns = check_patterns(L, 4);
  const vg_rules *rules = vg_check_rules(L, 1);
  int least = (int)vg_check_integer(L, 5, "least", 1, VG_CANVAS_MAX_SIDE);
  int most = (int)vg_check_integer(L, 6, "most", least, VG_CANVAS_MAX_SIDE);
  const uint8_t *hint = lua_isnoneornil(L, 7) ? NULL : vg_check_tiles(L, 7, "hint", rules);
  luaL_Buffer buffer;
  vg_canvas canvas = vg_open_canvas(L, &buffer);
  vg_canvas_impose(&canvas);
  vg_box box = {0, 0, rules->width - 1, rules->height - 1};
  if (!lua_isnil(L, 2)) box = vg_canvas_box(&canvas, least, most);
  vg_status status = vg_patterns_weave(&canvas, patterns, box, hint);
  vg_check_interrupt(L, &canvas.interrupt);
  if (status != VG_INVALID) return vg_return_canvas(&buffer, &canvas, status);
  lua_pushnil(L);
  return 1;
}

/* settle(rules, tiles, rng, patterns, shuffled): mends the counts, and first moves a piece if
 * `shuffled`, by changes that keep every square a pattern. */
static int patterns_settle(lua_State *L) {
  const vg_patterns *patterns = check_patterns(L, 4);
  bool shuffled = lua_toboolean(L, 5);
  luaL_Buffer buffer;
  vg_canvas canvas = vg_open_canvas(L, &buffer);
  canvas.allows = vg_patterns_allow;
  canvas.context = patterns;
  if (shuffled) vg_canvas_shuffle(&canvas);
  vg_canvas_settle(&canvas, false);
  return vg_return_canvas(&buffer, &canvas, VG_OK);
}

/* strangers(rules, tiles, patterns): how many squares are no pattern. */
static int patterns_strangers(lua_State *L) {
  const vg_rules *rules = vg_check_rules(L, 1);
  vg_map map = {vg_check_tiles(L, 2, "tiles", rules), rules->width, rules->height};
  lua_pushinteger(L, vg_patterns_strangers(check_patterns(L, 3), &map));
  return 1;
}

VG_MODULE(patterns) {
  static const luaL_Reg functions[] = {
      {"new", patterns_new},
      {"weave", patterns_weave},
      {"settle", patterns_settle},
      {"strangers", patterns_strangers},
      {NULL, NULL},
  };
  return vg_open(L, functions, NULL);
}
