/* The layout that follows examples. Cells are a string of 16-bit codes, a column at a time. A step
 * is called as (rules, cells, rng, patterns, ...). */
#include "bind/base/rng.h"
#include "bind/domains/tiles/canvas.h"
#include "core/domains/tiles/weave.h"

#include <string.h>

static const vg_type patterns_type = {.name = "vagary.tile_patterns"};

/* How often each cell may be decided: of a whole map; of a patch, or with a hint; and in a quilt.
 */
enum { MAP_EFFORT = 16, PATCH_EFFORT = 4, QUILT_EFFORT = 1 };

/* A string of codes up to `most`. Lua aligns the bytes of a string for any number. */
static const uint16_t *check_codes(lua_State *L, int index, const char *name, int most,
                                   size_t *count) {
  const uint16_t *codes = (const void *)vg_check_string(L, index, name, count);
  uint16_t greatest = 0;
  for (size_t i = 0; i < *count / 2; i++)
    greatest = codes[i] > greatest ? codes[i] : greatest;
  if (*count % 2 || greatest > most) vg_fail(L, "%s: expected codes of up to %d", name, most);
  *count /= 2;
  return codes;
}

/* new(side, margin, kinds, listed, weights): `kinds` has a byte for each code from 0, `listed` the
 * numbers of each pattern in turn, and `weights` a float for each. */
static int patterns_new(lua_State *L) {
  int side = (int)vg_check_integer(L, 1, "side", 1, VG_PATTERNS_MAX_SIDE);
  int margin = (int)vg_check_integer(L, 2, "margin", 0, 1);
  size_t codes, size, weight_bytes;
  const uint8_t *kinds = (const uint8_t *)vg_check_string(L, 3, "kinds", &codes);
  const uint16_t *listed = check_codes(L, 4, "listed", UINT16_MAX, &size);
  const float *weights = (const void *)vg_check_string(L, 5, "weights", &weight_bytes);
  size_t count = size / vg_patterns_length(side);
  bool sound = codes >= 2 && codes - 1 <= (side == 1 ? VG_PAIRS_MAX_CODE : VG_SQUARES_MAX_CODE);
  sound = sound && count >= 1 && count <= (side == 1 ? 4 * VG_MAP_MAX_AREA : VG_SQUARES_MOST);
  sound = sound && weight_bytes == count * sizeof(float);
  for (size_t i = 0; sound && i < size; i++)
    sound = listed[i] < (side == 1 && i % 3 == 0 ? VG_PATTERNS_WAYS : codes);
  vg_check_status(L, sound ? VG_OK : VG_INVALID, "patterns");

  vg_patterns plan = vg_patterns_plan(side, (int)codes - 1, (int)count, margin);
  vg_patterns *patterns = vg_new(L, &patterns_type, plan.size);
  *patterns = plan;
  vg_patterns_fill(patterns, listed, weights, kinds);
  return 1;
}

static const vg_patterns *check_patterns(lua_State *L, int index) {
  const vg_rules *rules = vg_check_rules(L, 1);
  const vg_patterns *patterns = vg_check(L, index, "patterns", &patterns_type);
  const uint8_t *kinds = vg_patterns_part(patterns, patterns->kinds);
  int least = patterns->side - 2 * patterns->margin;
  if (!vg_are_codes(kinds + 1, patterns->codes, 1, rules->codes) || rules->width < least ||
      rules->height < least)
    vg_fail(L, "patterns: they are for other rules");
  return patterns;
}

/* The cells of a map of the rules, or NULL for nil. */
static const uint16_t *check_cells(lua_State *L, int index, const vg_patterns *patterns) {
  if (lua_isnoneornil(L, index)) return NULL;
  const vg_rules *rules = vg_check_rules(L, 1);
  size_t count;
  const uint16_t *cells = check_codes(L, index, "cells", patterns->codes, &count);
  if (count != (size_t)rules->width * rules->height)
    vg_fail(L, "cells: expected %d x %d", rules->width, rules->height);
  return cells;
}

/* The weaving of the first four arguments, of a copy of the cells in `buffer`. */
static vg_weaving open_weaving(lua_State *L, luaL_Buffer *buffer) {
  vg_weaving weaving = {.rules = vg_check_rules(L, 1), .patterns = check_patterns(L, 4)};
  weaving.interrupt = vg_watch_interrupt(L);
  weaving.rng = vg_check_rng(L, 3);
  const uint16_t *cells = check_cells(L, 2, weaving.patterns);
  size_t size = sizeof *cells * weaving.rules->width * weaving.rules->height;
  weaving.cells = (void *)luaL_buffinitsize(L, buffer, size);
  if (cells)
    memcpy(weaving.cells, cells, size);
  else
    memset(weaving.cells, 0, size);
  return weaving;
}

/* Pushes the cells, or nil if no way was found. */
static int return_weaving(luaL_Buffer *buffer, const vg_weaving *weaving, vg_status status) {
  vg_check_interrupt(buffer->L, &weaving->interrupt);
  if (status == VG_INVALID) {
    lua_pushnil(buffer->L);
    return 1;
  }
  vg_check_status(buffer->L, status, "tiles");
  luaL_pushresultsize(buffer, sizeof(uint16_t) * weaving->rules->width * weaving->rules->height);
  return 1;
}

/* weave(rules, cells, rng, patterns, least, most, hint, corner): the cells with a random box woven
 * anew, or nil if that failed. Its sides are from `least` to `most`. With no cells, it is the whole
 * map. It starts anywhere, or in a `corner` from 0 to 3. */
