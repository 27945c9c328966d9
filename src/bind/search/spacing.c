/* Chooses points that lie apart. Each function takes a space, which is a table:
 *
 *   points     arrays of numbers, or whatever a distance function takes
 *   distance   the name of one, or a function of two points
 *   name       what an error calls the result of that function
 *   clearance  optional: each point's distance from the nearest thing to keep away from
 *   groups     optional, for `spread`: each point's group, as a place in `least`
 *   least      with them: the quota of each group
 *
 * A choice is an array of places in `points`. */
#include "core/search/spacing.h"
#include "bind/base/vector.h"
#include "core/search/spread_set.h"

#include <math.h>
#include <string.h>

/* Where open_space leaves the fields of the space on the stack, above the arguments. */
enum { ARGUMENTS = 5, POINTS, DISTANCE, NAME, CLEARANCE };

typedef struct {
  vg_space space;
  vg_point_set set;
  vg_metric metric;
} held_space;

static double ask_lua(void *context, int from, int to) {
  lua_State *L = context;
  lua_pushvalue(L, DISTANCE);
  lua_rawgeti(L, POINTS, from + 1);
  lua_rawgeti(L, POINTS, to + 1);
  lua_call(L, 2, 1);
  double distance = lua_type(L, -1) == LUA_TNUMBER ? lua_tonumber(L, -1) : NAN;
  if (!(distance >= 0 && distance < INFINITY)) {
    const char *name = lua_type(L, NAME) == LUA_TSTRING ? lua_tostring(L, NAME) : "a distance";
    vg_expected(L, lua_gettop(L), name, "a finite number of at least 0");
  }
  lua_pop(L, 1);
  return distance;
}

/* The array at `index`, which has a number for each point, or NULL if it is nil. */
static const double *check_per_point(lua_State *L, int index, const char *name, int count) {
  if (lua_isnil(L, index)) return NULL;
  const vg_vector *numbers = vg_check_vector(L, index, name);
  if (numbers->length != count || numbers->planes)
    vg_fail(L, "%s: expected an array of %d numbers", name, count);
  return vg_vector_reals(numbers);
}

/* Reads the space that is the first argument. It takes no memory that must be given back. */
static void check_space(lua_State *L, held_space *held) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  static const char *const fields[] = {"points", "distance", "name", "clearance"};
  static const char *const metrics[] = {"euclidean", "manhattan", "hamming", "cosine", NULL};
  lua_settop(L, ARGUMENTS);
  if (!lua_istable(L, 1)) vg_expected(L, 1, "space", "a table");
  for (int i = 0; i < 4; i++)
    lua_getfield(L, 1, fields[i]);
  *held = (held_space){0};
  if (lua_isfunction(L, DISTANCE))
    held->space = (vg_space){.ask = ask_lua, .context = L};
  else
    held->metric = vg_check_choice(L, DISTANCE, "distance", metrics);
  if (!held->space.ask) held->space.interrupt = interrupt; /* A call into Lua hears by itself. */
  held->space.count = vg_check_array(L, POINTS, "points", VG_MAX_ROWS);
  held->space.clearance = check_per_point(L, CLEARANCE, "clearance", held->space.count);
}

/* Makes the space ready for the core. Under a named distance, nothing that can raise an error or
 * run the collector may come between this and close_space. The points are read only now, since a
 * finaliser could drop one at any allocation before. */
static void open_space(lua_State *L, held_space *held) {
  if (held->space.ask) return;
  vg_rows rows = vg_check_rows(L, POINTS, "points", -1);
  if (rows.count != held->space.count) vg_fail(L, "points: changed during the call");
  vg_status status =
      vg_point_set_open(&held->set, rows.rows, rows.count, held->metric, rows.any_packed);
  if (status != VG_OK) vg_point_set_close(&held->set);
  vg_check_status(L, status, "distances");
  held->space.set = &held->set;
}

static void close_space(lua_State *L, held_space *held) {
  if (held->space.set) vg_point_set_close(&held->set);
  vg_check_interrupt(L, &held->space.interrupt);
}

static void *push_scratch(lua_State *L, size_t bytes) {
  return lua_newuserdatauv(L, bytes, 0);
}

/* Copies the first `count` places of the choice at `index`, into room for `room`. */
static int *check_choice(lua_State *L, int index, int count, int room, int points) {
  int *chosen = push_scratch(L, sizeof(int) * room);
  for (int i = 0; i < count; i++) {
    lua_rawgeti(L, index, i + 1);
    chosen[i] = (int)vg_check_integer(L, lua_gettop(L), "a place", 1, points) - 1;
    lua_pop(L, 1);
  }
  return chosen;
}

static void push_choice(lua_State *L, const int *chosen, int count) {
  lua_createtable(L, count, 0);
  for (int i = 0; i < count; i++) {
    lua_pushinteger(L, chosen[i] + 1);
    lua_rawseti(L, -2, i + 1);
  }
}

/* The `size` argument. No choice can be larger than the space. */
static int check_size(lua_State *L, int most, int points) {
  int size = (int)vg_check_integer(L, 3, "size", 1, most);
  return points < size ? points : size;
}

