/* The per-number work of genes: breeding arrays of reals, and making vectors of features. */
#include "bind/genes/genes.h"
#include "bind/base/rng.h"
#include "bind/base/vector.h"

#include <float.h>
#include <math.h>

static const vg_type space_type = {.name = "vagary.number_space"};

typedef struct {
  int length;
  bool is_bounded, has_step, is_gaussian;
  double arrays[]; /* low, high, start and range */
} vg_held_space;

vg_number_space vg_check_space(lua_State *L, int index) {
  const vg_held_space *held = vg_check(L, index, "space", &space_type);
  const double *first = held->arrays;
  size_t n = held->length;
  return (vg_number_space){held->length, held->is_bounded, held->has_step, held->is_gaussian,
                           first,        first + n,        first + 2 * n,  first + 3 * n};
}

const double *vg_check_genome(lua_State *L, int index, const char *name,
                              const vg_number_space *space) {
  const vg_vector *vector = vg_check_reals(L, index, name);
  if (vector->length != space->length)
    vg_fail(L, "%s: expected %d numbers, got %d", name, space->length, vector->length);
  return vg_vector_reals(vector);
}

/* space(length, low, high, start, step, is_gaussian). Either pair may be nil, but not both. */
static int genes_space(lua_State *L) {
  vg_number_space shape = {.length =
                               (int)vg_check_integer(L, 1, "length", 1, VG_VECTOR_MAX_LENGTH)};
  bool has_step = !lua_isnoneornil(L, 4), is_bounded = !has_step || !lua_isnil(L, 2);
  const double *low = is_bounded ? vg_check_genome(L, 2, "low", &shape) : NULL;
  const double *high = is_bounded ? vg_check_genome(L, 3, "high", &shape) : NULL;
  const double *start = has_step ? vg_check_genome(L, 4, "start", &shape) : NULL;
  double step = has_step ? vg_check_number(L, 5, "step", 1e-100, 1e100) : 0;
  size_t n = shape.length;
  bool is_gaussian = lua_toboolean(L, 6);
  vg_held_space *held = vg_new(L, &space_type, sizeof *held + 4 * n * sizeof(double));
  *held = (vg_held_space){shape.length, is_bounded, has_step, is_gaussian};
  for (size_t i = 0; i < n; i++) {
    double least = low ? low[i] : -DBL_MAX, most = high ? high[i] : DBL_MAX;
    if (least > most) vg_fail(L, "low: expected it to be no more than high");
    held->arrays[i] = least;
    held->arrays[n + i] = most;
    held->arrays[2 * n + i] = start ? start[i] : 0;
    held->arrays[3 * n + i] = has_step && least < most ? 4 * step : most - least;
  }
  return 1;
}

/* (space, numbers, name) gives them as a vector, if they are as many as the space has. */
static int genes_genome(lua_State *L) {
  vg_number_space space = vg_check_space(L, 1);
  vg_check_genome(L, 2, vg_check_string(L, 3, "name", NULL), &space);
  lua_settop(L, 2);
  return 1;
}

/* (space, rng) gives a new genome. */
static int genes_random(lua_State *L) {
  vg_number_space space = vg_check_space(L, 1);
  vg_rng *rng = vg_check_rng(L, 2);
  vg_numbers_random(&space, rng, vg_push_reals(L, space.length));
  return 1;
}

/* (space, genome, rng) gives a changed copy. */
static int genes_mutate(lua_State *L) {
  vg_number_space space = vg_check_space(L, 1);
  const double *parent = vg_check_genome(L, 2, "genome", &space);
  vg_rng *rng = vg_check_rng(L, 3);
  vg_numbers_mutate(&space, parent, rng, vg_push_reals(L, space.length));
  return 1;
}

/* (space, a, b, rng) gives their child. */
static int genes_crossover(lua_State *L) {
  vg_number_space space = vg_check_space(L, 1);
  const double *a = vg_check_genome(L, 2, "a", &space), *b = vg_check_genome(L, 3, "b", &space);
  vg_rng *rng = vg_check_rng(L, 4);
  vg_numbers_cross(&space, a, b, rng, vg_push_reals(L, space.length));
  return 1;
}

/* Pushes item `place` of the second argument, and returns its numbers. */
static const double *push_parent(lua_State *L, int place, const vg_number_space *space) {
  lua_rawgeti(L, 2, place);
  return vg_check_genome(L, -1, "genome", space);
}

/* (space, parents, count, crossover, mutation, rng) gives `count` children, as a search would make
 * them one by one. Child i comes of parents[i] and, by the chance `crossover`, parents[count + i].
 * It also gives the set of the places of those that were crossed. */
static int genes_breed(lua_State *L) {
  vg_number_space space = vg_check_space(L, 1);
  int count = (int)vg_check_integer(L, 3, "count", 0, vg_check_array(L, 2, "parents", VG_MAX_ROWS));
  double crossover = vg_check_number(L, 4, "crossover", 0, 1);
  double mutation = vg_check_number(L, 5, "mutation", 0, 1);
  vg_rng *rng = vg_check_rng(L, 6);
  lua_settop(L, 6);
  lua_createtable(L, count, 0);
  lua_createtable(L, crossover > 0 ? count : 0, 0);
  for (int i = 1; i <= count; i++) {
    const double *genome = push_parent(L, i, &space);
    bool crosses = crossover == 1 || (crossover > 0 && vg_rng_uniform(rng) < crossover);
    bool mutates = !crosses || vg_rng_uniform(rng) < mutation;
    if (crosses) {
      lua_pushboolean(L, true);
      lua_rawseti(L, 8, i);
      const double *mate = push_parent(L, count + i, &space);
      double *child = vg_push_reals(L, space.length);
      vg_numbers_cross(&space, genome, mate, rng, child);
      genome = child;
    }
    if (mutates) vg_numbers_mutate(&space, genome, rng, vg_push_reals(L, space.length));
    lua_rawseti(L, 7, i);
    lua_settop(L, 8);
  }
  return 2;
}

/* (space, genome) gives each number as a fraction of its bounds, or nil if one is outside them. */
static int genes_fractions(lua_State *L) {
  vg_number_space space = vg_check_space(L, 1);
  const double *genome = vg_check_genome(L, 2, "genome", &space);
  if (!vg_numbers_fractions(&space, genome, vg_push_reals(L, space.length))) lua_pushnil(L);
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
  double *features = vg_vector_reals(vg_push_vector(L, width, 0));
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
      {"space", genes_space},         {"genome", genes_genome},     {"breed", genes_breed},
      {"random", genes_random},       {"mutate", genes_mutate},     {"crossover", genes_crossover},
      {"fractions", genes_fractions}, {"features", genes_features}, {NULL, NULL},
  };
  return vg_open(L, functions, NULL);
}
