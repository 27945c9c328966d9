#include "bind/cppn/cppn.h"

#include "bind/base/rng.h"
#include "bind/base/vector.h"
#include "bind/image/image.h"

#include <float.h>
#include <math.h>
#include <string.h>

static const vg_type cppn_type;

static const vg_cppn *check_cppn(lua_State *L, int index, const char *name) {
  return vg_check(L, index, name, &cppn_type);
}

const vg_cppn *vg_check_cppn_shape(lua_State *L, int index, const char *name, int inputs,
                                   int outputs) {
  const vg_cppn *cppn = check_cppn(L, index, name);
  if (cppn->inputs != inputs || cppn->outputs != outputs)
    vg_fail(L, "%s: expected a CPPN with %d inputs and %d outputs, got one with %d and %d", name,
            inputs, outputs, cppn->inputs, cppn->outputs);
  return cppn;
}

vg_cppn *vg_push_cppn(lua_State *L, vg_cppn_header header) {
  vg_cppn *cppn = vg_new(L, &cppn_type, vg_cppn_size(header.node_count, header.link_count));
  *cppn = (vg_cppn){header.inputs, header.outputs, header.node_count, header.link_count};
  return cppn;
}

vg_cppn *vg_push_cppn_copy(lua_State *L, const vg_cppn *cppn) {
  size_t size = vg_cppn_size(cppn->node_count, cppn->link_count);
  return memcpy(vg_new(L, &cppn_type, size), cppn, size);
}

vg_cppn_row *vg_cppn_values(lua_State *L, const vg_cppn *cppn, vg_cppn_room *room) {
  size_t size = sizeof(vg_cppn_row) * cppn->node_count;
  return size <= sizeof *room ? room->rows : lua_newuserdatauv(L, size, 0);
}

/* Raises an error if evaluating so many points in one call would take more than some seconds. */
static void check_work(lua_State *L, const vg_cppn *cppn, int64_t points) {
  if (points * cppn->link_count > (int64_t)1 << 36)
    vg_fail(L, "too much work for one call: %I points through %d links, of at most 2^36 in all",
            (lua_Integer)points, cppn->link_count);
}

/* The upvalue of `random` and `mutate`. */
typedef struct {
  vg_cppn_rates rates;
  int inputs, outputs, hidden;
} recipe;

static void push_child(lua_State *L, const vg_cppn *parent, vg_cppn_change change,
                       const vg_cppn_rates *rates, vg_rng *rng) {
  vg_cppn_mutate(vg_push_cppn(L, vg_cppn_after(parent, change)), parent, change, rates, rng);
}

/* Replaces the genome on top of the stack by its child, if the change is possible. */
static void grow(lua_State *L, vg_cppn_change change, const vg_cppn_rates *rates, vg_rng *rng) {
  const vg_cppn *parent = lua_touserdata(L, -1);
  if (!vg_cppn_allows(parent, change, rates)) return;
  push_child(L, parent, change, rates, rng);
  lua_remove(L, -2);
}

static int cppn_random(lua_State *L) {
  const recipe *how = lua_touserdata(L, lua_upvalueindex(1));
  vg_rng *rng = vg_check_rng(L, 1);
  vg_cppn_randomise(vg_push_cppn(L, vg_cppn_minimal(how->inputs, how->outputs)), &how->rates, rng);
  for (int i = 0; i < how->hidden; i++) {
    grow(L, VG_CPPN_ADD_NODE, &how->rates, rng);
    grow(L, VG_CPPN_ADD_LINK, &how->rates, rng);
    grow(L, VG_CPPN_ADD_LINK, &how->rates, rng);
  }
  return 1;
}

static int cppn_mutate(lua_State *L) {
  const recipe *how = lua_touserdata(L, lua_upvalueindex(1));
  const vg_cppn *parent = check_cppn(L, 1, "genome");
  vg_rng *rng = vg_check_rng(L, 2);
  push_child(L, parent, vg_cppn_choose(parent, &how->rates, rng), &how->rates, rng);
  return 1;
}

/* (inputs, outputs, hidden, activations, add_node, add_link, change_activation, weight, step)
 * gives the functions random and mutate. */
