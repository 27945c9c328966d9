#include "bind/domains/terrain/heightmap.h"
#include "bind/base/vector.h"
#include "bind/image/image.h"

#include <string.h>

static const vg_type heightmap_type;

vg_heightmap *vg_check_heightmap(lua_State *L, int index, const char *name) {
  return vg_check(L, index, name, &heightmap_type);
}

static const vg_heightmap *check_self(lua_State *L) {
  return vg_check_heightmap(L, 1, "self");
}

static int area(const vg_heightmap *map) {
  return map->width * map->height;
}

static vg_heightmap *push_heightmap(lua_State *L, int width, int height) {
  vg_heightmap *map = vg_new(L, &heightmap_type, vg_heightmap_size(width, height));
  map->width = width;
  map->height = height;
  return map;
}

/* new(width, height[, heights]): level at 0 unless the heights are given, row by row. */
static int heightmap_new(lua_State *L) {
  int width = (int)vg_check_integer(L, 1, "width", 1, VG_HEIGHTMAP_MAX_SIDE);
  int height = (int)vg_check_integer(L, 2, "height", 1, VG_HEIGHTMAP_MAX_SIDE);
  const vg_vector *heights = lua_isnoneornil(L, 3) ? NULL : vg_check_vector(L, 3, "heights");
  if (heights && heights->length != width * height)
    vg_fail(L, "heights: expected %d numbers, got %d", width * height, heights->length);
  vg_heightmap *map = push_heightmap(L, width, height);
  for (int i = 0; heights && i < heights->length; i++)
    map->samples[i] = vg_heightmap_sample(vg_vector_get(heights, i));
  return 1;
}

/* color(height) gives "#rrggbb". */
static int heightmap_color(lua_State *L) {
  vg_color color = vg_heightmap_color(vg_check_number(L, 1, "height", 0, 1));
  char text[8];
  snprintf(text, sizeof text, "#%02x%02x%02x", color.r, color.g, color.b);
  lua_pushstring(L, text);
  return 1;
}

/* summary(map) gives the fields of vg_heightmap_summary in order. */
static int heightmap_summary(lua_State *L) {
  vg_heightmap_summary summary = vg_heightmap_summarise(vg_check_heightmap(L, 1, "heightmap"));
  lua_pushnumber(L, summary.land);
  lua_pushnumber(L, summary.mean);
  lua_pushnumber(L, summary.relief);
  lua_pushnumber(L, summary.roughness);
  lua_pushnumber(L, summary.coast);
  return 5;
}

/* zones(map, level) gives a hexadecimal digit for each sample: its zone among 2^level. */
static int heightmap_zones(lua_State *L) {
  const vg_heightmap *map = vg_check_heightmap(L, 1, "heightmap");
  int level = (int)vg_check_integer(L, 2, "level", 1, 4);
  luaL_Buffer buffer;
  char *digits = luaL_buffinitsize(L, &buffer, area(map));
  for (int i = 0; i < area(map); i++)
    digits[i] = "0123456789abcdef"[map->samples[i] >> (16 - level)];
  luaL_pushresultsize(&buffer, area(map));
  return 1;
}

/* resample(map, side) gives a square map of the same ground. */
static int heightmap_resample(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  const vg_heightmap *map = vg_check_heightmap(L, 1, "heightmap");
  int side = (int)vg_check_integer(L, 2, "side", 1, VG_HEIGHTMAP_MAX_SIDE);
  vg_heightmap_resample(push_heightmap(L, side, side), map, &interrupt);
  vg_check_interrupt(L, &interrupt);
  return 1;
}

/* floats(map, y) gives the heights of a row as the bytes of 32-bit floats, little-endian. */
static int heightmap_floats(lua_State *L) {
  const vg_heightmap *map = vg_check_heightmap(L, 1, "heightmap");
  const uint16_t *row =
      map->samples + (vg_check_integer(L, 2, "y", 1, map->height) - 1) * map->width;
  size_t size = sizeof(float) * map->width;
  luaL_Buffer buffer;
  uint8_t *bytes = (uint8_t *)luaL_buffinitsize(L, &buffer, size);
  for (int x = 0; x < map->width; x++) {
    float height = (float)row[x] / 65536;
    uint32_t bits;
    memcpy(&bits, &height, sizeof bits);
    for (int shift = 0; shift < 32; shift += 8)
      *bytes++ = bits >> shift & 0xff;
  }
  luaL_pushresultsize(&buffer, size);
  return 1;
}

static int heightmap_shade(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  const vg_heightmap *map = vg_check_heightmap(L, 1, "heightmap");
  vg_heightmap_shade(vg_push_image(L, map->width, map->height), map, &interrupt);
  vg_check_interrupt(L, &interrupt);
  return 1;
}

