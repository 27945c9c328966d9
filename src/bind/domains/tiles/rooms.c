/* The layout of rooms and corridors. Each step takes a catalogue as its fourth argument, and
 * returns the new plan after the tiles. A plan is a string with seven 16-bit numbers for each room.
 */
#include "core/domains/tiles/rooms.h"
#include "bind/domains/tiles/canvas.h"

#include <string.h>

static const vg_type catalogue_type = {.name = "vagary.room_catalogue"};

/* A stamp as string.pack("i4i4d", width, height, chance) gives it. */
enum { STAMP_BYTES = 16 };

/* catalogue(stamps, tiles, least, most, loops) */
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
  vg_catalogue *catalogue = vg_new(L, &catalogue_type, bytes);
  *catalogue = (vg_catalogue){.count = (int)count, .least = least, .most = most, .loops = loops};
  for (size_t i = 0; sound && i < count; i++, packed += STAMP_BYTES) {
    vg_stamp *stamp = &catalogue->stamps[i];
    memcpy(&stamp->width, packed, 4);
    memcpy(&stamp->height, packed + 4, 4);
    memcpy(&stamp->weight, packed + 8, 8);
    sound = stamp->width >= 1 && stamp->width <= VG_CANVAS_MAX_SIDE && stamp->height >= 1 &&
            stamp->height <= VG_CANVAS_MAX_SIDE && stamp->weight >= 0 && used <= tile_count;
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

static void begin_step(lua_State *L, vg_step *step) {
  const vg_rules *rules = vg_check_rules(L, 1);
  step->catalogue = vg_check(L, 4, "catalogue", &catalogue_type);
  if (step->catalogue->codes > rules->codes) vg_fail(L, "catalogue: it is for other rules");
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

VG_MODULE(rooms) {
  static const luaL_Reg functions[] = {
      {"catalogue", rooms_catalogue}, {"random", rooms_random},       {"mutate", rooms_mutate},
      {"cross", rooms_cross},         {"recognise", rooms_recognise}, {NULL, NULL},
  };
  return vg_open(L, functions, NULL);
}
