/* The layout of rooms and corridors. Each step takes a catalogue as its fourth argument, and
 * returns the new plan after the tiles. A plan is a string with seven 16-bit numbers for each room.
 */
#include "core/domains/tiles/rooms.h"
#include "bind/domains/tiles/canvas.h"
#include "bind/domains/tiles/map.h"
#include "core/domains/tiles/mission.h"
#include "core/domains/tiles/room_graph.h"

#include <string.h>

static const vg_type catalogue_type = {.name = "vagary.room_catalogue"};

/* A stamp as string.pack("i4i4di4I4", width, height, chance, entry, sole) gives it. */
enum { STAMP_BYTES = 24 };

/* Reads the entries at `index`, each the bytes of a vg_plan_entry, and the flag after them. */
static void read_mission(lua_State *L, int index, vg_catalogue *catalogue) {
  size_t size;
  const char *bytes = vg_check_string(L, index, "entries", &size);
  vg_mission *mission = &catalogue->mission;
  bool sound = size % sizeof(vg_plan_entry) == 0 && size <= sizeof mission->entries;
  if (sound) memcpy(mission->entries, bytes, size);
  mission->count = sound ? (int)(size / sizeof(vg_plan_entry)) : 0;
  mission->is_spaced = lua_toboolean(L, index + 1);
  sound = sound && !mission->entries[0].lock && !mission->entries[0].is_side;
  for (int i = 0; i < mission->count; i++) {
    const vg_plan_entry *entry = &mission->entries[i];
    sound = sound && entry->count <= VG_ENTRY_MAX_HOLDS &&
            vg_are_codes(entry->holds, entry->count, 1, VG_MAP_CODES - 1);
    if (entry->lock > catalogue->codes) catalogue->codes = entry->lock;
    for (int j = 0; sound && j < entry->count; j++)
      if (entry->holds[j] > catalogue->codes) catalogue->codes = entry->holds[j];
  }
  vg_check_status(L, sound ? VG_OK : VG_INVALID, "mission");
}

/* catalogue(stamps, tiles, least, most, loops, entries, is_spaced) */
static int rooms_catalogue(lua_State *L) {
  size_t size, tile_count;
  const char *packed = vg_check_string(L, 1, "stamps", &size);
  const uint8_t *tiles = (const uint8_t *)vg_check_string(L, 2, "tiles", &tile_count);
  int least = (int)vg_check_integer(L, 3, "least", 1, VG_MAP_MAX_AREA);
  int most = (int)vg_check_integer(L, 4, "most", least, VG_MAP_MAX_AREA);
  double loops = vg_check_number(L, 5, "loops", 0, 1), weight = 0;
  size_t count = size / STAMP_BYTES, used = 0;
  bool sound = count >= 1 && count <= UINT16_MAX && tile_count <= INT32_MAX &&
               vg_are_codes(tiles, tile_count, 1, VG_MAP_CODES - 1);
  vg_check_status(L, sound ? VG_OK : VG_INVALID, "catalogue of rooms");

  size_t bytes = sizeof(vg_catalogue) + count * sizeof(vg_stamp) + tile_count;
  lua_settop(L, 7);
  vg_catalogue *catalogue = vg_new(L, &catalogue_type, bytes);
  *catalogue = (vg_catalogue){.count = (int)count, .least = least, .most = most, .loops = loops};
  read_mission(L, 6, catalogue);
  for (size_t i = 0; sound && i < count; i++, packed += STAMP_BYTES) {
    vg_stamp *stamp = &catalogue->stamps[i];
    memcpy(&stamp->width, packed, 4);
    memcpy(&stamp->height, packed + 4, 4);
    memcpy(&stamp->weight, packed + 8, 8);
    memcpy(&stamp->entry, packed + 16, 4);
    memcpy(&stamp->sole, packed + 20, 4);
    sound = stamp->width >= 1 && stamp->width <= VG_CANVAS_MAX_SIDE && stamp->height >= 1 &&
            stamp->height <= VG_CANVAS_MAX_SIDE && stamp->weight >= 0 && used <= tile_count &&
            stamp->entry >= 0 && stamp->entry <= catalogue->mission.count;
    stamp->first = (int32_t)used;
    stamp->weight = weight += stamp->weight;
    used += (size_t)stamp->width * stamp->height;
  }
  vg_check_status(L, sound && used == tile_count ? VG_OK : VG_INVALID, "catalogue of rooms");
  memcpy(vg_catalogue_tiles(catalogue), tiles, tile_count);
  for (size_t i = 0; i < tile_count; i++)
    if (tiles[i] > catalogue->codes) catalogue->codes = tiles[i];
  return 1;
}

/* Lua aligns a string's bytes for any number. */
static vg_plan check_plan(lua_State *L, int index) {
  size_t size;
  const char *bytes = vg_check_string(L, index, "plan", &size);
  if (size / sizeof(vg_room) > VG_MAP_MAX_AREA) vg_check_status(L, VG_TOO_LARGE, "plan");
  return (vg_plan){(vg_room *)bytes, (int)(size / sizeof(vg_room))};
}

typedef struct {
  luaL_Buffer buffer;
  vg_canvas canvas;
  const vg_catalogue *catalogue;
  vg_plan plan;
} vg_step;

static const vg_catalogue *check_catalogue(lua_State *L, int index) {
  const vg_catalogue *catalogue = vg_check(L, index, "catalogue", &catalogue_type);
  if (catalogue->codes > vg_check_rules(L, 1)->codes)
    vg_fail(L, "catalogue: it is for other rules");
  return catalogue;
}

