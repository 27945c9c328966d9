/* The map sketch type, which never changes, and what can be measured on one. */
#include "bind/domains/sketch/sketch.h"
#include "bind/base/vector.h"
#include "bind/domains/tiles/map.h"
#include "bind/grid/grid.h"

#include <math.h>
#include <string.h>

static const vg_type sketch_type;

static const char SYMBOLS[] = ".#BR";
static const char *const tile_names[] = {"open", "wall", "base", "resource", NULL};

vg_sketch *vg_push_sketch(lua_State *L, int width, int height) {
  vg_sketch *map = vg_new(L, &sketch_type, vg_sketch_size(width, height));
  map->width = width;
  map->height = height;
  return map;
}

vg_sketch *vg_push_sketch_copy(lua_State *L, const vg_sketch *map) {
  size_t size = vg_sketch_size(map->width, map->height);
  return memcpy(vg_new(L, &sketch_type, size), map, size);
}

static const vg_sketch *check_sketch(lua_State *L, int index, const char *name) {
  return vg_check(L, index, name, &sketch_type);
}

const vg_sketch *vg_check_sized_sketch(lua_State *L, int index, const char *name, int width,
                                       int height) {
  const vg_sketch *map = check_sketch(L, index, name);
  if (map->width != width || map->height != height)
    vg_fail(L, "%s: expected a map of %d x %d, got one of %d x %d", name, width, height, map->width,
            map->height);
  return map;
}

static const vg_sketch *check_map(lua_State *L) {
  return check_sketch(L, 1, "map");
}

static int check_place(lua_State *L, const vg_sketch *map) {
  int x = (int)vg_check_integer(L, 2, "x", 1, map->width) - 1;
  return ((int)vg_check_integer(L, 3, "y", 1, map->height) - 1) * map->width + x;
}

/* The inverse of tostring: rows of one length, each ended by a newline. */
static int sketch_from_text(lua_State *L) {
  size_t size;
  const char *text = vg_check_string(L, 1, "text", &size);
  size_t width = strcspn(text, "\n"), height = size / (width + 1);
  bool sound = width >= 1 && width <= VG_SKETCH_MAX_SIDE && height >= 1 &&
               height <= VG_SKETCH_MAX_SIDE && size == height * (width + 1);
  vg_sketch *map = sound ? vg_push_sketch(L, (int)width, (int)height) : NULL;
  for (size_t y = 0; sound && y < height; y++, text += width + 1) {
    sound = strspn(text, SYMBOLS) == width && text[width] == '\n';
    for (size_t x = 0; sound && x < width; x++)
      vg_sketch_set(map, (int)(y * width + x), strchr(SYMBOLS, text[x]) - SYMBOLS);
  }
  vg_check_status(L, sound ? VG_OK : VG_INVALID, "stored map sketch");
  return 1;
}

/* The codes that open, wall, base and resource tiles have in a map of tiles. */
static const char *check_codes(lua_State *L, int index) {
  size_t size;
  const char *codes = vg_check_string(L, index, "codes", &size);
  if (size != 4) vg_expected(L, index, "codes", "four bytes");
  return codes;
}

/* to_codes(map, codes): its tiles, a column at a time. */
static int sketch_to_codes(lua_State *L) {
  const vg_sketch *map = check_map(L);
  const char *codes = check_codes(L, 2);
  luaL_Buffer buffer;
  char *tile = luaL_buffinitsize(L, &buffer, vg_sketch_area(map));
  for (int x = 0; x < map->width; x++)
    for (int y = 0; y < map->height; y++)
      *tile++ = codes[vg_sketch_get(map, y * map->width + x)];
  luaL_pushresultsize(&buffer, vg_sketch_area(map));
  return 1;
}

/* from_codes(tiles, height, codes): the inverse. Any other code is open. */
static int sketch_from_codes(lua_State *L) {
  vg_map tiles = vg_check_map(L);
  const uint8_t *codes = (const uint8_t *)check_codes(L, 3), *tile = tiles.tiles;
  if (tiles.width > VG_SKETCH_MAX_SIDE || tiles.height > VG_SKETCH_MAX_SIDE)
    vg_check_status(L, VG_TOO_LARGE, "map sketch");
  vg_sketch *map = vg_push_sketch(L, tiles.width, tiles.height);
  for (int x = 0; x < map->width; x++)
    for (int y = 0; y < map->height; y++, tile++)
      for (vg_tile kind = VG_TILE_WALL; kind <= VG_TILE_RESOURCE; kind++)
        if (*tile == codes[kind]) vg_sketch_set(map, y * map->width + x, kind);
  return 1;
}