static int cppn_operators(lua_State *L) {
  recipe how;
  how.inputs = (int)vg_check_integer(L, 1, "inputs", 1, VG_CPPN_MAX_ENDS);
  how.outputs = (int)vg_check_integer(L, 2, "outputs", 1, VG_CPPN_MAX_ENDS);
  how.hidden = (int)vg_check_integer(L, 3, "hidden", 0, VG_CPPN_MAX_NODES / 2);
  how.rates.activations = vg_check_integer(L, 4, "activations", 1, (1 << VG_CPPN_ACTIVATIONS) - 1);
  how.rates.add_node = vg_check_number(L, 5, "add_node", 0, 1);
  how.rates.add_link = vg_check_number(L, 6, "add_link", 0, 1);
  how.rates.change_activation = vg_check_number(L, 7, "change_activation", 0, 1);
  how.rates.weight = (float)vg_check_number(L, 8, "weight", 0, 1e6);
  how.rates.step = (float)vg_check_number(L, 9, "step", 0, 1e6);
  *(recipe *)lua_newuserdatauv(L, sizeof how, 0) = how;
  lua_pushvalue(L, -1);
  lua_pushcclosure(L, cppn_random, 1);
  lua_insert(L, -2);
  lua_pushcclosure(L, cppn_mutate, 1);
  return 2;
}

static const vg_cppn *check_self(lua_State *L) {
  return check_cppn(L, 1, "self");
}

/* Runs up to a block of points, and gives the rows of the outputs. */
static vg_cppn_row *run_points(const vg_cppn *cppn, vg_cppn_row *values,
                               const vg_vector *const *points, int count) {
  for (int input = 0; input < cppn->inputs; input++) {
    for (int i = 0; i < VG_CPPN_BLOCK; i++) {
      double value = i < count ? vg_vector_get(points[i], input) : 0;
      values[1 + input][i] = (float)fmax(-FLT_MAX, fmin(value, FLT_MAX));
    }
  }
  VG_PICK(vg_cppn_run)(cppn, values);
  return values + vg_cppn_first_output(cppn);
}

static void push_outputs(lua_State *L, const vg_cppn *cppn, vg_cppn_row *outputs, int point) {
  double *numbers = vg_vector_reals(vg_push_vector(L, cppn->outputs, 0));
  for (int i = 0; i < cppn->outputs; i++)
    numbers[i] = outputs[i][point];
}

static int cppn_evaluate(lua_State *L) {
  const vg_cppn *cppn = check_self(L);
  const vg_vector *point = vg_check_vector(L, 2, "point");
  if (point->length != cppn->inputs)
    vg_fail(L, "point: expected %d numbers, got %d", cppn->inputs, point->length);
  vg_cppn_room room;
  push_outputs(L, cppn, run_points(cppn, vg_cppn_values(L, cppn, &room), &point, 1), 0);
  return 1;
}

/* All the points are run before any result is made, since a finaliser could drop a point. */
static int cppn_evaluate_all(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  const vg_cppn *cppn = check_self(L);
  int count = vg_check_array(L, 2, "points", VG_MAX_ROWS);
  check_work(L, cppn, count);
  vg_cppn_room room;
  vg_cppn_row *values = vg_cppn_values(L, cppn, &room);
  size_t block_size = sizeof(vg_cppn_row) * cppn->outputs;
  vg_cppn_row *results = lua_newuserdatauv(L, block_size * (count / VG_CPPN_BLOCK + 1), 0);
  vg_rows points = vg_check_rows(L, 2, "points", cppn->inputs);
  if (points.count < count) count = points.count;
  for (int i = 0; i < count; i += VG_CPPN_BLOCK) {
    vg_check_interrupt(L, &interrupt);
    memcpy(results + i / VG_CPPN_BLOCK * cppn->outputs,
           run_points(cppn, values, points.rows + i, count - i), block_size);
  }
  lua_createtable(L, count, 0);
  for (int i = 0; i < count; i++) {
    vg_check_interrupt(L, &interrupt);
    push_outputs(L, cppn, results + i / VG_CPPN_BLOCK * cppn->outputs, i % VG_CPPN_BLOCK);
    lua_rawseti(L, -2, i + 1);
  }
  return 1;
}

