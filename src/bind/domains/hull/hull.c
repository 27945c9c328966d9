#include "core/domains/hull/hull.h"

#include "bind/base/rng.h"
#include "bind/base/vector.h"
#include "bind/cppn/cppn.h"
#include "bind/domains/extent.h"
#include "bind/grid/grid.h"
#include "bind/image/image.h"
#include "core/domains/hull/livery.h"

#include <string.h>

static const vg_type hull_type;

static const vg_hull *check_hull(lua_State *L) {
  return vg_check(L, 1, "hull", &hull_type);
}

static vg_hull *push_hull(lua_State *L, int width, int height) {
  vg_hull *hull = vg_new(L, &hull_type, vg_hull_size(width));
  hull->extent.width = width;
  hull->extent.height = height;
  return hull;
}

/* Upvalues: the width and the height. */
static int hull_express(lua_State *L) {
  const vg_cppn *cppn = vg_check_cppn_shape(L, 1, "genome", 2, 1);
  vg_cppn_room room;
  vg_cppn_row *values = vg_cppn_values(L, cppn, &room);
  vg_hull *hull = push_hull(L, (int)lua_tointeger(L, lua_upvalueindex(1)),
                            (int)lua_tointeger(L, lua_upvalueindex(2)));
  VG_PICK(vg_hull_trace)(hull, cppn, values);
  vg_hull_measure(hull);
  return 1;
}

/* (width, height) gives a domain's `express`. */
static int hull_expresser(lua_State *L) {
  vg_check_integer(L, 1, "width", 1, VG_HULL_MAX_SIDE);
  vg_check_integer(L, 2, "height", 1, VG_HULL_MAX_SIDE);
  lua_settop(L, 2);
  lua_pushcclosure(L, hull_express, 2);
  return 1;
}

static int hull_outline(lua_State *L) {
  const vg_hull *hull = check_hull(L);
  return vg_return_number(L, vg_hull_perimeter(hull) /
                                 (2.0 * (hull->extent.width + hull->extent.height)));
}

static int hull_centre(lua_State *L) {
  return vg_return_number(L, vg_hull_centre(check_hull(L)));
}

static int hull_contact(lua_State *L) {
  vg_contact contact = vg_hull_contact(check_hull(L));
  lua_pushinteger(L, contact.top);
  lua_pushinteger(L, contact.bottom);
  lua_pushinteger(L, contact.side);
  return 3;
}

static int hull_input(lua_State *L) {
  const vg_hull *hull = check_hull(L);
  vg_vector *input = vg_push_vector(L, vg_half_width(hull->extent.width) * hull->extent.height, 1);
  vg_hull_bits(hull, vg_vector_plane(input, 0));
  return 1;
}

static int hull_features(lua_State *L) {
  const vg_hull *hull = check_hull(L);
  vg_hull_blocks(hull, vg_vector_reals(vg_push_vector(L, VG_HULL_BANDS * VG_HULL_BANDS, 0)));
  return 1;
}

static vg_bar check_column(lua_State *L, const vg_hull *hull) {
  return vg_hull_bar(hull, (int)vg_check_integer(L, 2, "x", 1, hull->extent.width) - 1);
}

static int hull_get(lua_State *L) {
  const vg_hull *hull = check_hull(L);
  vg_bar bar = check_column(L, hull);
  lua_Integer y = vg_check_integer(L, 3, "y", 1, hull->extent.height);
  lua_pushboolean(L, y > bar.top && y <= bar.end);
  return 1;
}

static int hull_column(lua_State *L) {
  vg_bar bar = check_column(L, check_hull(L));
  if (!bar.end) {
    lua_pushnil(L);
    return 1;
  }
  lua_pushinteger(L, bar.top + 1);
  lua_pushinteger(L, bar.end);
  return 2;
}

static int hull_grid(lua_State *L) {
  const vg_hull *hull = check_hull(L);
  vg_hull_fill_grid(hull, vg_push_grid(L, hull->extent.width, hull->extent.height));
  return 1;
}

static int hull_paint(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  const vg_hull *hull = check_hull(L);
  vg_color colors[VG_LIVERY_COLORS];
  for (int i = 0; i < VG_LIVERY_COLORS; i++)
    colors[i] = vg_check_color(L, 3 + i, "colors");
  vg_rng *rng = vg_check_rng(L, 2);
  vg_relief *relief =
      lua_newuserdatauv(L, sizeof *relief * hull->extent.width * hull->extent.height, 0);
  vg_livery_paint(vg_push_image(L, hull->extent.width, hull->extent.height), hull, colors, rng,
                  relief, &interrupt);
  vg_check_interrupt(L, &interrupt);
  return 1;
}

static int hull_field(lua_State *L) {
  return vg_extent_field(L, &hull_type);
}

static int hull_tostring(lua_State *L) {
  return vg_extent_tostring(L, &hull_type);
}

static int hull_equal(lua_State *L) {
  return vg_extent_equal(L, &hull_type);
}

static int hull_pack(lua_State *L) {
  return vg_pack_bytes(L, &hull_type);
}

/* Copies the bars, up to the first that does not fit the sprite. */
static bool copy_bars(vg_hull *hull, const char *bytes) {
  for (int x = 0; x < vg_half_width(hull->extent.width); x++) {
    vg_bar bar;
    memcpy(&bar, bytes + sizeof bar * x, sizeof bar);
    if (bar.end > hull->extent.height || (bar.top >= bar.end && bar.top > 0)) return false;
    hull->bars[x] = bar;
  }
  vg_hull_measure(hull);
  return true;
}

static int hull_unpack(lua_State *L) {
  size_t size;
  const char *bytes = vg_check_string(L, 1, "bytes", &size);
  vg_extent head = {0};
  if (size >= sizeof head) memcpy(&head, bytes, sizeof head);
  if (head.width < 1 || head.width > VG_HULL_MAX_SIDE || head.height < 1 ||
      head.height > VG_HULL_MAX_SIDE || size != vg_hull_size(head.width) ||
      !copy_bars(push_hull(L, head.width, head.height), bytes + sizeof head))
    vg_check_status(L, VG_INVALID, "stored hull");
  return 1;
}

static const luaL_Reg methods[] = {
    {"get", hull_get}, {"column", hull_column}, {"grid", hull_grid}, {NULL, NULL}};

static const luaL_Reg metamethods[] = {
    {"__eq", hull_equal},  {"__tostring", hull_tostring},
    {"__pack", hull_pack}, {"__unpack", hull_unpack},
    {NULL, NULL},
};

static const vg_type hull_type = {
    .name = "vagary.hull",
    .methods = methods,
    .metamethods = metamethods,
    .field = hull_field,
    .fields = (const char *const[]){"width", "height", NULL},
};

VG_MODULE(hull) {
  static const luaL_Reg functions[] = {
      {"expresser", hull_expresser}, {"paint", hull_paint},
      {"outline", hull_outline},     {"center_of_mass", hull_centre},
      {"contact", hull_contact},     {"input", hull_input},
      {"features", hull_features},   {NULL, NULL},
  };
  vg_open(L, functions, &hull_type);
  vg_set_extent_functions(L, &hull_type);
  return 1;
}
