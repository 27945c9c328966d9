/* The per-number work of genes: breeding arrays of reals, and making vectors of features.
 *
 * The first two arguments of the functions that breed are the space. They are the arrays `low` and
 * `high`, or the array `start` and the number `step`. */
#include "bind/base/rng.h"
#include "bind/base/vector.h"
#include "core/genes/numbers.h"

#include <math.h>

static const vg_vector *check_numbers(lua_State *L, int index, const char *name, int length) {
  const vg_vector *vector = vg_check_vector(L, index, name);
  if (vector->length != length)
    vg_fail(L, "%s: expected %d numbers, got %d", name, length, vector->length);
  return vector;
}

static vg_number_space check_bounds(lua_State *L) {
  const vg_vector *low = vg_check_vector(L, 1, "low");
  const vg_vector *high = check_numbers(L, 2, "high", low->length);
  return (vg_number_space){.length = low->length, .low = low, .high = high};
}

static vg_number_space check_space(lua_State *L) {
  if (lua_type(L, 2) != LUA_TNUMBER) return check_bounds(L);
  const vg_vector *start = vg_check_vector(L, 1, "start");
  double step = vg_check_finite(L, 2, "step");
  return (vg_number_space){.length = start->length, .start = start, .step = step};
}

static double *push_reals(lua_State *L, int length) {
  return vg_vector_reals(vg_push_vector(L, length, 0));
}

/* (space, rng) gives a new genome. */
static int genes_random(lua_State *L) {
  vg_number_space space = check_space(L);
  vg_rng *rng = vg_check_rng(L, 3);
  vg_numbers_random(&space, rng, push_reals(L, space.length));
  return 1;
}

/* (space, genome, rng) gives a changed copy. */
static int genes_mutate(lua_State *L) {
  vg_number_space space = check_space(L);
  const vg_vector *parent = check_numbers(L, 3, "genome", space.length);
  vg_rng *rng = vg_check_rng(L, 4);
  vg_numbers_mutate(&space, parent, rng, push_reals(L, space.length));
  return 1;
}

/* (space, a, b, rng) gives their child. */
static int genes_crossover(lua_State *L) {
  vg_number_space space = check_space(L);
  const vg_vector *a = check_numbers(L, 3, "a", space.length);
  const vg_vector *b = check_numbers(L, 4, "b", space.length);
  vg_rng *rng = vg_check_rng(L, 5);
  vg_numbers_cross(&space, a, b, rng, push_reals(L, space.length));
  return 1;
}

/* (low, high, genome) gives each number as a fraction of its range, or nil if one is outside it. */
static int genes_fractions(lua_State *L) {
  vg_number_space space = check_bounds(L);
  const vg_vector *genome = check_numbers(L, 3, "genome", space.length);
  if (!vg_numbers_fractions(&space, genome, push_reals(L, space.length))) lua_pushnil(L);
  return 1;
}

static void add_feature(lua_State *L, double *feature, double amount) {
  *feature += amount;
  if (!isfinite(*feature)) vg_fail(L, "features: a number is too large to be scaled");
}

/* Adds the term whose three parts are at indices 4, 5 and 6 to the features. */
static void add_term(lua_State *L, double *features, int width) {
  lua_Integer offset = lua_tointeger(L, 4);
  double scale = lua_tonumber(L, 5);
  const vg_vector *vector = lua_type(L, 6) == LUA_TNUMBER ? NULL : vg_check_vector(L, 6, "terms");
  int length = vector ? vector->length : 1;
  if (offset < 0 || offset > width - length) vg_fail(L, "terms: one lies outside the features");
  if (!vector) add_feature(L, &features[offset], scale * lua_tonumber(L, 6));
  for (int i = 0; vector && i < length; i++)
    add_feature(L, &features[offset + i], scale * vg_vector_get(vector, i));
}

/* (terms, used, width) gives a vector of `width` numbers, which is the sum of some terms. Each term
 * is three items in a row among the first `used` of `terms`: an offset from 0, a scale, and a
 * number or a vector. Features that no term touches are 0, and so cost no work in Lua. */
static int genes_features(lua_State *L) {
  int size = vg_check_array(L, 1, "terms", INT_MAX);
  int used = (int)vg_check_integer(L, 2, "used", 0, size);
  int width = (int)vg_check_integer(L, 3, "width", 0, VG_VECTOR_MAX_LENGTH);
  lua_settop(L, 2);
  double *features = push_reals(L, width);
  for (int term = 0; term < used / 3; term++) {
    for (int part = 1; part <= 3; part++)
      lua_rawgeti(L, 1, 3 * term + part);
    add_term(L, features, width);
    lua_settop(L, 3);
  }
  return 1;
}

VG_MODULE(genes) {
  static const luaL_Reg functions[] = {
      {"random", genes_random},       {"mutate", genes_mutate},     {"crossover", genes_crossover},
      {"fractions", genes_fractions}, {"features", genes_features}, {NULL, NULL},
  };
  return vg_open(L, functions, NULL);
}