/* (space, chosen, size) gives a farthest-point choice that starts with `chosen`, and its gaps. */
static int spacing_farthest(lua_State *L) {
  held_space held;
  check_space(L, &held);
  int points = held.space.count, size = check_size(L, VG_MAX_ROWS, points);
  int count = vg_check_array(L, 2, "chosen", size);
  int *chosen = check_choice(L, 2, count, size, points);
  double *gaps = push_scratch(L, sizeof(double) * (size + 2 * (size_t)points));
  open_space(L, &held);
  count = vg_choose_farthest(&held.space, chosen, count, size, gaps, gaps + size);
  close_space(L, &held);
  push_choice(L, chosen, count);
  vg_push_numbers(L, gaps, count);
  return 2;
}

/* (space, chosen, size, radius[, merits]) gives the choice after vg_choose_apart. */
static int spacing_apart(lua_State *L) {
  held_space held;
  check_space(L, &held);
  vg_apart choice = {.size = check_size(L, VG_MAX_ROWS, held.space.count)};
  choice.radius = vg_check_number(L, 4, "radius", 0, INFINITY);
  choice.merits = check_per_point(L, 5, "merits", held.space.count);
  choice.held = vg_check_array(L, 2, "chosen", choice.size);
  choice.chosen = check_choice(L, 2, choice.held, choice.size, held.space.count);
  open_space(L, &held);
  vg_choose_apart(&held.space, &choice);
  close_space(L, &held);
  push_choice(L, choice.chosen, choice.held);
  return 1;
}

/* The distances between some points, as a square. They may be infinite, so this is no vector. */
typedef struct {
  int64_t count;
  double distances[];
} square;

static const vg_type square_type = {.name = "vagary.distance_square"};

/* Gives a spread set the quota of the space that is the first argument, if that has one. */
static void check_quota(lua_State *L, vg_spread_set *set, int points) {
  if (lua_getfield(L, 1, "groups") == LUA_TNIL) return;
  lua_getfield(L, 1, "least");
  int least = lua_gettop(L), count = vg_check_array(L, least, "least", VG_MAX_ROWS);
  if (vg_check_array(L, least - 1, "groups", VG_MAX_ROWS) != points)
    vg_fail(L, "groups: expected one for each of %d points", points);
  set->groups = check_choice(L, least - 1, points, points, count);
  set->spare = push_scratch(L, sizeof(int) * count);
  for (int group = 0; group < count; group++) {
    lua_rawgeti(L, least, group + 1);
    set->spare[group] = -(int)vg_check_integer(L, lua_gettop(L), "least", 0, 1 << 30);
    lua_pop(L, 1);
  }
}

/* (space, chosen, size[, square[, hard]]) offers every other point to a spread set that starts as
 * `chosen`, whose distances are in the square if there is one. It gives the members in
 * farthest-point order, their gaps, their square, and what each gained the set if it is new. */
static int spacing_spread(lua_State *L) {
  held_space held;
  check_space(L, &held);
  int points = held.space.count, size = check_size(L, VG_SPREAD_MAX_SIZE, points);
  int count = vg_check_array(L, 2, "chosen", VG_SPREAD_MAX_SIZE);
  const square *known = lua_isnil(L, 4) ? NULL : vg_check(L, 4, "square", &square_type);
  if (known && known->count != count) vg_fail(L, "square: expected one of %d points", count);
  int room = count > size ? count : size;
  int *chosen = check_choice(L, 2, count, room, points);
  double *gaps = push_scratch(L, sizeof(double) * size);
  double *gains = memset(push_scratch(L, sizeof(double) * points), 0, sizeof(double) * points);
  void *memory = push_scratch(L, vg_spread_set_bytes(room));
  square *measured = vg_new(L, &square_type, sizeof(square) + sizeof(double) * size * size);
  int square_index = lua_gettop(L);

  vg_crowding power = lua_toboolean(L, 5) ? VG_HARD_CROWDING : VG_SOFT_CROWDING;
  vg_spread_set set = vg_spread_set_in(memory, room, &held.space, power);
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  check_quota(L, &set, points);
  open_space(L, &held);
  vg_spread_set_hold(&set, chosen, count, known ? known->distances : NULL);
  vg_spread_set_shrink(&set, size);
  vg_spread_set_offer_all(&set, size, gains);
  vg_spread_set_read(&set, chosen, gaps, measured->distances);
  close_space(L, &held);

  measured->count = set.held;
  push_choice(L, chosen, set.held);
  vg_push_numbers(L, gaps, set.held);
  lua_pushvalue(L, square_index);
  for (int i = 0; i < set.held; i++)
    gaps[i] = gains[chosen[i]];
  vg_push_numbers(L, gaps, set.held);
  return 4;
}

/* (square, radius) gives the places in the square of many points that are all that far apart. */
static int spacing_unclashing(lua_State *L) {
  const square *known = vg_check(L, 1, "square", &square_type);
  double radius = vg_check_number(L, 2, "radius", 0, INFINITY);
  int count = (int)known->count;
  int *chosen = push_scratch(L, sizeof(int) * 2 * count);
  count = vg_choose_unclashing(known->distances, count, radius, chosen, chosen + count);
  push_choice(L, chosen, count);
  return 1;
}

VG_MODULE(spacing) {
  static const luaL_Reg functions[] = {
      {"farthest", spacing_farthest},
      {"apart", spacing_apart},
      {"spread", spacing_spread},
      {"unclashing", spacing_unclashing},
      {NULL, NULL},
  };
  return vg_open(L, functions, &square_type);
}