static void begin_step(lua_State *L, vg_step *step) {
  const vg_rules *rules = vg_check_rules(L, 1);
  step->catalogue = check_catalogue(L, 4);
  step->plan.rooms =
      lua_newuserdatauv(L, vg_rooms_capacity(rules, step->catalogue) * sizeof(vg_room), 0);
  step->canvas = vg_open_canvas(L, &step->buffer);
}

static int end_step(lua_State *L, vg_step *step, vg_status status) {
  vg_return_canvas(&step->buffer, &step->canvas, status);
  lua_pushlstring(L, (const char *)step->plan.rooms, step->plan.count * sizeof(vg_room));
  return 2;
}

static int rooms_random(lua_State *L) {
  vg_step step;
  begin_step(L, &step);
  return end_step(L, &step, vg_rooms_random(&step.canvas, step.catalogue, &step.plan));
}

/* mutate(rules, nil, rng, catalogue, plan, changed) */
static int rooms_mutate(lua_State *L) {
  vg_plan parent = check_plan(L, 5);
  bool changed = lua_toboolean(L, 6);
  vg_step step;
  begin_step(L, &step);
  vg_status status = vg_rooms_mutate(&step.canvas, step.catalogue, parent, changed, &step.plan);
  return end_step(L, &step, status);
}

/* cross(rules, nil, rng, catalogue, plan, other_plan) */
static int rooms_cross(lua_State *L) {
  vg_plan one = check_plan(L, 5), other = check_plan(L, 6);
  vg_step step;
  begin_step(L, &step);
  return end_step(L, &step, vg_rooms_cross(&step.canvas, step.catalogue, one, other, &step.plan));
}

/* recognise(rules, tiles, rng, catalogue) */
static int rooms_recognise(lua_State *L) {
  const uint8_t *tiles = vg_check_tiles(L, 2, "tiles", vg_check_rules(L, 1));
  vg_step step;
  begin_step(L, &step);
  return end_step(L, &step, vg_rooms_recognise(&step.canvas, step.catalogue, tiles, &step.plan));
}

/* furnish(rules, tiles, rng, catalogue, plan, inherited, moves): only the tiles. */
static int rooms_furnish(lua_State *L) {
  const vg_catalogue *catalogue = check_catalogue(L, 4);
  vg_plan plan = check_plan(L, 5);
  const uint8_t *inherited = NULL;
  if (!lua_isnoneornil(L, 6)) inherited = vg_check_tiles(L, 6, "inherited", vg_check_rules(L, 1));
  bool moves = lua_toboolean(L, 7);
  luaL_Buffer buffer;
  vg_canvas canvas = vg_open_canvas(L, &buffer);
  vg_status status = vg_mission_furnish(&canvas, catalogue, plan, inherited, moves);
  return vg_return_canvas(&buffer, &canvas, status);
}

/* faults(rules, tiles, neighbours, catalogue, plan): how many entries of the mission fail. */
static int rooms_faults(lua_State *L) {
  const vg_rules *rules = vg_check_rules(L, 1);
  const uint8_t *tiles = vg_check_tiles(L, 2, "tiles", rules);
  int sides = vg_check_integer(L, 3, "neighbours", 4, 8) == 4 ? 4 : 8, faults = 0;
  const vg_catalogue *catalogue = check_catalogue(L, 4);
  vg_status status = vg_mission_faults(rules, catalogue, tiles, check_plan(L, 5), sides, &faults);
  vg_check_status(L, status, "plan");
  lua_pushinteger(L, faults);
  return 1;
}

static void mark_neighbour(lua_State *L, int one, int other) {
  lua_rawgeti(L, -1, one + 1);
  lua_pushboolean(L, true);
  lua_rawseti(L, -2, other + 1);
  lua_pop(L, 1);
}

static void mark_neighbours(void *L, int one, int other) {
  mark_neighbour(L, one, other);
  mark_neighbour(L, other, one);
}

/* neighbours(tiles, height, barriers, neighbours, plan): for each room, the set of its neighbours.
 */
static int rooms_neighbours(lua_State *L) {
  vg_map map = vg_check_map(L);
  const uint8_t *barriers = vg_check_code_table(L, 3, "barriers", 2);
  int sides = vg_check_integer(L, 4, "neighbours", 4, 8) == 4 ? 4 : 8;
  vg_plan plan = check_plan(L, 5);
  size_t size = vg_walk_room(map.width, map.height, false);
  vg_walk walk = vg_walk_begin(&map, barriers, sides, lua_newuserdatauv(L, size, 0));
  int32_t *owners = lua_newuserdatauv(L, sizeof *owners * (map.width + 2) * (map.height + 2), 0);
  lua_createtable(L, plan.count, 0);
  for (int i = 0; i < plan.count; i++) {
    lua_newtable(L);
    lua_rawseti(L, -2, i + 1);
  }
  vg_room_graph(&walk, plan, owners, mark_neighbours, L);
  return 1;
}

VG_MODULE(rooms) {
  static const luaL_Reg functions[] = {
      {"catalogue", rooms_catalogue}, {"random", rooms_random},         {"mutate", rooms_mutate},
      {"cross", rooms_cross},         {"recognise", rooms_recognise},   {"furnish", rooms_furnish},
      {"faults", rooms_faults},       {"neighbours", rooms_neighbours}, {NULL, NULL},
  };
  vg_open(L, functions, NULL);
  lua_pushinteger(L, VG_MISSION_MAX_ENTRIES);
  lua_setfield(L, -2, "max_entries");
  lua_pushinteger(L, VG_ENTRY_MAX_HOLDS);
  lua_setfield(L, -2, "max_holds");
  return 1;
}
