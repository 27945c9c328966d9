#include "bind/base/rng.h"

#include <math.h>
#include <string.h>

static const vg_type rng_type;

vg_rng *vg_check_rng(lua_State *L, int index) {
  return vg_check(L, index, "rng", &rng_type);
}

static vg_rng *check_self(lua_State *L) {
  vg_rng *rng = vg_test(L, 1, &rng_type);
  return rng ? rng : vg_check(L, 1, "rng (call its methods with a colon)", &rng_type);
}

static int push_rng(lua_State *L, vg_rng rng) {
  *(vg_rng *)vg_new(L, &rng_type, sizeof rng) = rng;
  return 1;
}

static lua_Integer check_any_integer(lua_State *L, int index, const char *name) {
  return vg_check_integer(L, index, name, LUA_MININTEGER, LUA_MAXINTEGER);
}

static int rng_new(lua_State *L) {
  return push_rng(L, vg_rng_seeded(check_any_integer(L, 1, "seed")));
}

static int rng_is(lua_State *L) {
  lua_pushboolean(L, vg_test(L, 1, &rng_type) != NULL);
  return 1;
}

static int rng_uniform(lua_State *L) {
  vg_rng *rng = check_self(L);
  double a = 0, b = 1;
  if (!lua_isnoneornil(L, 2) || !lua_isnoneornil(L, 3)) {
    a = vg_check_finite(L, 2, "a");
    b = vg_check_number(L, 3, "b", a, INFINITY);
  }
  double u = vg_rng_uniform(rng);
  lua_pushnumber(L, isfinite(b - a) ? a + (b - a) * u : a * (1 - u) + b * u);
  return 1;
}

static int rng_normal(lua_State *L) {
  vg_rng *rng = check_self(L);
  double mean = lua_isnoneornil(L, 2) ? 0 : vg_check_finite(L, 2, "mean");
  double sd = lua_isnoneornil(L, 3) ? 1 : vg_check_number(L, 3, "sd", 0, INFINITY);
  lua_pushnumber(L, mean + sd * vg_rng_normal(rng));
  return 1;
}

static int rng_integer(lua_State *L) {
  vg_rng *rng = check_self(L);
  lua_Integer a = check_any_integer(L, 2, "a"), b = vg_check_integer(L, 3, "b", a, LUA_MAXINTEGER);
  uint64_t count = (uint64_t)b - (uint64_t)a + 1; /* 0 when the range is every integer */
  uint64_t offset = count ? vg_rng_below(rng, count) : vg_rng_next(rng);
  uint64_t drawn = (uint64_t)a + offset;
  lua_pushinteger(L, (lua_Integer)drawn);
  return 1;
}

static int rng_chance(lua_State *L) {
  vg_rng *rng = check_self(L);
  double probability = vg_check_number(L, 2, "probability", 0, 1);
  lua_pushboolean(L, vg_rng_uniform(rng) < probability);
  return 1;
}

static int rng_pick(lua_State *L) {
  vg_rng *rng = check_self(L);
  int count = vg_check_array(L, 2, "items", INT_MAX);
  if (count == 0) vg_fail(L, "items: expected at least one item, got none");
  lua_rawgeti(L, 2, 1 + (lua_Integer)vg_rng_below(rng, count));
  return 1;
}

static int rng_shuffle(lua_State *L) {
  vg_rng *rng = check_self(L);
  for (int i = vg_check_array(L, 2, "items", INT_MAX); i > 1; i--) {
    lua_Integer j = 1 + (lua_Integer)vg_rng_below(rng, i);
    lua_rawgeti(L, 2, i);
    lua_rawgeti(L, 2, j);
    lua_rawseti(L, 2, i);
    lua_rawseti(L, 2, j);
  }
  lua_settop(L, 2);
  return 1;
}

static vg_rng split_by_text(vg_rng rng, const char *text, size_t size) {
  rng = vg_rng_split(&rng, ~(uint64_t)size);
  for (size_t i = 0; i < size; i++)
    rng = vg_rng_split(&rng, (unsigned char)text[i]);
  return rng;
}

static int rng_split(lua_State *L) {
  vg_rng *parent = check_self(L), child = *parent;
  if (lua_gettop(L) == 1) return push_rng(L, vg_rng_seeded(vg_rng_next(parent)));
  for (int i = 2; i <= lua_gettop(L); i++) {
    if (lua_type(L, i) == LUA_TSTRING)
      child = split_by_text(child, lua_tostring(L, i), lua_rawlen(L, i));
    else
      child = vg_rng_split(&child, check_any_integer(L, i, "key"));
  }
  return push_rng(L, child);
}

static int rng_copy(lua_State *L) {
  return push_rng(L, *check_self(L));
}

static int rng_tostring(lua_State *L) {
  lua_pushfstring(L, "random stream %d", (int)(check_self(L)->state[0] >> 40));
  return 1;
}

static int rng_pack(lua_State *L) {
  return vg_pack_bytes(L, &rng_type);
}

static int rng_unpack(lua_State *L) {
  size_t size;
  const char *bytes = vg_check_string(L, 1, "bytes", &size);
  vg_rng rng = {{0}};
  if (size == sizeof rng) memcpy(&rng, bytes, size);
  /* A state of all zeros would give zeros for ever. */
  if (!(rng.state[0] | rng.state[1] | rng.state[2] | rng.state[3]))
    vg_check_status(L, VG_INVALID, "stored random stream");
  return push_rng(L, rng);
}

static const luaL_Reg methods[] = {
    {"uniform", rng_uniform}, {"normal", rng_normal}, {"integer", rng_integer},
    {"chance", rng_chance},   {"pick", rng_pick},     {"shuffle", rng_shuffle},
    {"split", rng_split},     {"copy", rng_copy},     {NULL, NULL},
};

static const luaL_Reg metamethods[] = {
    {"__tostring", rng_tostring}, {"__pack", rng_pack}, {"__unpack", rng_unpack}, {NULL, NULL}};

static const vg_type rng_type = {
    .name = "vagary.rng", .methods = methods, .metamethods = metamethods, .editable = true};

VG_MODULE(rng) {
  static const luaL_Reg functions[] = {{"new", rng_new}, {"is", rng_is}, {NULL, NULL}};
  return vg_open(L, functions, &rng_type);
}