static int sketch_tostring(lua_State *L) {
  const vg_sketch *map = check_map(L);
  luaL_Buffer buffer;
  size_t size = (size_t)(map->width + 1) * map->height;
  char *text = luaL_buffinitsize(L, &buffer, size);
  for (int y = 0; y < map->height; y++) {
    for (int x = 0; x < map->width; x++)
      *text++ = SYMBOLS[vg_sketch_get(map, y * map->width + x)];
    *text++ = '\n';
  }
  luaL_pushresultsize(&buffer, size);
  return 1;
}

static int sketch_get(lua_State *L) {
  const vg_sketch *map = check_map(L);
  lua_pushstring(L, tile_names[vg_sketch_get(map, check_place(L, map))]);
  return 1;
}

static int sketch_with(lua_State *L) {
  const vg_sketch *map = check_map(L);
  int place = check_place(L, map), tile = vg_check_choice(L, 4, "tile", tile_names);
  vg_sketch_set(vg_push_sketch_copy(L, map), place, tile);
  return 1;
}

static int sketch_count(lua_State *L) {
  const vg_sketch *map = check_map(L);
  lua_pushinteger(L, VG_PICK(vg_sketch_count)(map, vg_check_choice(L, 2, "tile", tile_names)));
  return 1;
}

static vg_grid *push_passable(lua_State *L, const vg_sketch *map) {
  vg_grid *grid = vg_push_grid(L, map->width, map->height);
  vg_sketch_passable(grid, map);
  return grid;
}

static int sketch_passable(lua_State *L) {
  push_passable(L, check_map(L));
  return 1;
}

static int sketch_violation(lua_State *L) {
  const vg_sketch *map = check_map(L);
  if (map->width <= VG_SKETCH_SMALL_SIDE && map->height <= VG_SKETCH_SMALL_SIDE)
    return vg_return_number(L, vg_sketch_violation(map, VG_PICK(vg_sketch_join_small)(map)));
  const vg_grid *grid = push_passable(L, map);
  int count = vg_grid_count_runs(grid);
  vg_run *runs = lua_newuserdatauv(L, (sizeof(vg_run) + 2 * sizeof(int32_t)) * count, 0);
  vg_joined joined = vg_sketch_join(map, grid, runs, (int32_t *)(runs + count));
  return vg_return_number(L, vg_sketch_violation(map, joined));
}

static int sketch_features(lua_State *L) {
  const vg_sketch *map = check_map(L);
  vg_vector *features = vg_push_vector(L, vg_sketch_area(map), 2);
  memcpy(vg_vector_plane(features, 0), map->words, 2 * sizeof(uint64_t) * vg_sketch_words(map));
  return 1;
}

/* A layer of walls, one of bases and one of resources. */
static int sketch_input(lua_State *L) {
  const vg_sketch *map = check_map(L);
  int area = vg_sketch_area(map);
  uint64_t *bits = vg_vector_plane(vg_push_vector(L, 3 * area, 1), 0);
  for (int place = 0; place < area; place++) {
    int tile = (int)vg_sketch_get(map, place), i = (tile - 1) * area + place;
    if (tile != VG_TILE_OPEN) bits[i / 64] |= 1ull << i % 64;
  }
  return 1;
}

static uint64_t *push_views(lua_State *L, const vg_sketch *map) {
  size_t size = 2 * sizeof(uint64_t) * vg_sketch_words(map) * vg_sketch_view_count(map);
  uint64_t *views = memset(lua_newuserdatauv(L, size, 0), 0, size);
  vg_sketch_views(views, map);
  return views;
}

static double mismatch(const vg_sketch *map, const uint64_t *views, int count) {
  return (double)VG_PICK(vg_sketch_mismatch)(map, views, count) / vg_sketch_area(map);
}

static int sketch_distance(lua_State *L) {
  const vg_sketch *a = check_sketch(L, 1, "a");
  const vg_sketch *b = vg_check_sized_sketch(L, 2, "b", a->width, a->height);
  return vg_return_number(L, mismatch(b, a->words, 1));
}

/* A search compares each map with hundreds, so its views are kept while it lives, in the table
 * with weak keys that is the upvalue. */
