/* Solving Sokoban, and comparing solutions. */
#include "bind/domains/tiles/map.h"
#include "core/domains/tiles/matching.h"
#include "core/domains/tiles/sokoban.h"

/* sokoban(tiles, height, holds, limit): the moves or false, the least estimate, and whether it is
 * sure. */
static int puzzles_sokoban(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  vg_map map = vg_check_map(L);
  const uint8_t *holds = vg_check_code_table(L, 3, "holds", 2 * VG_SOKOBAN_TARGET);
  int limit = (int)vg_check_integer(L, 4, "limit", 1, VG_SOKOBAN_MAX_LIMIT);
  if (map.width > VG_SOKOBAN_MAX_SIDE || map.height > VG_SOKOBAN_MAX_SIDE)
    vg_fail(L, "sokoban: expected a map of at most %d tiles a side", VG_SOKOBAN_MAX_SIDE);
  char *moves = lua_newuserdatauv(L, limit, 0);
  vg_solution solution;
  vg_status status = vg_sokoban_solve(&map, holds, limit, moves, &solution, &interrupt);
  vg_check_interrupt(L, &interrupt);
  if (status == VG_INVALID) return 0;
  vg_check_status(L, status, "sokoban");
  if (solution.length >= 0)
    lua_pushlstring(L, moves, solution.length);
  else
    lua_pushboolean(L, false);
  lua_pushinteger(L, solution.remaining);
  lua_pushboolean(L, solution.is_sure);
  return 3;
}

static const uint8_t *check_text(lua_State *L, int index, const char *name, int *length) {
  size_t size;
  const char *text = vg_check_string(L, index, name, &size);
  if (size > VG_MATCHING_MAX_LENGTH)
    vg_fail(L, "%s: expected a text of at most %d bytes", name, VG_MATCHING_MAX_LENGTH);
  *length = (int)size;
  return (const uint8_t *)text;
}

/* likeness(a, b): twice the bytes that match, over the bytes of both. */
static int puzzles_likeness(lua_State *L) {
  int a_length, b_length;
  const uint8_t *a = check_text(L, 1, "a", &a_length), *b = check_text(L, 2, "b", &b_length);
  if (a_length + b_length == 0) return vg_return_number(L, 1);
  return vg_return_number(L, 2.0 * vg_matching_bytes(a, a_length, b, b_length) /
                                 (a_length + b_length));
}

VG_MODULE(puzzles) {
  static const luaL_Reg functions[] = {
      {"sokoban", puzzles_sokoban}, {"likeness", puzzles_likeness}, {NULL, NULL}};
  return vg_open(L, functions, NULL);
}
