#include "core/domains/sprite/sprite.h"

#include "bind/base/vector.h"
#include "bind/cppn/cppn.h"
#include "bind/domains/extent.h"
#include "bind/grid/grid.h"
#include "bind/image/image.h"

#include <string.h>

static const vg_type sprite_type;

static const vg_sprite *check_sprite(lua_State *L) {
  return vg_check(L, 1, "sprite", &sprite_type);
}

/* Measures a sprite, and leaves the stack as it was. */
static void measure(lua_State *L, vg_sprite *sprite) {
  vg_run room[2048];
  size_t size = vg_sprite_scratch(&sprite->extent);
  int top = lua_gettop(L);
  vg_sprite_measure(sprite, size <= sizeof room ? room : lua_newuserdatauv(L, size, 0));
  lua_settop(L, top);
}

/* The upvalue is a sprite with the size and the palette, and no pixels. */
static int sprite_express(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  const vg_sprite *blank = lua_touserdata(L, lua_upvalueindex(1));
  int color_count = blank->color_count;
  const vg_cppn *cppn = vg_check_cppn_shape(L, 1, "genome", VG_SPRITE_INPUTS, 1 + color_count);
  vg_cppn_room room;
  vg_cppn_row *values = vg_cppn_values(L, cppn, &room);
  vg_sprite *sprite = vg_new(L, &sprite_type, vg_sprite_size(&blank->extent, color_count));
  memcpy(sprite, blank, sizeof *blank + sizeof(vg_color) * color_count);
  VG_PICK(vg_sprite_trace)(sprite, cppn, values, &interrupt);
  vg_check_interrupt(L, &interrupt);
  measure(L, sprite);
  return 1;
}

/* (width, height, palette, is_flat) gives a domain's `express`. */
static int sprite_expresser(lua_State *L) {
  vg_extent extent = {.width = vg_check_integer(L, 1, "width", 1, VG_SPRITE_MAX_SIDE),
                      .height = vg_check_integer(L, 2, "height", 1, VG_SPRITE_MAX_SIDE)};
  int color_count = vg_check_array(L, 3, "palette", VG_SPRITE_MAX_COLORS);
  if (color_count == 0) vg_fail(L, "palette: expected at least one colour, got none");
  bool is_flat = lua_toboolean(L, 4);
  vg_sprite *blank = lua_newuserdatauv(L, sizeof *blank + sizeof(vg_color) * color_count, 0);
  *blank = (vg_sprite){extent, color_count, is_flat};
  for (int i = 0; i < color_count; i++) {
    lua_rawgeti(L, 3, i + 1);
    blank->palette[i] = vg_check_color(L, -1, "palette");
    lua_pop(L, 1);
  }
  lua_pushcclosure(L, sprite_express, 1);
  return 1;
}

static int sprite_input(lua_State *L) {
  const vg_sprite *sprite = check_sprite(L);
  int length = vg_sprite_pixel_count(&sprite->extent) * sprite->color_count;
  vg_sprite_bits(sprite, vg_vector_plane(vg_push_vector(L, length, 1), 0));
  return 1;
}

static int sprite_features(lua_State *L) {
  const vg_sprite *sprite = check_sprite(L);
  int length = VG_SPRITE_BANDS * sprite->color_count;
  vg_sprite_shares(sprite, vg_vector_reals(vg_push_vector(L, length, 0)));
  return 1;
}

static int sprite_plainness(lua_State *L) {
  lua_pushnumber(L, vg_sprite_plainness(check_sprite(L)));
  return 1;
}

static int sprite_paint(lua_State *L) {
  const vg_sprite *sprite = check_sprite(L);
  bool bevel = lua_isnoneornil(L, 2) ? !sprite->is_flat : lua_toboolean(L, 2);
  vg_sprite_paint(sprite, bevel, vg_push_image(L, sprite->extent.width, sprite->extent.height));
  return 1;
}

/* Gives the colours as an array of "#rrggbbaa". */
static int sprite_palette(lua_State *L) {
  const vg_sprite *sprite = check_sprite(L);
  lua_createtable(L, sprite->color_count, 0);
  for (int i = 0; i < sprite->color_count; i++) {
    vg_color color = sprite->palette[i];
    char text[sizeof "#rrggbbaa"];
    (void)snprintf(text, sizeof text, "#%02x%02x%02x%02x", color.r, color.g, color.b, color.a);
    lua_pushstring(L, text);
    lua_rawseti(L, -2, i + 1);
  }
  return 1;
}

static int sprite_get(lua_State *L) {
  const vg_sprite *sprite = check_sprite(L);
  int x = (int)vg_check_integer(L, 2, "x", 1, sprite->extent.width);
  int y = (int)vg_check_integer(L, 3, "y", 1, sprite->extent.height);
  lua_pushinteger(L, vg_sprite_get(sprite, x - 1, y - 1));
  return 1;
}

static int sprite_grid(lua_State *L) {
  const vg_sprite *sprite = check_sprite(L);
  vg_sprite_fill_grid(sprite, vg_push_grid(L, sprite->extent.width, sprite->extent.height));
  return 1;
}

static int sprite_field(lua_State *L) {
  return vg_extent_field(L, &sprite_type);
}

static int sprite_tostring(lua_State *L) {
  return vg_extent_tostring(L, &sprite_type);
}

static int sprite_equal(lua_State *L) {
  return vg_extent_equal(L, &sprite_type);
}

static int sprite_pack(lua_State *L) {
  return vg_pack_bytes(L, &sprite_type);
}

static bool is_sound(const vg_sprite *sprite, size_t size) {
  const vg_extent *extent = &sprite->extent;
  if (size < sizeof *sprite || extent->width < 1 || extent->width > VG_SPRITE_MAX_SIDE ||
      extent->height < 1 || extent->height > VG_SPRITE_MAX_SIDE || sprite->color_count < 1 ||
      sprite->color_count > VG_SPRITE_MAX_COLORS || sprite->is_flat > 1 ||
      size != vg_sprite_size(extent, sprite->color_count))
    return false;
  for (int i = 0; i < vg_sprite_pixel_count(extent); i++)
    if (vg_sprite_pixels(sprite)[i] > sprite->color_count) return false;
  return true;
}

static int sprite_unpack(lua_State *L) {
  size_t size;
  const char *bytes = vg_check_string(L, 1, "bytes", &size);
  vg_sprite *sprite = memcpy(vg_new(L, &sprite_type, size), bytes, size);
  if (!is_sound(sprite, size)) vg_check_status(L, VG_INVALID, "stored sprite");
  measure(L, sprite);
  return 1;
}

static const luaL_Reg methods[] = {{"get", sprite_get}, {"grid", sprite_grid}, {NULL, NULL}};

static const luaL_Reg metamethods[] = {
    {"__eq", sprite_equal},
    {"__tostring", sprite_tostring},
    {"__pack", sprite_pack},
    {"__unpack", sprite_unpack},
    {NULL, NULL},
};

static const vg_type sprite_type = {
    .name = "vagary.sprite",
    .methods = methods,
    .metamethods = metamethods,
    .field = sprite_field,
    .fields = (const char *const[]){"width", "height", NULL},
};

VG_MODULE(sprite) {
  static const luaL_Reg functions[] = {
      {"expresser", sprite_expresser},
      {"input", sprite_input},
      {"features", sprite_features},
      {"plainness", sprite_plainness},
      {"paint", sprite_paint},
      {"palette", sprite_palette},
      {NULL, NULL},
  };
  vg_open(L, functions, &sprite_type);
  vg_set_extent_functions(L, &sprite_type);
  return 1;
}
