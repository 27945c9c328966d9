/* What can be asked of a map of tiles. A walk is passed as (tiles, height, solid, neighbours). One
 * of its ends is a place in the tiles, from 1, or a string of the codes whose tiles all count. */
#include "bind/domains/tiles/map.h"
#include "bind/base/vector.h"
#include "core/domains/tiles/walk.h"

#include <string.h>

vg_map vg_check_map(lua_State *L) {
  size_t size;
  const uint8_t *tiles = (const uint8_t *)vg_check_string(L, 1, "tiles", &size);
  int height = (int)vg_check_integer(L, 2, "height", 1, VG_MAP_MAX_AREA);
  if (size == 0 || size > VG_MAP_MAX_AREA || size % height)
    vg_fail(L, "tiles: expected whole columns of %d, and 1 to %d tiles", height, VG_MAP_MAX_AREA);
  return (vg_map){tiles, (int)size / height, height};
}

const uint8_t *vg_check_code_table(lua_State *L, int index, const char *name, int limit) {
  size_t size;
  const uint8_t *table = (const uint8_t *)vg_check_string(L, index, name, &size);
  uint8_t greatest = 0;
  for (int code = 0; size == VG_MAP_CODES && code < VG_MAP_CODES; code++)
    greatest = table[code] > greatest ? table[code] : greatest;
  if (size != VG_MAP_CODES || greatest >= limit)
    vg_fail(L, "%s: expected %d bytes below %d", name, VG_MAP_CODES, limit);
  return table;
}

/* Scratch on the C stack, which is enough for most maps. */
typedef struct {
  int32_t numbers[8192];
} vg_scratch;

/* Begins the walk of the first four arguments. It may push a value that must stay on the stack. */
static vg_walk check_walk(lua_State *L, vg_scratch *scratch, bool with_spare) {
  vg_map map = vg_check_map(L);
  const uint8_t *solid = vg_check_code_table(L, 3, "solid", 2);
  int sides = (int)vg_check_integer(L, 4, "neighbours", 4, 8);
  if (sides % 4) vg_expected(L, 4, "neighbours", "4 or 8");
  size_t size = vg_walk_room(map.width, map.height, with_spare);
  lua_settop(L, 6);
  void *room = size <= sizeof *scratch ? (void *)scratch : lua_newuserdatauv(L, size, 0);
  return vg_walk_begin(&map, solid, sides, room);
}

/* Goes through the places of an end. */
typedef struct {
  vg_map map;
  const uint8_t *codes;
  size_t code_count;
  int place; /* the next to look at; with no codes it is the only one */
} vg_end;

static vg_end check_end(lua_State *L, int index, const char *name) {
  vg_end end = {.map = vg_check_map(L)};
  if (lua_type(L, index) == LUA_TSTRING)
    end.codes = (const uint8_t *)lua_tolstring(L, index, &end.code_count);
  else
    end.place =
        (int)vg_check_integer(L, index, name, 1, (int64_t)end.map.width * end.map.height) - 1;
  return end;
}

/* The next place of an end, or -1. */
static int next_place(vg_end *end) {
  int place = end->place, area = end->map.width * end->map.height;
  if (!end->codes) {
    end->place = -1;
    return place;
  }
  for (; end->code_count > 0; end->code_count--, end->codes++, place = 0) {
    const uint8_t *found = memchr(end->map.tiles + place, *end->codes, area - place);
    if (!found) continue;
    end->place = (int)(found - end->map.tiles) + 1;
    return end->place - 1;
  }
  return -1;
}

static int cell_at(const vg_walk *walk, int place) {
  return vg_walk_cell(walk, place / walk->height, place % walk->height);
}

/* Spreads from the end that is the fifth argument. */
static void spread_from_end(lua_State *L, vg_walk *walk) {
  vg_end from = check_end(L, 5, "from");
  for (int place = next_place(&from); place >= 0; place = next_place(&from))
    vg_walk_start(walk, cell_at(walk, place));
  vg_walk_spread(walk);
}

/* The nearest cell of the end that is the sixth argument, or 0 if none can be reached. */
static int nearest_of_end(lua_State *L, vg_walk *walk) {
  spread_from_end(L, walk);
  vg_end to = check_end(L, 6, "to");
  int nearest = 0;
  for (int place = next_place(&to); place >= 0; place = next_place(&to)) {
    int cell = cell_at(walk, place);
    if (walk->steps[cell] >= 0 && (!nearest || walk->steps[cell] < walk->steps[nearest]))
      nearest = cell;
  }
  return nearest;
}

static void push_point(lua_State *L, vg_point point) {
  lua_createtable(L, 0, 2);
  lua_pushinteger(L, point.x + 1);
  lua_setfield(L, -2, "x");
  lua_pushinteger(L, point.y + 1);
  lua_setfield(L, -2, "y");
}

