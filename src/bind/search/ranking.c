/* The per-individual work of selection. Individuals are tables with a `score`. */
#include "core/search/ranking.h"
#include "bind/base/rng.h"

#include <math.h>

enum { MOST = 1 << 26 };

/* The number under the key at index 2 in item i, from 0, of the array at index 1. */
static double field_of(lua_State *L, int i) {
  double value = NAN;
  if (lua_rawgeti(L, 1, i + 1) == LUA_TTABLE) {
    lua_pushvalue(L, 2);
    if (lua_rawget(L, -2) == LUA_TNUMBER) value = lua_tonumber(L, -1);
    lua_pop(L, 1);
  }
  if (isnan(value)) vg_fail(L, "individuals[%d]: has no number to rank it by", i + 1);
  lua_pop(L, 1);
  return value;
}

/* (individuals, key) gives a new array of them, greatest first, keeping the order of equals. */
static int ranking_sort(lua_State *L) {
  lua_settop(L, 2);
  int count = vg_check_array(L, 1, "individuals", MOST);
  vg_ranked *items = lua_newuserdatauv(L, 2 * sizeof(vg_ranked) * count, 0);
  for (int i = 0; i < count; i++)
    items[i] = (vg_ranked){field_of(L, i), i};
  items = vg_rank(items, items + count, count);
  lua_createtable(L, count, 0);
  for (int i = 0; i < count; i++) {
    lua_rawgeti(L, 1, items[i].index + 1);
    lua_rawseti(L, -2, i + 1);
  }
  return 1;
}

/* (numbers) gives their places, greatest first, keeping the order of equals. */
static int ranking_order(lua_State *L) {
  int count = vg_check_array(L, 1, "numbers", MOST);
  vg_ranked *items = lua_newuserdatauv(L, 2 * sizeof(vg_ranked) * count, 0);
  for (int i = 0; i < count; i++) {
    double value = lua_rawgeti(L, 1, i + 1) == LUA_TNUMBER ? lua_tonumber(L, -1) : NAN;
    if (isnan(value)) vg_expected(L, -1, "numbers", "only numbers");
    items[i] = (vg_ranked){value, i};
    lua_pop(L, 1);
  }
  items = vg_rank(items, items + count, count);
  lua_createtable(L, count, 0);
  for (int i = 0; i < count; i++) {
    lua_pushinteger(L, items[i].index + 1);
    lua_rawseti(L, -2, i + 1);
  }
  return 1;
}

/* (individuals, key, count, rng[, above_least]) gives so many of them, drawn in proportion to that
 * field, or to how far it lies above the least. */
static int ranking_roulette(lua_State *L) {
  int count = vg_check_array(L, 1, "individuals", MOST);
  int draws = (int)vg_check_integer(L, 3, "count", 0, count ? MOST : 0);
  vg_rng *rng = vg_check_rng(L, 4);
  bool above_least = lua_toboolean(L, 5);
  double *wheel = lua_newuserdatauv(L, sizeof(double) * count, 0);
  for (int i = 0; i < count; i++)
    wheel[i] = field_of(L, i);
  vg_build_wheel(wheel, count, above_least);
  lua_createtable(L, draws, 0);
  for (int i = 0; i < draws; i++) {
    lua_rawgeti(L, 1, vg_spin_wheel(wheel, count, rng) + 1);
    lua_rawseti(L, -2, i + 1);
  }
  return 1;
}

/* (items, count, rng) gives so many of them, each drawn with the same chance. */
static int ranking_uniform(lua_State *L) {
  int count = vg_check_array(L, 1, "individuals", MOST);
  int draws = (int)vg_check_integer(L, 2, "count", 0, count ? MOST : 0);
  vg_rng *rng = vg_check_rng(L, 3);
  lua_createtable(L, draws, 0);
  for (int i = 1; i <= draws; i++) {
    lua_rawgeti(L, 1, (lua_Integer)vg_rng_below(rng, count) + 1);
    lua_rawseti(L, -2, i);
  }
  return 1;
}

/* (count) gives an empty table with room for so many items. */
static int ranking_array(lua_State *L) {
  lua_Integer count = lua_tointeger(L, 1);
  lua_createtable(L, count > 0 && count <= MOST ? (int)count : 0, 0);
  return 1;
}

VG_MODULE(ranking) {
  static const luaL_Reg functions[] = {{"array", ranking_array},     {"sort", ranking_sort},
                                       {"order", ranking_order},     {"roulette", ranking_roulette},
                                       {"uniform", ranking_uniform}, {NULL, NULL}};
  return vg_open(L, functions, NULL);
}
