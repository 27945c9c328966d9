/* A ship keeps its measures, with its yard and schema as user values. Its pixels are drawn again
 * whenever they are wanted, which takes a few microseconds. */
#include "core/domains/ship/ship.h"

#include "bind/base/vector.h"
#include "bind/domains/ship/schema.h"
#include "bind/domains/ship/shipyard.h"
#include "bind/grid/grid.h"

#include <string.h>

enum { YARD = 1, SCHEMA = 2, FIRST_COUNT = VG_SHIP_METRICS, SCHEMA_FIELD = FIRST_COUNT + 5 };

static const vg_type ship_type;

/* The metrics in the core's order, then the counts, then the schema. */
static const char *const fields[] = {"top",      "middle_x", "middle_y",       "aspect", "outline",
                                     "solidity", "mismatch", "center_of_mass", "width",  "height",
                                     "area",     "weapons",  "thrusters",      "schema", NULL};

static const char *const constraint_names[] = {"bounds",       "connected",     "overlap",
                                               "line_of_fire", "thruster_path", "size",
                                               "weapons",      "thrusters",     NULL};

static const vg_ship *check_ship(lua_State *L) {
  return vg_check(L, 1, "ship", &ship_type);
}

static vg_survey survey_at(lua_State *L, int yard_index, const vg_schema *schema, vg_ship *ship) {
  const vg_shipyard *yard = lua_touserdata(L, yard_index);
  vg_survey survey = vg_survey_start(yard, schema, vg_shipyard_scratch(L, yard_index));
  VG_PICK(vg_ship_measure)(yard, schema, &survey, ship);
  return survey;
}

static const vg_schema *schema_of_self(lua_State *L) {
  lua_getiuservalue(L, 1, SCHEMA);
  const vg_schema *schema = lua_touserdata(L, -1);
  lua_pop(L, 1);
  return schema;
}

/* Surveys the ship at index 1 again. */
static vg_survey survey_self(lua_State *L) {
  lua_getiuservalue(L, 1, YARD);
  vg_survey survey = survey_at(L, -1, schema_of_self(L), &(vg_ship){0});
  lua_pop(L, 1);
  return survey;
}

/* build(yard, schema) */
static int ship_build(lua_State *L) {
  const vg_schema *schema = vg_check_buildable(L, 2, vg_check_shipyard(L, 1));
  survey_at(L, 1, schema, lua_newuserdatauv(L, sizeof(vg_ship), 2));
  for (int i = YARD; i <= SCHEMA; i++) {
    lua_pushvalue(L, i);
    lua_setiuservalue(L, -2, i);
  }
  vg_push_metatable(L, &ship_type);
  lua_setmetatable(L, -2);
  return 1;
}

/* design(ship): the table that its yard was made from. */
static int ship_design(lua_State *L) {
  check_ship(L);
  lua_getiuservalue(L, 1, YARD);
  lua_getiuservalue(L, -1, 1);
  return 1;
}

static int upvalue(lua_State *L, int i) {
  return (int)lua_tointeger(L, lua_upvalueindex(i));
}

static int read_metric(lua_State *L) {
  lua_pushnumber(L, vg_ship_metric(check_ship(L), upvalue(L, 1)));
  return 1;
}

static int read_violation(lua_State *L) {
  lua_pushnumber(L, check_ship(L)->violations[upvalue(L, 1)] / upvalue(L, 2));
  return 1;
}

/* metrics(): a function of a ship for each name. */
static int ship_metrics(lua_State *L) {
  lua_newtable(L);
  for (int i = 0; i < VG_SHIP_METRICS; i++) {
    lua_pushinteger(L, i);
    lua_pushcclosure(L, read_metric, 1);
    lua_setfield(L, -2, fields[i]);
  }
  return 1;
}

/* constraint(name, divisor): a function that gives a ship's violation over the divisor. */
static int ship_constraint(lua_State *L) {
  int which = vg_check_choice(L, 1, "name", constraint_names);
  lua_Integer divisor = vg_check_integer(L, 2, "divisor", 1, VG_SHIP_CONSTRAINTS);
  lua_pushinteger(L, which);
  lua_pushinteger(L, divisor);
  lua_pushcclosure(L, read_violation, 2);
  return 1;
}

static int ship_sigmoid(lua_State *L) {
  lua_pushnumber(L, vg_ship_sigmoid(vg_check_finite(L, 1, "x")));
  return 1;
}

static int push_named(lua_State *L, const char *const *names, const double *values, int count) {
  lua_createtable(L, 0, count);
  for (int i = 0; i < count; i++) {
    lua_pushnumber(L, values[i]);
    lua_setfield(L, -2, names[i]);
  }
  return 1;
}

static int ship_ratios(lua_State *L) {
  return push_named(L, fields, check_ship(L)->raw, VG_SHIP_METRICS);
}

