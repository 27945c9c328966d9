/* A checked table of distances, on which k-medoids is tried. Private to vagary.cluster. */
#include "core/neighbours/medoids.h"
#include "bind/base/rng.h"
#include "bind/base/vector.h"

enum { MAX_POINTS = 10000 };

typedef struct {
  int64_t count;
  double distances[];
} table;

static const vg_type table_type = {.name = "vagary.distance_table"};

/* Copies the row on top of the stack, and pops it. */
static void read_row(lua_State *L, table *self, int i) {
  const char *name = lua_pushfstring(L, "distances[%d]", i + 1);
  const vg_vector *row = vg_check_vector(L, lua_absindex(L, -2), name);
  if (row->length != self->count)
    vg_fail(L, "%s: expected %d distances, got %d", name, (int)self->count, row->length);
  for (int j = 0; j < row->length; j++) {
    double distance = vg_vector_get(row, j);
    if (distance < 0 || distance > 1e300)
      vg_fail(L, "%s[%d]: expected a distance from 0 to 1e300, got %f", name, j + 1, distance);
    self->distances[i * self->count + j] = i == j ? 0 : distance;
  }
  lua_pop(L, 2);
}

static int table_new(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  int count = vg_check_array(L, 1, "distances", MAX_POINTS);
  table *self = vg_new(L, &table_type, sizeof(table) + sizeof(double) * count * count);
  self->count = count;
  for (int i = 0; i < count; i++) {
    vg_check_interrupt(L, &interrupt);
    lua_rawgeti(L, 1, i + 1);
    read_row(L, self, i);
  }
  return 1;
}

static void push_places(lua_State *L, const int *places, int count) {
  lua_createtable(L, count, 0);
  for (int i = 0; i < count; i++) {
    lua_pushinteger(L, places[i] + 1);
    lua_rawseti(L, -2, i + 1);
  }
}

/* try(table, k, rng, best): the cost, medoids and clusters of one try if it costs less than
 * `best`, which may be nil. */
static int table_try(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  const table *self = vg_check(L, 1, "table", &table_type);
  int count = (int)self->count, k = (int)vg_check_integer(L, 2, "k", 1, count);
  vg_rng *rng = vg_check_rng(L, 3);
  bool first = lua_isnoneornil(L, 4);
  double best = first ? 0 : vg_check_finite(L, 4, "best");
  int *room = lua_newuserdatauv(L, sizeof(int) * 2 * (count + k), 0);
  int *scratch = room + k + count;
  vg_medoids task = {count,    k,       self->distances, room,
                     room + k, scratch, scratch + count, interrupt};
  double cost = vg_medoids_try(&task, rng);
  vg_check_interrupt(L, &interrupt);
  if (!first && cost >= best) return 0;
  lua_pushnumber(L, cost);
  push_places(L, task.medoids, k);
  push_places(L, task.clusters, count);
  return 3;
}

VG_MODULE(medoids) {
  static const luaL_Reg functions[] = {{"new", table_new}, {"try", table_try}, {NULL, NULL}};
  return vg_open(L, functions, &table_type);
}
