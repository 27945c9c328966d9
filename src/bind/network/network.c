#include "bind/network/network.h"
#include "bind/base/rng.h"
#include "bind/base/vector.h"

#include <math.h>
#include <string.h>

enum { FORMAT = 1, BATCH_ROWS = 48, BATCH_FLOATS = 1 << 22 };

static const vg_type network_type;
static const char *const kinds[] = {"sigmoid", "hardtanh", "tanh", "relu",
                                    "linear",  "softmax",  NULL};

vg_network *vg_check_network(lua_State *L, int index) {
  return vg_check(L, index, "self", &network_type);
}

int vg_push_private_array(lua_State *L, int index, const char *name) {
  int count = vg_check_array(L, index, name, VG_MAX_ROWS);
  lua_createtable(L, count, 0);
  for (int i = 1; i <= count; i++) {
    if (lua_rawgeti(L, index, i) == LUA_TNIL)
      vg_fail(L, "%s[%d]: expected an array of numbers, got nil", name, i);
    lua_rawseti(L, -2, i);
  }
  return lua_gettop(L);
}

static vg_network *push_network(lua_State *L, const vg_network_shape *shape) {
  vg_network plan = vg_network_plan(shape);
  vg_network *net = vg_new(L, &network_type, vg_network_size(&plan));
  *net = plan;
  return net;
}

/* new(sizes, activations, group, tied, rng) */
static int network_new(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  vg_network_shape shape = {.tied = lua_toboolean(L, 4)};
  shape.layers = vg_check_array(L, 1, "network: sizes", VG_NETWORK_MAX_LAYERS + 1) - 1;
  vg_check_array(L, 2, "network: activation", VG_NETWORK_MAX_LAYERS);
  shape.group = (int)vg_check_integer(L, 3, "network: groups", 1, VG_NETWORK_MAX_UNITS);
  vg_rng *rng = vg_check_rng(L, 5);
  for (int l = 0; l <= shape.layers; l++) {
    lua_rawgeti(L, 1, l + 1);
    shape.sizes[l] = (int)vg_check_integer(L, -1, "network: sizes", 1, VG_NETWORK_MAX_UNITS);
    lua_rawgeti(L, 2, l + 1);
    if (l < shape.layers) shape.kinds[l] = vg_check_choice(L, -1, "network: activation", kinds);
    lua_pop(L, 2);
  }
  const char *problem = vg_network_problem(&shape);
  if (problem) vg_fail(L, "network: %s", problem);
  vg_network_randomize(push_network(L, &shape), rng, &interrupt);
  vg_check_interrupt(L, &interrupt);
  return 1;
}

static int network_copy(lua_State *L) {
  const vg_network *net = vg_check_network(L, 1);
  vg_network *copy = push_network(L, &net->shape);
  memcpy(vg_network_data(copy), vg_network_data(net), sizeof(float) * net->parameters);
  return 1;
}

/* Layers first .. last, counted from 0. */
typedef struct {
  vg_network *net;
  int first, last;
} stretch;

static int check_layer(lua_State *L, int index, const char *name, const vg_network *net, int low) {
  return (int)vg_check_integer(L, index, name, low + 1, net->shape.layers) - 1;
}

static stretch given_layers(lua_State *L) {
  vg_network *net = vg_check_network(L, 1);
  int first = lua_isnoneornil(L, 3) ? 0 : check_layer(L, 3, "from_layer", net, 0);
  int last = net->shape.layers - 1;
  if (!lua_isnoneornil(L, 4)) last = check_layer(L, 4, "to_layer", net, first);
  return (stretch){net, first, last};
}

static stretch encoder(lua_State *L) {
  vg_network *net = vg_check_network(L, 1);
  return (stretch){net, 0, net->code_layers - 1};
}

static stretch decoder(lua_State *L) {
  vg_network *net = vg_check_network(L, 1);
  if (net->shape.layers == 1) vg_fail(L, "decode: the network has no hidden layer");
  return (stretch){net, net->code_layers, net->shape.layers - 1};
}

static const vg_vector *check_numbers(lua_State *L, int index, const char *name, int length) {
  const vg_vector *vector = vg_check_vector(L, index, name);
  if (vector->length != length)
    vg_fail(L, "%s: expected %d numbers, got %d", name, length, vector->length);
  return vector;
}

static void store_output(lua_State *L, vg_vector *output, const float *row) {
  if (!VG_PICK(vg_elementwise_store)(vg_vector_reals(output), row, output->length))
    vg_fail(L, "network: an output overflowed, because the inputs or the weights are too large");
}