static int cppn_image(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  const vg_cppn *cppn = check_self(L);
  lua_Integer width = vg_check_integer(L, 2, "width", 1, VG_IMAGE_MAX_SIDE);
  lua_Integer height =
      lua_isnoneornil(L, 3) ? width : vg_check_integer(L, 3, "height", 1, VG_IMAGE_MAX_SIDE);
  if (cppn->inputs > 3 || cppn->outputs > 4)
    vg_fail(L, "image: expected a CPPN with at most 3 inputs and 4 outputs, got %d and %d",
            cppn->inputs, cppn->outputs);
  check_work(L, cppn, (width + VG_CPPN_BLOCK) * height);
  vg_cppn_room room;
  vg_cppn_row *values = vg_cppn_values(L, cppn, &room);
  VG_PICK(vg_cppn_paint)(cppn, values, vg_push_image(L, width, height), &interrupt);
  vg_check_interrupt(L, &interrupt);
  return 1;
}

static int cppn_field(lua_State *L) {
  const vg_cppn *cppn = check_self(L);
  if (vg_is_key(L, 2, "hidden"))
    lua_pushinteger(L, vg_cppn_first_output(cppn) - vg_cppn_first_hidden(cppn));
  else if (vg_is_key(L, 2, "inputs"))
    lua_pushinteger(L, cppn->inputs);
  else if (vg_is_key(L, 2, "outputs"))
    lua_pushinteger(L, cppn->outputs);
  else
    return 0;
  return 1;
}

static int cppn_tostring(lua_State *L) {
  const vg_cppn *cppn = check_self(L);
  lua_pushfstring(L, "cppn: %d in, %d hidden, %d out, %d links", cppn->inputs,
                  vg_cppn_first_output(cppn) - vg_cppn_first_hidden(cppn), cppn->outputs,
                  cppn->link_count - (cppn->node_count - vg_cppn_first_hidden(cppn)));
  return 1;
}

static int cppn_equal(lua_State *L) {
  const vg_cppn *a = vg_test(L, 1, &cppn_type), *b = vg_test(L, 2, &cppn_type);
  size_t size = lua_rawlen(L, 1);
  lua_pushboolean(L, a && b && size == lua_rawlen(L, 2) && memcmp(a, b, size) == 0);
  return 1;
}

static int cppn_pack(lua_State *L) {
  return vg_pack_bytes(L, &cppn_type);
}

/* The bytes are checked in a copy that is aligned and has no type yet. */
static int cppn_unpack(lua_State *L) {
  size_t size;
  const char *bytes = vg_check_string(L, 1, "bytes", &size);
  const vg_cppn *cppn = memcpy(lua_newuserdatauv(L, size, 0), bytes, size);
  if (!vg_cppn_is_sound(cppn, size)) vg_check_status(L, VG_INVALID, "stored CPPN");
  vg_push_metatable(L, &cppn_type);
  lua_setmetatable(L, -2);
  return 1;
}

static const luaL_Reg methods[] = {
    {"evaluate", cppn_evaluate},
    {"evaluate_all", cppn_evaluate_all},
    {"image", cppn_image},
    {NULL, NULL},
};

static const luaL_Reg metamethods[] = {
    {"__eq", cppn_equal},  {"__tostring", cppn_tostring},
    {"__pack", cppn_pack}, {"__unpack", cppn_unpack},
    {NULL, NULL},
};

static const vg_type cppn_type = {
    .name = "vagary.cppn",
    .methods = methods,
    .metamethods = metamethods,
    .field = cppn_field,
    .fields = (const char *const[]){"inputs", "outputs", "hidden", NULL},
};

VG_MODULE(cppn) {
  static const luaL_Reg functions[] = {
      {"operators", cppn_operators}, {"pack", cppn_pack}, {"unpack", cppn_unpack}, {NULL, NULL}};
  return vg_open(L, functions, &cppn_type);
}