static int sketch_symmetric_distance(lua_State *L) {
  const vg_sketch *a = check_sketch(L, 1, "a");
  const vg_sketch *b = vg_check_sized_sketch(L, 2, "b", a->width, a->height);
  lua_pushvalue(L, 1);
  if (lua_rawget(L, lua_upvalueindex(1)) == LUA_TNIL) {
    push_views(L, a);
    lua_pushvalue(L, 1);
    lua_pushvalue(L, -2);
    lua_rawset(L, lua_upvalueindex(1));
  }
  return vg_return_number(L, mismatch(b, lua_touserdata(L, -1), vg_sketch_view_count(a)));
}

static int sketch_symmetry(lua_State *L) {
  const vg_sketch *map = check_map(L);
  const uint64_t *others = push_views(L, map) + 2 * (size_t)vg_sketch_words(map);
  return vg_return_number(L, 1 - mismatch(map, others, vg_sketch_view_count(map) - 1));
}

static int sketch_wall_share(lua_State *L) {
  const vg_sketch *map = check_map(L);
  return vg_return_number(L, (double)VG_PICK(vg_sketch_count)(map, VG_TILE_WALL) /
                                 vg_sketch_area(map));
}

static int sketch_corridors(lua_State *L) {
  return vg_return_number(L, vg_sketch_corridors(check_map(L)));
}

/* The territories of the first argument, with distances as shares of width + height, up to 1. */
static vg_territories check_territories(lua_State *L) {
  const vg_sketch *map = check_map(L);
  int64_t nearby[1024];
  size_t size = vg_sketch_territories_room(map);
  void *room = size <= sizeof nearby ? nearby : lua_newuserdatauv(L, size, 0);
  vg_territories found = vg_sketch_territories(map, room);
  found.base_distance = fmin(1, found.base_distance / (map->width + map->height));
  found.resource_distance = fmin(1, found.resource_distance / (map->width + map->height));
  return found;
}

static int sketch_base_distance(lua_State *L) {
  return vg_return_number(L, check_territories(L).base_distance);
}

static int sketch_resource_distance(lua_State *L) {
  return vg_return_number(L, check_territories(L).resource_distance);
}

static int sketch_resource_fairness(lua_State *L) {
  return vg_return_number(L, check_territories(L).fairness);
}

static int sketch_field(lua_State *L) {
  const vg_sketch *map = check_map(L);
  if (!vg_is_key(L, 2, "width") && !vg_is_key(L, 2, "height")) return 0;
  lua_pushinteger(L, vg_is_key(L, 2, "width") ? map->width : map->height);
  return 1;
}

static int sketch_equal(lua_State *L) {
  const vg_sketch *a = vg_test(L, 1, &sketch_type), *b = vg_test(L, 2, &sketch_type);
  lua_pushboolean(L, a && b && lua_rawlen(L, 1) == lua_rawlen(L, 2) &&
                         memcmp(a, b, lua_rawlen(L, 1)) == 0);
  return 1;
}

static const luaL_Reg methods[] = {
    {"get", sketch_get},           {"with", sketch_with},           {"count", sketch_count},
    {"passable", sketch_passable}, {"violation", sketch_violation}, {NULL, NULL},
};

static const luaL_Reg metamethods[] = {
    {"__eq", sketch_equal},
    {"__tostring", sketch_tostring},
    {"__pack", sketch_tostring},
    {"__unpack", sketch_from_text},
    {NULL, NULL},
};

static const char *const fields[] = {"width", "height", NULL};

static const vg_type sketch_type = {.name = "vagary.sketch",
                                    .methods = methods,
                                    .metamethods = metamethods,
                                    .field = sketch_field,
                                    .fields = fields};

VG_MODULE(sketch) {
  static const luaL_Reg functions[] = {
      {"from_text", sketch_from_text},
      {"to_codes", sketch_to_codes},
      {"from_codes", sketch_from_codes},
      {"features", sketch_features},
      {"input", sketch_input},
      {"distance", sketch_distance},
      {"wall_share", sketch_wall_share},
      {"symmetry", sketch_symmetry},
      {"corridors", sketch_corridors},
      {"base_distance", sketch_base_distance},
      {"resource_distance", sketch_resource_distance},
      {"resource_fairness", sketch_resource_fairness},
      {NULL, NULL},
  };
  vg_open(L, functions, &sketch_type);
  lua_newtable(L);
  lua_newtable(L);
  lua_pushliteral(L, "k");
  lua_setfield(L, -2, "__mode");
  lua_setmetatable(L, -2);
  lua_pushcclosure(L, sketch_symmetric_distance, 1);
  lua_setfield(L, -2, "symmetric_distance");
  lua_pushinteger(L, VG_SKETCH_MAX_SIDE);
  lua_setfield(L, -2, "max_side");
  return 1;
}