/* distance(walk..., from, to): the fewest steps, or nil. */
static int map_distance(lua_State *L) {
  vg_scratch scratch;
  vg_walk walk = check_walk(L, &scratch, false);
  int cell = nearest_of_end(L, &walk);
  if (cell)
    lua_pushinteger(L, walk.steps[cell]);
  else
    lua_pushnil(L);
  return 1;
}

/* path(walk..., from, to): an array of points, or nil. */
static int map_path(lua_State *L) {
  vg_scratch scratch;
  vg_walk walk = check_walk(L, &scratch, false);
  int cell = nearest_of_end(L, &walk);
  if (!cell) {
    lua_pushnil(L);
    return 1;
  }
  lua_createtable(L, walk.steps[cell] + 1, 0);
  for (int steps = walk.steps[cell]; steps >= 0; steps--) {
    push_point(L, vg_walk_point(&walk, cell));
    lua_rawseti(L, -2, steps + 1);
    if (steps > 0) cell = vg_walk_back(&walk, cell);
  }
  return 1;
}

/* distances(walk..., from): rows of steps, with false where there is no way. */
static int map_distances(lua_State *L) {
  vg_scratch scratch;
  vg_walk walk = check_walk(L, &scratch, false);
  spread_from_end(L, &walk);
  lua_createtable(L, walk.height, 0);
  for (int y = 0; y < walk.height; y++) {
    lua_createtable(L, walk.width, 0);
    for (int x = 0; x < walk.width; x++) {
      int steps = walk.steps[vg_walk_cell(&walk, x, y)];
      if (steps >= 0)
        lua_pushinteger(L, steps);
      else
        lua_pushboolean(L, false);
      lua_rawseti(L, -2, x + 1);
    }
    lua_rawseti(L, -2, y + 1);
  }
  return 1;
}

/* nearness(walk..., from, to): the sum of 1 / steps over the tiles of `to` that can be reached. */
static int map_nearness(lua_State *L) {
  vg_scratch scratch;
  vg_walk walk = check_walk(L, &scratch, false);
  spread_from_end(L, &walk);
  vg_end to = check_end(L, 6, "to");
  int64_t sum = 0; /* in whole parts, so that the order of the tiles cannot change it */
  for (int place = next_place(&to); place >= 0; place = next_place(&to))
    if (walk.steps[cell_at(&walk, place)] > 0 && sum < INT64_MAX / 2)
      sum += (INT64_C(1) << 40) / walk.steps[cell_at(&walk, place)];
  return vg_return_number(L, (double)sum * 0x1p-40);
}

/* regions(walk...) */
static int map_regions(lua_State *L) {
  vg_scratch scratch;
  vg_walk walk = check_walk(L, &scratch, false);
  lua_pushinteger(L, vg_walk_regions(&walk));
  return 1;
}

/* Returns the count of the marked cells or, if the fifth argument is true, their points. */
static int return_marked(lua_State *L, const vg_walk *walk, int count) {
  if (!lua_toboolean(L, 5)) {
    lua_pushinteger(L, count);
    return 1;
  }
  lua_createtable(L, count, 0);
  for (int y = 0, listed = 0; y < walk->height; y++)
    for (int x = 0; x < walk->width; x++)
      if (walk->steps[vg_walk_cell(walk, x, y)] == 1) {
        push_point(L, (vg_point){x, y});
        lua_rawseti(L, -2, ++listed);
      }
  return 1;
}

/* dead_ends(walk..., as_points) */
static int map_dead_ends(lua_State *L) {
  vg_scratch scratch;
  vg_walk walk = check_walk(L, &scratch, false);
  return return_marked(L, &walk, vg_walk_dead_ends(&walk));
}

/* chokepoints(walk..., as_points) */
static int map_chokepoints(lua_State *L) {
  vg_scratch scratch;
  vg_walk walk = check_walk(L, &scratch, true);
  return return_marked(L, &walk, vg_walk_chokepoints(&walk));
}

/* longest_path(walk..., quick): its steps. */
static int map_longest_path(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  vg_scratch scratch;
  vg_walk walk = check_walk(L, &scratch, true);
  vg_longest search = {0};
  while (vg_walk_longest(&walk, &search, lua_toboolean(L, 5)))
    vg_check_interrupt(L, &interrupt);
  lua_pushinteger(L, search.steps);
  return 1;
}

/* sees(tiles, height, opaque, from, to): whether any tile of one end sees any of the other. */
static int map_sees(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  vg_end from = check_end(L, 4, "from"), all_to = check_end(L, 5, "to");
  const uint8_t *opaque = vg_check_code_table(L, 3, "opaque", 2);
  int height = from.map.height;
  bool sees = false;
  for (int one = next_place(&from); one >= 0 && !sees; one = next_place(&from)) {
    vg_end to = all_to;
    for (int other = next_place(&to); other >= 0 && !sees; other = next_place(&to)) {
      vg_check_interrupt(L, &interrupt);
      sees = vg_map_sees(&from.map, opaque, (vg_point){one / height, one % height},
                         (vg_point){other / height, other % height});
    }
  }
  lua_pushboolean(L, sees);
  return 1;
}

