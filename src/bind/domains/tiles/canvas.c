/* The rules of a domain of tiles, the steps that all its layouts share, and the free and cave
 * layouts. */
#include "bind/domains/tiles/canvas.h"
#include "bind/base/rng.h"
#include "core/domains/tiles/layouts.h"

#include <string.h>

static const vg_type rules_type = {.name = "vagary.tile_rules"};

bool vg_are_codes(const uint8_t *bytes, size_t size, int least, int most) {
  enum { BLOCK = 32 }; /* a loop of a fixed length is vectorised */
  uint8_t worst = 0;
  size_t i = 0;
  for (; i + BLOCK <= size; i += BLOCK)
    for (int j = 0; j < BLOCK; j++) {
      uint8_t above = (uint8_t)(bytes[i + j] - least);
      worst = above > worst ? above : worst;
    }
  for (; i < size; i++)
    if (bytes[i] < least || bytes[i] > most) return false;
  return worst <= most - least;
}

const vg_rules *vg_check_rules(lua_State *L, int index) {
  return vg_check(L, index, "rules", &rules_type);
}

const uint8_t *vg_check_tiles(lua_State *L, int index, const char *name, const vg_rules *rules) {
  size_t size;
  const uint8_t *tiles = (const uint8_t *)vg_check_string(L, index, name, &size);
  if (size != (size_t)rules->width * rules->height || !vg_are_codes(tiles, size, 1, rules->codes))
    vg_fail(L, "%s: expected %d x %d codes from 1 to %d", name, rules->width, rules->height,
            rules->codes);
  return tiles;
}

vg_canvas vg_open_canvas(lua_State *L, luaL_Buffer *buffer) {
  vg_canvas canvas = {.rules = vg_check_rules(L, 1), .rng = vg_check_rng(L, 3)};
  canvas.interrupt = vg_watch_interrupt(L);
  const uint8_t *tiles = lua_isnil(L, 2) ? NULL : vg_check_tiles(L, 2, "tiles", canvas.rules);
  size_t area = vg_canvas_area(&canvas);
  canvas.tiles = (uint8_t *)luaL_buffinitsize(L, buffer, area);
  if (tiles)
    memcpy(canvas.tiles, tiles, area);
  else
    memset(canvas.tiles, canvas.rules->ground, area);
  return canvas;
}

int vg_return_canvas(luaL_Buffer *buffer, const vg_canvas *canvas, vg_status status) {
  vg_check_interrupt(buffer->L, &canvas->interrupt);
  vg_check_status(buffer->L, status, "tiles");
  luaL_pushresultsize(buffer, vg_canvas_area(canvas));
  return 1;
}

/* A kind as string.pack("i4i4BBB", least, most, role, is_barrier, is_lone) gives it. */
enum { KIND_BYTES = 11 };

static bool read_kind(vg_kind *kind, const char *bytes, int area) {
  memcpy(&kind->least, bytes, 4);
  memcpy(&kind->most, bytes + 4, 4);
  kind->role = (uint8_t)bytes[8];
  kind->is_barrier = bytes[9] != 0;
  kind->is_lone = bytes[10] != 0;
  return kind->least >= 0 && kind->least <= kind->most && kind->most <= area &&
         kind->role < VG_ROLE_COUNT;
}

/* rules(width, height, kinds, wall, ground, views, is_tidy, fixed) */
static int canvas_rules(lua_State *L) {
  int width = (int)vg_check_integer(L, 1, "width", 1, VG_CANVAS_MAX_SIDE);
  int height = (int)vg_check_integer(L, 2, "height", 1, VG_CANVAS_MAX_SIDE);
  size_t size, area;
  const char *kinds = vg_check_string(L, 3, "kinds", &size);
  int codes = size / KIND_BYTES < VG_MAP_CODES ? (int)(size / KIND_BYTES) : 0;
  int wall = (int)vg_check_integer(L, 4, "wall", 1, codes);
  int ground = (int)vg_check_integer(L, 5, "ground", 1, codes);
  int views = (int)vg_check_integer(L, 6, "views", 1, 15);
  const uint8_t *fixed = (const uint8_t *)vg_check_string(L, 8, "fixed", &area);
  bool is_group = views == 1 || views == 3 || views == 5 || views == 9 || views == 15;
  bool sound = is_group && area == (size_t)width * height && vg_are_codes(fixed, area, 0, codes);
  vg_check_status(L, sound ? VG_OK : VG_INVALID, "rules of tiles");

  vg_rules *rules = vg_new(L, &rules_type, sizeof *rules + area);
  *rules = (vg_rules){width, height, codes, wall, ground, views, lua_toboolean(L, 7), {{0}}};
  memcpy(rules->fixed, fixed, area);
  for (int code = 1; code <= codes; code++, kinds += KIND_BYTES)
    sound = sound && read_kind(&rules->kinds[code], kinds, (int)area);
  vg_check_status(L, sound ? VG_OK : VG_INVALID, "rules of tiles");
  return 1;
}

/* miscount(rules, tiles): how many tiles are missing or too many. */
static int canvas_miscount(lua_State *L) {
  const vg_rules *rules = vg_check_rules(L, 1);
  lua_pushinteger(L, vg_rules_miscount(rules, vg_check_tiles(L, 2, "tiles", rules)));
  return 1;
}

