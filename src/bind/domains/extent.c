#include "bind/domains/extent.h"

#include <string.h>

static const char *noun(const vg_type *type) {
  return type->name + sizeof "vagary." - 1;
}

/* The upvalue is the type. */
static const vg_extent *check_extent(lua_State *L) {
  const vg_type *type = lua_touserdata(L, lua_upvalueindex(1));
  return vg_check(L, 1, noun(type), type);
}

static int push_share(lua_State *L, double part, double whole) {
  lua_pushnumber(L, part > 0 ? part / whole : 0);
  return 1;
}

/* The three terms of the paper's f_inf, each with its factor of 1/3. */
static int too_narrow(lua_State *L) {
  const vg_extent *extent = check_extent(L);
  return push_share(L, extent->width - 2 * extent->box_width, 3 * extent->width);
}

static int too_short(lua_State *L) {
  const vg_extent *extent = check_extent(L);
  return push_share(L, extent->height - 2 * extent->box_height, 3 * extent->height);
}

static int disconnected(lua_State *L) {
  const vg_extent *extent = check_extent(L);
  return extent->area ? push_share(L, extent->disconnected, 3 * extent->area) : push_share(L, 1, 3);
}

static int area(lua_State *L) {
  const vg_extent *extent = check_extent(L);
  return push_share(L, extent->area, extent->width * extent->height);
}

static int width(lua_State *L) {
  const vg_extent *extent = check_extent(L);
  return push_share(L, extent->box_width, extent->width);
}

static int height(lua_State *L) {
  const vg_extent *extent = check_extent(L);
  return push_share(L, extent->box_height, extent->height);
}

static int solidity(lua_State *L) {
  const vg_extent *extent = check_extent(L);
  return push_share(L, extent->area, extent->box_width * extent->box_height);
}

void vg_set_extent_functions(lua_State *L, const vg_type *type) {
  static const luaL_Reg functions[] = {
      {"too_narrow", too_narrow},
      {"too_short", too_short},
      {"disconnected", disconnected},
      {"area", area},
      {"width", width},
      {"height", height},
      {"solidity", solidity},
      {NULL, NULL},
  };
  lua_pushlightuserdata(L, (void *)type);
  luaL_setfuncs(L, functions, 1);
}

int vg_extent_field(lua_State *L, const vg_type *type) {
  const vg_extent *extent = vg_check(L, 1, "self", type);
  bool across = vg_is_key(L, 2, "width");
  if (!across && !vg_is_key(L, 2, "height")) return 0;
  lua_pushinteger(L, across ? extent->width : extent->height);
  return 1;
}

int vg_extent_tostring(lua_State *L, const vg_type *type) {
  const vg_extent *extent = vg_check(L, 1, "self", type);
  lua_pushfstring(L, "%s: %d x %d within %d x %d, %d pixels, %d disconnected", noun(type),
                  extent->box_width, extent->box_height, extent->width, extent->height,
                  extent->area, extent->disconnected);
  return 1;
}

int vg_extent_equal(lua_State *L, const vg_type *type) {
  const void *a = vg_test(L, 1, type), *b = vg_test(L, 2, type);
  size_t size = lua_rawlen(L, 1);
  lua_pushboolean(L, a && b && size == lua_rawlen(L, 2) && memcmp(a, b, size) == 0);
  return 1;
}