/* count(tiles, height, marked) */
static int map_count(lua_State *L) {
  vg_map map = vg_check_map(L);
  const uint8_t *marked = vg_check_code_table(L, 3, "marked", 2);
  lua_Integer count = 0;
  for (int place = 0; place < map.width * map.height; place++)
    count += marked[map.tiles[place]];
  lua_pushinteger(L, count);
  return 1;
}

/* find(tiles, height, marked): their points, in reading order. */
static int map_find(lua_State *L) {
  vg_map map = vg_check_map(L);
  const uint8_t *marked = vg_check_code_table(L, 3, "marked", 2);
  lua_newtable(L);
  for (int y = 0, listed = 0; y < map.height; y++)
    for (int x = 0; x < map.width; x++)
      if (marked[map.tiles[x * map.height + y]]) {
        push_point(L, (vg_point){x, y});
        lua_rawseti(L, -2, ++listed);
      }
  return 1;
}

/* mismatch(a, b): the number of places at which two strings of one length differ. */
static int map_mismatch(lua_State *L) {
  size_t size, other_size;
  const char *a = vg_check_string(L, 1, "a", &size), *b = vg_check_string(L, 2, "b", &other_size);
  if (size != other_size) vg_fail(L, "b: expected as many tiles as a has");
  lua_pushinteger(L, vg_map_mismatch((const uint8_t *)a, (const uint8_t *)b, size));
  return 1;
}

/* codes(tiles, height, planes): a packed vector of each tile's code, less 1. */
static int map_codes(lua_State *L) {
  vg_map map = vg_check_map(L);
  int planes = (int)vg_check_integer(L, 3, "planes", 1, VG_VECTOR_MAX_PLANES);
  vg_map_pack(vg_push_vector(L, map.width * map.height, planes), &map);
  return 1;
}

/* outline(tiles, height, marked, across, down, codes, weight, extra): a vector of the marked share
 * of each block; then for each of the codes, the mean place of its tiles, from 0 to `weight`; and
 * then any extra numbers. */
static int map_outline(lua_State *L) {
  vg_map map = vg_check_map(L);
  const uint8_t *marked = vg_check_code_table(L, 3, "marked", 2);
  int across = (int)vg_check_integer(L, 4, "across", 1, map.width);
  int down = (int)vg_check_integer(L, 5, "down", 1, map.height);
  size_t count;
  const uint8_t *codes = (const uint8_t *)vg_check_string(L, 6, "codes", &count);
  double weight = vg_check_number(L, 7, "weight", 0, 1e6);
  if (count >= VG_MAP_CODES) vg_expected(L, 6, "codes", "fewer than 256");
  const vg_vector *extra = lua_isnoneornil(L, 8) ? NULL : vg_check_vector(L, 8, "extra");
  int length = across * down + 2 * (int)count, extras = extra ? extra->length : 0;
  if (length + extras > VG_VECTOR_MAX_LENGTH) vg_check_status(L, VG_TOO_LARGE, "outline");
  double *out = vg_vector_reals(vg_push_vector(L, length + extras, 0));
  for (int i = 0; i < extras; i++)
    out[length + i] = vg_vector_get(extra, i);
  vg_map_blur(out, &map, marked, across, down);
  out += (ptrdiff_t)across * down;
  for (size_t i = 0; i < count; i++) {
    vg_end end = {map, codes + i, 1, 0};
    int64_t x = 0, y = 0, found = 0;
    for (int place = next_place(&end); place >= 0; place = next_place(&end), found++) {
      x += place / map.height;
      y += place % map.height;
    }
    *out++ = weight * (found ? ((double)x / (double)found + 0.5) / map.width : 0.5);
    *out++ = weight * (found ? ((double)y / (double)found + 0.5) / map.height : 0.5);
  }
  return 1;
}

VG_MODULE(map) {
  static const luaL_Reg functions[] = {
      {"distance", map_distance},
      {"path", map_path},
      {"distances", map_distances},
      {"nearness", map_nearness},
      {"regions", map_regions},
      {"dead_ends", map_dead_ends},
      {"chokepoints", map_chokepoints},
      {"longest_path", map_longest_path},
      {"sees", map_sees},
      {"count", map_count},
      {"find", map_find},
      {"mismatch", map_mismatch},
      {"codes", map_codes},
      {"outline", map_outline},
      {NULL, NULL},
  };
  return vg_open(L, functions, NULL);
}