static int run_one(lua_State *L, stretch s, const char *name) {
  const vg_vector *input = check_numbers(L, 2, name, s.net->shape.sizes[s.first]);
  vg_vector *output = vg_push_vector(L, s.net->shape.sizes[s.last + 1], 0);
  store_output(L, output, vg_network_forward(s.net, s.first, s.last, &input, 1, NULL));
  return 1;
}

static int run_all(lua_State *L, stretch s, const char *name) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  int width = s.net->shape.sizes[s.last + 1], batch = BATCH_FLOATS / s.net->widest;
  vg_rows inputs =
      vg_check_rows(L, vg_push_private_array(L, 2, name), name, s.net->shape.sizes[s.first]);
  if (batch > BATCH_ROWS) batch = BATCH_ROWS;
  if (batch > inputs.count) batch = inputs.count;
  size_t size = 2 * sizeof(float) * batch * s.net->widest;
  float *scratch = vg_line_start(lua_newuserdatauv(L, size + 64, 0));
  lua_createtable(L, inputs.count, 0);
  for (int done = 0; done < inputs.count; done += batch) {
    vg_check_interrupt(L, &interrupt);
    int count = inputs.count - done < batch ? inputs.count - done : batch;
    const float *row =
        vg_network_forward(s.net, s.first, s.last, inputs.rows + done, count, scratch);
    for (int i = 0; i < count; i++, row += vg_padded(width)) {
      store_output(L, vg_push_vector(L, width, 0), row);
      lua_rawseti(L, -2, done + i + 1);
    }
  }
  return 1;
}

static int network_forward(lua_State *L) {
  return run_one(L, given_layers(L), "input");
}

static int network_encode(lua_State *L) {
  return run_one(L, encoder(L), "input");
}

static int network_decode(lua_State *L) {
  return run_one(L, decoder(L), "code");
}

static int network_forward_all(lua_State *L) {
  return run_all(L, given_layers(L), "inputs");
}

static int network_encode_all(lua_State *L) {
  return run_all(L, encoder(L), "inputs");
}

static int network_decode_all(lua_State *L) {
  return run_all(L, decoder(L), "codes");
}

static int network_weights(lua_State *L) {
  const vg_network *net = vg_check_network(L, 1);
  int layer = check_layer(L, 2, "layer", net, 0), inputs = net->shape.sizes[layer];
  lua_createtable(L, net->shape.sizes[layer + 1], 0);
  for (int unit = 0; unit < net->shape.sizes[layer + 1]; unit++) {
    double *weights = vg_vector_reals(vg_push_vector(L, inputs, 0));
    for (int i = 0; i < inputs; i++)
      weights[i] = *vg_network_weight(net, layer, i, unit);
    lua_rawseti(L, -2, unit + 1);
  }
  return 1;
}

static int network_biases(lua_State *L) {
  const vg_network *net = vg_check_network(L, 1);
  int layer = check_layer(L, 2, "layer", net, 0);
  vg_vector *biases = vg_push_vector(L, net->shape.sizes[layer + 1], 0);
  store_output(L, biases, vg_network_data(net) + net->biases[layer]);
  return 1;
}

static void check_magnitudes(lua_State *L, const vg_vector *vector, const char *name) {
  for (int i = 0; i < vector->length; i++)
    if (fabs(vg_vector_get(vector, i)) > 1e30)
      vg_fail(L, "%s: expected numbers from -1e30 to 1e30, got %f", name, vg_vector_get(vector, i));
}

static int network_set_weights(lua_State *L) {
  vg_network *net = vg_check_network(L, 1);
  int layer = check_layer(L, 2, "layer", net, 0), units = net->shape.sizes[layer + 1];
  vg_rows rows = vg_check_rows(L, 3, "weights", net->shape.sizes[layer]);
  if (rows.count != units)
    vg_fail(L, "weights: expected %d rows, one for each unit, got %d", units, rows.count);
  for (int unit = 0; unit < units; unit++)
    check_magnitudes(L, rows.rows[unit], "weights");
  for (int unit = 0; unit < units; unit++)
    for (int i = 0; i < rows.length; i++)
      *vg_network_weight(net, layer, i, unit) = (float)vg_vector_get(rows.rows[unit], i);
  vg_network_changed(net);
  lua_settop(L, 1);
  return 1;
}