static int patterns_weave(lua_State *L) {
  int least = (int)vg_check_integer(L, 5, "least", 1, VG_CANVAS_MAX_SIDE);
  int most = (int)vg_check_integer(L, 6, "most", least, VG_CANVAS_MAX_SIDE);
  const uint16_t *hint = check_cells(L, 7, check_patterns(L, 4));
  int corner = lua_isnoneornil(L, 8) ? -1 : (int)vg_check_integer(L, 8, "corner", 0, 3);
  luaL_Buffer buffer;
  vg_weaving weaving = open_weaving(L, &buffer);
  vg_canvas canvas = {.rules = weaving.rules, .rng = weaving.rng};
  vg_box box = {0, 0, weaving.rules->width - 1, weaving.rules->height - 1};
  weaving.box = box = lua_isnil(L, 2) ? box : vg_canvas_box(&canvas, least, most);
  weaving.start.x = vg_canvas_draw(&canvas, box.left, box.right);
  weaving.start.y = vg_canvas_draw(&canvas, box.top, box.bottom);
  if (corner >= 0)
    weaving.start =
        (vg_point){corner & 1 ? box.right : box.left, corner & 2 ? box.bottom : box.top};
  weaving.effort = lua_isnil(L, 2) && !hint ? MAP_EFFORT : PATCH_EFFORT;
  weaving.hint = hint;
  return return_weaving(&buffer, &weaving, vg_weave(&weaving));
}

/* quilt(rules, cells, rng, patterns, examples, stride, height, steps, enough, mate): the cells, and
 * their flaw. */
static int patterns_quilt(lua_State *L) {
  const vg_patterns *patterns = check_patterns(L, 4);
  size_t count;
  vg_examples examples = {.cells = check_codes(L, 5, "examples", patterns->codes, &count)};
  examples.stride = (int)vg_check_integer(L, 6, "stride", 1, VG_MAP_MAX_AREA);
  examples.height = (int)vg_check_integer(L, 7, "height", 1, VG_MAP_MAX_AREA);
  size_t each = (size_t)examples.stride * examples.height;
  bool sound = count > 0 && count < INT32_MAX && count % each == 0;
  vg_check_status(L, sound && vg_check_rules(L, 1)->views == 1 ? VG_OK : VG_INVALID, "examples");
  examples.count = (int)(count / each);
  int steps = (int)vg_check_integer(L, 8, "steps", 0, 1 << 20);
  int enough = (int)vg_check_integer(L, 9, "enough", 0, 1 << 20);
  const uint16_t *mate = check_cells(L, 10, patterns);
  luaL_Buffer buffer;
  vg_weaving weaving = open_weaving(L, &buffer);
  weaving.effort = QUILT_EFFORT;
  double flaw = 0;
  return_weaving(&buffer, &weaving, vg_quilt(weaving, &examples, mate, steps, enough, &flaw));
  lua_pushnumber(L, flaw);
  return 2;
}

/* settle(rules, tiles, rng, patterns, shuffled): mends the counts, and first moves a piece if
 * `shuffled`, by changes that keep every pattern. It takes tiles, whose kinds must be the codes. */
static int patterns_settle(lua_State *L) {
  const vg_patterns *patterns = check_patterns(L, 4);
  if (patterns->codes != vg_check_rules(L, 1)->codes)
    vg_fail(L, "patterns: expected those of kinds");
  bool shuffled = lua_toboolean(L, 5);
  luaL_Buffer buffer;
  vg_canvas canvas = vg_open_canvas(L, &buffer);
  canvas.allows = vg_patterns_allow;
  canvas.context = patterns;
  if (shuffled) vg_canvas_shuffle(&canvas);
  vg_canvas_settle(&canvas, false);
  return vg_return_canvas(&buffer, &canvas, VG_OK);
}

/* strangers(rules, cells, patterns): how many squares or pairs are no pattern. */
static int patterns_strangers(lua_State *L) {
  const vg_rules *rules = vg_check_rules(L, 1);
  const vg_patterns *patterns = check_patterns(L, 3);
  const uint16_t *cells = check_cells(L, 2, patterns);
  if (!cells) vg_expected(L, 2, "cells", "a string");
  lua_pushinteger(L, vg_patterns_strangers(patterns, cells, rules->width, rules->height));
  return 1;
}

/* cells(tiles): the cells whose codes are some bytes. */
static int patterns_cells(lua_State *L) {
  size_t count;
  const uint8_t *tiles = (const uint8_t *)vg_check_string(L, 1, "tiles", &count);
  luaL_Buffer buffer;
  uint16_t *cells = (void *)luaL_buffinitsize(L, &buffer, count * sizeof *cells);
  for (size_t i = 0; i < count; i++)
    cells[i] = tiles[i];
  luaL_pushresultsize(&buffer, count * sizeof *cells);
  return 1;
}

/* tiles(cells, bytes): for each cell, the byte of its code. `bytes` starts at code 0. */
static int patterns_tiles(lua_State *L) {
  size_t count, codes;
  const char *bytes = vg_check_string(L, 2, "bytes", &codes);
  if (codes - 1 > UINT16_MAX) vg_expected(L, 2, "bytes", "one for each code");
  const uint16_t *cells = check_codes(L, 1, "cells", (int)codes - 1, &count);
  luaL_Buffer buffer;
  char *tiles = luaL_buffinitsize(L, &buffer, count);
  for (size_t i = 0; i < count; i++)
    tiles[i] = bytes[cells[i]];
  luaL_pushresultsize(&buffer, count);
  return 1;
}

VG_MODULE(patterns) {
  static const luaL_Reg functions[] = {
      {"new", patterns_new},     {"weave", patterns_weave},
      {"quilt", patterns_quilt}, {"settle", patterns_settle},
      {"cells", patterns_cells}, {"strangers", patterns_strangers},
      {"tiles", patterns_tiles}, {NULL, NULL},
  };
  return vg_open(L, functions, NULL);
}