static int ship_violations(lua_State *L) {
  return push_named(L, constraint_names, check_ship(L)->violations, VG_SHIP_CONSTRAINTS);
}

static int ship_grid(lua_State *L) {
  enum { DETACHED = VG_SOLID, MISMATCHED };
  static const char *const names[] = {"footprint",     "outline",   "overlap",  "line_of_fire",
                                      "thruster_path", "connected", "mismatch", NULL};
  const vg_ship *ship = check_ship(L);
  int which = lua_isnoneornil(L, 2) ? VG_FOOTPRINT : vg_check_choice(L, 2, "which", names);
  vg_grid *out = vg_push_grid(L, ship->width, ship->height);
  vg_survey survey = survey_self(L);
  vg_grid *half = survey.layers[which < DETACHED ? which : VG_SOLID];
  if (which >= DETACHED)
    memset(half->words, 0, vg_grid_size(half->width, half->height) - sizeof *half);
  if (which == MISMATCHED) vg_survey_mismatches(&survey, schema_of_self(L), half);
  for (int i = 0; which == DETACHED && i < survey.labels.runs; i++) {
    vg_run run = survey.runs[i];
    if (run.segment != survey.main_segment) vg_grid_set_span(half, run.start, run.end, run.y);
  }
  vg_survey_unfold(&survey, ship, half, out);
  return 1;
}

/* placements(ship): for each command { name, x, y, on_axis }, with x counted from the axis and y
 * from the top of the canvas, both from 0; then the row at which the ship starts. */
static int ship_placements(lua_State *L) {
  const vg_ship *ship = check_ship(L);
  int count = schema_of_self(L)->count;
  vg_placement *placed = lua_newuserdatauv(L, sizeof *placed * count, 0);
  memcpy(placed, survey_self(L).placements, sizeof *placed * count);
  lua_createtable(L, count, 0);
  for (int i = 1; i <= count; i++, placed++) {
    lua_createtable(L, 0, 4);
    int number = placed->part->number;
    lua_pushfstring(L, "%c%s%d", VG_KIND_LETTERS[placed->part->kind], number < 10 ? "0" : "",
                    number);
    lua_setfield(L, -2, "name");
    lua_pushinteger(L, placed->x);
    lua_setfield(L, -2, "x");
    lua_pushinteger(L, placed->y);
    lua_setfield(L, -2, "y");
    lua_pushboolean(L, placed->on_axis);
    lua_setfield(L, -2, "on_axis");
    lua_rawseti(L, -2, i);
  }
  lua_pushinteger(L, ship->top);
  return 2;
}

/* thumbnail(ship, side) */
static int ship_thumbnail(lua_State *L) {
  const vg_ship *ship = check_ship(L);
  int side = 2 * ((int)vg_check_integer(L, 2, "side", 2, 1 << 8) / 2);
  vg_vector *vector = vg_push_vector(L, side * side / 2, 1);
  vg_survey survey = survey_self(L);
  vg_survey_thumbnail(&survey, ship, side, vg_vector_plane(vector, 0));
  return 1;
}

static int ship_field(lua_State *L) {
  const vg_ship *ship = check_ship(L);
  const int counts[] = {ship->width, ship->height, ship->area, ship->weapons, ship->thrusters};
  const char *key = lua_type(L, 2) == LUA_TSTRING ? lua_tostring(L, 2) : "";
  int i = 0;
  while (fields[i] && (fields[i][0] != key[0] || strcmp(fields[i], key) != 0))
    i++;
  if (i < FIRST_COUNT)
    lua_pushnumber(L, vg_ship_metric(ship, i));
  else if (i < SCHEMA_FIELD)
    lua_pushinteger(L, counts[i - FIRST_COUNT]);
  else if (i == SCHEMA_FIELD)
    lua_getiuservalue(L, 1, SCHEMA);
  return i <= SCHEMA_FIELD;
}

static const luaL_Reg methods[] = {
    {"grid", ship_grid}, {"ratios", ship_ratios}, {"violations", ship_violations}, {NULL, NULL}};

/* The library adds __tostring, __pack and __unpack, which need the part library. */
static const vg_type ship_type = {
    .name = "vagary.ship", .methods = methods, .field = ship_field, .fields = fields};

VG_MODULE(ship) {
  static const luaL_Reg functions[] = {
      {"build", ship_build},         {"design", ship_design},
      {"metrics", ship_metrics},     {"constraint", ship_constraint},
      {"sigmoid", ship_sigmoid},     {"placements", ship_placements},
      {"thumbnail", ship_thumbnail}, {NULL, NULL}};
  vg_open(L, functions, &ship_type);
  vg_push_metatable(L, &ship_type);
  lua_setfield(L, -2, "metatable");
  return 1;
}