static int network_set_biases(lua_State *L) {
  vg_network *net = vg_check_network(L, 1);
  int layer = check_layer(L, 2, "layer", net, 0);
  const vg_vector *biases = check_numbers(L, 3, "biases", net->shape.sizes[layer + 1]);
  check_magnitudes(L, biases, "biases");
  VG_PICK(vg_elementwise_load)
  (vg_network_data(net) + net->biases[layer], biases, 0, biases->length);
  lua_settop(L, 1);
  return 1;
}

static int network_field(lua_State *L) {
  const vg_network *net = vg_check_network(L, 1);
  const vg_network_shape *shape = &net->shape;
  if (vg_is_key(L, 2, "sizes")) {
    lua_createtable(L, shape->layers + 1, 0);
    for (int l = 0; l <= shape->layers; l++) {
      lua_pushinteger(L, shape->sizes[l]);
      lua_rawseti(L, -2, l + 1);
    }
  } else if (vg_is_key(L, 2, "activations")) {
    lua_createtable(L, shape->layers, 0);
    for (int l = 0; l < shape->layers; l++) {
      lua_pushstring(L, kinds[shape->kinds[l]]);
      lua_rawseti(L, -2, l + 1);
    }
  } else if (vg_is_key(L, 2, "tied")) {
    lua_pushboolean(L, shape->tied);
  } else if (vg_is_key(L, 2, "groups")) {
    lua_pushinteger(L, shape->group);
  } else if (vg_is_key(L, 2, "code_layer")) {
    lua_pushinteger(L, net->code_layers);
  } else {
    return 0;
  }
  return 1;
}

static int network_tostring(lua_State *L) {
  const vg_network_shape *shape = &vg_check_network(L, 1)->shape;
  lua_pushfstring(L, "%snetwork %d", shape->tied ? "tied " : "", shape->sizes[0]);
  for (int l = 0; l < shape->layers; l++) {
    lua_pushfstring(L, " -> %d %s", shape->sizes[l + 1], kinds[shape->kinds[l]]);
    lua_concat(L, 2);
  }
  bool grouped = shape->group != shape->sizes[shape->layers];
  lua_pushfstring(L, grouped ? " in groups of %d" : "", shape->group);
  lua_pushfstring(L, ", %I parameters", (lua_Integer)vg_network_count(shape));
  lua_concat(L, 3);
  return 1;
}

/* What a stored network starts with. Its parameters follow. */
typedef struct {
  int32_t format;
  vg_network_shape shape;
} stored_head;

static int network_pack(lua_State *L) {
  const vg_network *net = vg_check_network(L, 1);
  stored_head head = {FORMAT, net->shape};
  size_t size = sizeof head + sizeof(float) * vg_network_count(&net->shape);
  luaL_Buffer buffer;
  char *bytes = memcpy(luaL_buffinitsize(L, &buffer, size), &head, sizeof head);
  vg_network_export(net, bytes + sizeof head);
  luaL_pushresultsize(&buffer, size);
  return 1;
}

static int network_unpack(lua_State *L) {
  size_t size;
  const char *bytes = vg_check_string(L, 1, "bytes", &size);
  stored_head head = {0};
  if (size >= sizeof head) memcpy(&head, bytes, sizeof head);
  if (head.format != FORMAT || vg_network_problem(&head.shape) ||
      size != sizeof head + sizeof(float) * vg_network_count(&head.shape) ||
      !vg_network_import(push_network(L, &head.shape), bytes + sizeof head))
    vg_check_status(L, VG_INVALID, "stored network");
  return 1;
}

static const luaL_Reg methods[] = {
    {"forward", network_forward},
    {"encode", network_encode},
    {"decode", network_decode},
    {"forward_all", network_forward_all},
    {"encode_all", network_encode_all},
    {"decode_all", network_decode_all},
    {"weights", network_weights},
    {"biases", network_biases},
    {"set_weights", network_set_weights},
    {"set_biases", network_set_biases},
    {"copy", network_copy},
    {NULL, NULL},
};

static const luaL_Reg metamethods[] = {
    {"__tostring", network_tostring},
    {"__pack", network_pack},
    {"__unpack", network_unpack},
    {NULL, NULL},
};

static const char *const fields[] = {"sizes", "activations", "tied", "groups", "code_layer", NULL};

static const vg_type network_type = {.name = "vagary.network",
                                     .methods = methods,
                                     .metamethods = metamethods,
                                     .field = network_field,
                                     .fields = fields,
                                     .editable = true};

VG_MODULE(network) {
  static const luaL_Reg functions[] = {{"new", network_new}, {NULL, NULL}};
  return vg_open(L, functions, &network_type);
}