/* stray_doors(rules, tiles) */
static int canvas_stray_doors(lua_State *L) {
  const vg_rules *rules = vg_check_rules(L, 1);
  lua_pushinteger(L, vg_rules_stray_doors(rules, vg_check_tiles(L, 2, "tiles", rules)));
  return 1;
}

/* caves_flaw(rules, tiles, least, most) */
static int canvas_caves_flaw(lua_State *L) {
  const vg_rules *rules = vg_check_rules(L, 1);
  vg_openness openness = {vg_check_number(L, 3, "least", 0, 1),
                          vg_check_number(L, 4, "most", 0, 1)};
  return vg_return_number(L, vg_caves_flaw(rules, vg_check_tiles(L, 2, "tiles", rules), openness));
}

static int take_step(lua_State *L, void (*step)(vg_canvas *)) {
  luaL_Buffer buffer;
  vg_canvas canvas = vg_open_canvas(L, &buffer);
  step(&canvas);
  return vg_return_canvas(&buffer, &canvas, VG_OK);
}

/* A step whose fourth argument is the tiles of another map. */
static int take_step_with_other(lua_State *L, void (*step)(vg_canvas *, const uint8_t *)) {
  const uint8_t *other = vg_check_tiles(L, 4, "other", vg_check_rules(L, 1));
  luaL_Buffer buffer;
  vg_canvas canvas = vg_open_canvas(L, &buffer);
  step(&canvas, other);
  return vg_return_canvas(&buffer, &canvas, VG_OK);
}

/* A step whose fourth and fifth arguments are the least and the most open share. */
static int take_cave_step(lua_State *L, vg_status (*step)(vg_canvas *, vg_openness)) {
  vg_openness openness = {vg_check_number(L, 4, "least", 0, 1),
                          vg_check_number(L, 5, "most", 0, 1)};
  luaL_Buffer buffer;
  vg_canvas canvas = vg_open_canvas(L, &buffer);
  return vg_return_canvas(&buffer, &canvas, step(&canvas, openness));
}

static int canvas_impose(lua_State *L) {
  return take_step(L, vg_canvas_impose);
}

static int canvas_free_random(lua_State *L) {
  return take_step(L, vg_free_random);
}

static int canvas_free_mutate(lua_State *L) {
  return take_step(L, vg_free_mutate);
}

static int canvas_cross(lua_State *L) {
  return take_step_with_other(L, vg_canvas_cross);
}

static int canvas_carry(lua_State *L) {
  return take_step_with_other(L, vg_canvas_carry);
}

static int canvas_caves_random(lua_State *L) {
  return take_cave_step(L, vg_caves_random);
}

static int canvas_caves_mutate(lua_State *L) {
  return take_cave_step(L, vg_caves_mutate);
}

static int canvas_caves_smooth(lua_State *L) {
  luaL_Buffer buffer;
  vg_canvas canvas = vg_open_canvas(L, &buffer);
  return vg_return_canvas(&buffer, &canvas, vg_caves_smooth(&canvas));
}

static int canvas_shuffle(lua_State *L) {
  luaL_Buffer buffer;
  vg_canvas canvas = vg_open_canvas(L, &buffer);
  vg_canvas_shuffle(&canvas);
  return vg_return_canvas(&buffer, &canvas, VG_OK);
}

/* settle(rules, tiles, rng, anew) */
static int canvas_settle(lua_State *L) {
  bool anew = lua_toboolean(L, 4);
  luaL_Buffer buffer;
  vg_canvas canvas = vg_open_canvas(L, &buffer);
  vg_canvas_settle(&canvas, anew);
  return vg_return_canvas(&buffer, &canvas, VG_OK);
}

/* join(rules, tiles, rng, least, wide) */
static int canvas_join(lua_State *L) {
  int least = (int)vg_check_integer(L, 4, "least", 0, 64);
  bool wide = lua_toboolean(L, 5);
  luaL_Buffer buffer;
  vg_canvas canvas = vg_open_canvas(L, &buffer);
  return vg_return_canvas(&buffer, &canvas, vg_canvas_join(&canvas, least, wide));
}

VG_MODULE(canvas) {
  static const luaL_Reg functions[] = {
      {"rules", canvas_rules},
      {"miscount", canvas_miscount},
      {"stray_doors", canvas_stray_doors},
      {"impose", canvas_impose},
      {"cross", canvas_cross},
      {"carry", canvas_carry},
      {"shuffle", canvas_shuffle},
      {"settle", canvas_settle},
      {"join", canvas_join},
      {"free_random", canvas_free_random},
      {"free_mutate", canvas_free_mutate},
      {"caves_random", canvas_caves_random},
      {"caves_mutate", canvas_caves_mutate},
      {"caves_flaw", canvas_caves_flaw},
      {"caves_smooth", canvas_caves_smooth},
      {NULL, NULL},
  };
  vg_open(L, functions, NULL);
  lua_pushinteger(L, VG_CANVAS_MAX_SIDE);
  lua_setfield(L, -2, "max_side");
  return 1;
}