static int heightmap_get(lua_State *L) {
  const vg_heightmap *map = check_self(L);
  lua_Integer x = vg_check_integer(L, 2, "x", 1, map->width) - 1;
  lua_Integer y = vg_check_integer(L, 3, "y", 1, map->height) - 1;
  lua_pushnumber(L, map->samples[y * map->width + x] / 65536.0);
  return 1;
}

static int heightmap_heights(lua_State *L) {
  const vg_heightmap *map = check_self(L);
  double *heights = vg_vector_reals(vg_push_vector(L, area(map), 0));
  for (int i = 0; i < area(map); i++)
    heights[i] = map->samples[i] / 65536.0;
  return 1;
}

static int heightmap_png(lua_State *L) {
  const vg_heightmap *map = check_self(L);
  vg_push_png(L, &(vg_png_source){VG_PNG_GREY16, map->width, map->height, map->samples});
  return 1;
}

static int heightmap_raw(lua_State *L) {
  const vg_heightmap *map = check_self(L);
  luaL_Buffer buffer;
  uint8_t *bytes = (uint8_t *)luaL_buffinitsize(L, &buffer, 2 * (size_t)area(map));
  for (int i = 0; i < area(map); i++) {
    *bytes++ = map->samples[i] & 0xff;
    *bytes++ = map->samples[i] >> 8;
  }
  luaL_pushresultsize(&buffer, 2 * (size_t)area(map));
  return 1;
}

static int heightmap_field(lua_State *L) {
  const vg_heightmap *map = check_self(L);
  if (!vg_is_key(L, 2, "width") && !vg_is_key(L, 2, "height")) return 0;
  lua_pushinteger(L, vg_is_key(L, 2, "width") ? map->width : map->height);
  return 1;
}

static int heightmap_equal(lua_State *L) {
  const vg_heightmap *a = vg_test(L, 1, &heightmap_type), *b = vg_test(L, 2, &heightmap_type);
  lua_pushboolean(L, a && b && a->width == b->width && a->height == b->height &&
                         memcmp(a->samples, b->samples, sizeof *a->samples * area(a)) == 0);
  return 1;
}

static int heightmap_tostring(lua_State *L) {
  const vg_heightmap *map = check_self(L);
  int land = (int)(100 * vg_heightmap_summarise(map).land + 0.5);
  lua_pushfstring(L, "heightmap %d x %d, %d%% land", map->width, map->height, land);
  return 1;
}

static int heightmap_pack(lua_State *L) {
  return vg_pack_bytes(L, &heightmap_type);
}

static int heightmap_unpack(lua_State *L) {
  size_t size;
  const char *bytes = vg_check_string(L, 1, "bytes", &size);
  vg_heightmap head = {0, 0};
  if (size >= sizeof head) memcpy(&head, bytes, sizeof head);
  if (head.width < 1 || head.width > VG_HEIGHTMAP_MAX_SIDE || head.height < 1 ||
      head.height > VG_HEIGHTMAP_MAX_SIDE || size != vg_heightmap_size(head.width, head.height))
    vg_check_status(L, VG_INVALID, "stored heightmap");
  memcpy(push_heightmap(L, head.width, head.height), bytes, size);
  return 1;
}

static const luaL_Reg methods[] = {
    {"get", heightmap_get}, {"heights", heightmap_heights},
    {"png", heightmap_png}, {"raw", heightmap_raw},
    {NULL, NULL},
};

static const luaL_Reg metamethods[] = {
    {"__eq", heightmap_equal},
    {"__tostring", heightmap_tostring},
    {"__pack", heightmap_pack},
    {"__unpack", heightmap_unpack},
    {NULL, NULL},
};

static const char *const fields[] = {"width", "height", NULL};

static const vg_type heightmap_type = {.name = "vagary.heightmap",
                                       .methods = methods,
                                       .metamethods = metamethods,
                                       .field = heightmap_field,
                                       .fields = fields};

VG_MODULE(heightmap) {
  static const luaL_Reg functions[] = {
      {"new", heightmap_new},           {"color", heightmap_color},
      {"summary", heightmap_summary},   {"zones", heightmap_zones},
      {"floats", heightmap_floats},     {"shade", heightmap_shade},
      {"resample", heightmap_resample}, {NULL, NULL},
  };
  vg_open(L, functions, &heightmap_type);
  lua_pushinteger(L, VG_HEIGHTMAP_MAX_SIDE);
  lua_setfield(L, -2, "max_side");
  return 1;
}
