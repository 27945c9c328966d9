/* The work of NSGA-II: ranking points by several objectives, and breeding bounded numbers. */
#include "core/search/pareto.h"
#include "bind/base/rng.h"
#include "bind/base/vector.h"
#include "bind/genes/genes.h"
#include "core/genes/simulated_binary.h"

#include <math.h>
#include <string.h>

enum { MOST_OBJECTIVES = 64 };

/* (columns) gives a score for each point. There is an array of numbers for each objective. */
static int pareto_scores(lua_State *L) {
  int objectives = vg_check_array(L, 1, "objectives", MOST_OBJECTIVES);
  if (objectives == 0) vg_fail(L, "objectives: expected at least one");
  lua_settop(L, 1);
  lua_rawgeti(L, 1, 1);
  int count = vg_check_array(L, 2, "an objective", VG_MAX_ROWS);
  double *scores = lua_newuserdatauv(L, (objectives + 1) * sizeof(double) * count, 0);
  double *columns = scores + count, *next = columns;
  for (int objective = 1; objective <= objectives; objective++) {
    lua_rawgeti(L, 1, objective);
    vg_check_array(L, 4, "an objective", count);
    for (int i = 1; i <= count; i++, next++) {
      *next = lua_rawgeti(L, 4, i) == LUA_TNUMBER ? lua_tonumber(L, -1) : NAN;
      if (isnan(*next)) vg_expected(L, -1, "an objective", "only numbers");
      lua_pop(L, 1);
    }
    lua_pop(L, 1);
  }
  vg_check_status(L, vg_pareto_scores(columns, count, objectives, scores), "objectives");
  lua_createtable(L, count, 0);
  for (int i = 0; i < count; i++) {
    lua_pushnumber(L, scores[i]);
    lua_rawseti(L, -2, i + 1);
  }
  return 1;
}

/* (space) gives whether it is one of bounds alone, as NSGA-II's operators need. */
static int pareto_can_breed(lua_State *L) {
  vg_number_space space = vg_check_space(L, 1);
  lua_pushboolean(L, space.is_bounded && !space.has_step);
  return 1;
}

/* (space, genome, mate, mutates, rng) gives a child by those operators. The mate may be nil. */
static int pareto_child(lua_State *L) {
  vg_number_space space = vg_check_space(L, 1);
  const double *parent = vg_check_genome(L, 2, "genome", &space);
  const double *mate = lua_isnoneornil(L, 3) ? NULL : vg_check_genome(L, 3, "mate", &space);
  vg_rng *rng = vg_check_rng(L, 5);
  double *child = memcpy(vg_push_reals(L, space.length), parent, space.length * sizeof *parent);
  if (mate) vg_cross_simulated_binary(&space, mate, rng, child);
  if (lua_toboolean(L, 4)) vg_mutate_polynomial(&space, rng, child);
  return 1;
}

VG_MODULE(pareto) {
  static const luaL_Reg functions[] = {{"scores", pareto_scores},
                                       {"can_breed", pareto_can_breed},
                                       {"child", pareto_child},
                                       {NULL, NULL}};
  return vg_open(L, functions, NULL);
}
