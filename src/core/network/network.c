#include "core/network/network.h"
#include "core/network/spans.h"

#include <math.h>
#include <string.h>

static bool owns_weights(const vg_network_shape *shape, int layer) {
  return vg_network_mirror(shape, layer) >= layer;
}

static size_t matrix_size(const vg_network_shape *shape, int layer) {
  return (size_t)vg_padded(shape->sizes[layer]) * vg_padded(shape->sizes[layer + 1]);
}

static bool is_symmetric(const vg_network_shape *shape) {
  for (int l = 0; l <= shape->layers; l++)
    if (shape->sizes[l] != shape->sizes[shape->layers - l]) return false;
  return true;
}

const char *vg_network_problem(const vg_network_shape *shape) {
  int layers = shape->layers;
  if (layers < 1 || layers > VG_NETWORK_MAX_LAYERS) return "sizes: expected 2 to 33 of them";
  for (int l = 0; l <= layers; l++)
    if (shape->sizes[l] < 1 || shape->sizes[l] > VG_NETWORK_MAX_UNITS)
      return "sizes: expected 1 to 1048576 units in each layer";
  size_t weights = 0;
  for (int l = 0; l < layers; l++) {
    if (shape->kinds[l] < 0 || shape->kinds[l] > VG_UNIT_SOFTMAX - (l < layers - 1))
      return "activation: only the last layer can be a softmax";
    if (owns_weights(shape, l)) weights += matrix_size(shape, l);
  }
  if (weights > VG_NETWORK_MAX_WEIGHTS) return "sizes: expected at most 134217728 weights in all";
  if (shape->tied && (shape->tied != 1 || layers < 2 || !is_symmetric(shape)))
    return "tied: expected three or more sizes that read the same in both directions";
  if (shape->group < 1 || shape->sizes[layers] % shape->group)
    return "groups: expected a number that divides the size of the last layer";
  return NULL;
}

/* The code is the middle of a symmetric network, and otherwise the narrowest hidden layer. */
static int count_code_layers(const vg_network_shape *shape) {
  if (shape->layers > 1 && is_symmetric(shape)) return shape->layers / 2;
  int best = 1;
  for (int l = 2; l < shape->layers; l++)
    if (shape->sizes[l] < shape->sizes[best]) best = l;
  return best;
}

static size_t reserve(vg_network *net, size_t floats) {
  net->end += floats;
  return net->end - floats;
}

vg_network vg_network_plan(const vg_network_shape *shape) {
  vg_network net = {.shape = *shape, .code_layers = count_code_layers(shape)};
  for (int l = 0; l < shape->layers; l++) {
    if (owns_weights(shape, l)) net.weights[l] = reserve(&net, matrix_size(shape, l));
    net.biases[l] = reserve(&net, vg_padded(shape->sizes[l + 1]));
  }
  net.parameters = net.end;
  for (int l = 0; l < shape->layers; l++) {
    int mirror = vg_network_mirror(shape, l);
    net.transposes[l] = mirror < l ? net.weights[mirror] : reserve(&net, matrix_size(shape, l));
    if (mirror < l) net.weights[l] = net.transposes[mirror];
  }
  for (int l = 0; l <= shape->layers; l++)
    if (vg_padded(shape->sizes[l]) > net.widest) net.widest = vg_padded(shape->sizes[l]);
  net.sums = reserve(&net, (size_t)(shape->sizes[0] + 2) * vg_padded(shape->sizes[1]));
  net.edges = reserve(&net, vg_padded(vg_spans_room(shape->sizes[0])));
  net.scratch = reserve(&net, 2 * (size_t)net.widest);
  return net;
}

size_t vg_network_size(const vg_network *net) {
  return sizeof *net + 64 + sizeof(float) * net->end;
}

float *vg_network_weight(const vg_network *net, int layer, int input, int unit) {
  const vg_network_shape *shape = &net->shape;
  if (!owns_weights(shape, layer))
    return vg_network_weight(net, vg_network_mirror(shape, layer), unit, input);
  size_t row = vg_padded(shape->sizes[layer + 1]);
  return vg_network_data(net) + net->weights[layer] + input * row + unit;
}

/* A layer's parameters are rows of one length: its own weights, if any, and last its biases. */
static int parameter_rows(const vg_network_shape *shape, int layer) {
  return owns_weights(shape, layer) ? shape->sizes[layer] + 1 : 1;
}

static float *parameter_row(const vg_network *net, int layer, int row) {
  bool last = row == parameter_rows(&net->shape, layer) - 1;
  return last ? vg_network_data(net) + net->biases[layer] : vg_network_weight(net, layer, row, 0);
}

void vg_network_randomize(vg_network *net, vg_rng *rng, const vg_interrupt *interrupt) {
  for (int l = 0; l < net->shape.layers; l++) {
    double reach = 1 / sqrt(net->shape.sizes[l]);
    for (int r = 0; r < parameter_rows(&net->shape, l); r++) {
      if (vg_interrupted(interrupt)) return;
      float *row = parameter_row(net, l, r);
      for (int i = 0; i < net->shape.sizes[l + 1]; i++)
        row[i] = (float)(reach * (2 * vg_rng_uniform(rng) - 1));
    }
  }
  vg_network_changed(net);
}

size_t vg_network_count(const vg_network_shape *shape) {
  size_t count = 0;
  for (int l = 0; l < shape->layers; l++)
    count += (size_t)parameter_rows(shape, l) * shape->sizes[l + 1];
  return count;
}

void vg_network_export(const vg_network *net, void *floats) {
  char *to = floats;
  for (int l = 0; l < net->shape.layers; l++) {
    size_t size = sizeof(float) * net->shape.sizes[l + 1];
    for (int r = 0; r < parameter_rows(&net->shape, l); r++, to += size)
      memcpy(to, parameter_row(net, l, r), size);
  }
}

bool vg_network_import(vg_network *net, const void *floats) {
  const char *from = floats;
  for (int l = 0; l < net->shape.layers; l++) {
    size_t size = sizeof(float) * net->shape.sizes[l + 1];
    for (int r = 0; r < parameter_rows(&net->shape, l); r++, from += size)
      memcpy(parameter_row(net, l, r), from, size);
  }
  vg_network_changed(net);
  for (size_t i = 0; i < net->parameters; i++)
    if (!isfinite(vg_network_data(net)[i])) return false;
  return true;
}

void vg_network_transpose(vg_network *net) {
  float *data = vg_network_data(net);
  for (int l = 0; !net->transposes_fresh && l < net->shape.layers; l++) {
    if (!owns_weights(&net->shape, l)) continue;
    int rows = vg_padded(net->shape.sizes[l]), columns = vg_padded(net->shape.sizes[l + 1]);
    float *to = data + net->transposes[l], *from = data + net->weights[l];
    VG_PICK(vg_dense_transpose)(to, rows, from, columns, rows, columns);
  }
  net->transposes_fresh = true;
}

void vg_network_weigh(const vg_network *net, int layer, const float *inputs, float *sums, int rows,
                      bool plain) {
  int depth = net->shape.sizes[layer], columns = vg_padded(net->shape.sizes[layer + 1]);
  const float *weights = vg_network_data(net) + net->weights[layer];
  const float *biases = vg_network_data(net) + net->biases[layer];
  vg_product product = {sums, biases, inputs, weights, rows, depth, columns, false};
  vg_dense_multiply(&product, plain);
}

/* The first layer's weighted sums for packed inputs. */
static void weigh_packed(vg_network *net, const vg_vector *const *inputs, float *sums, int count) {
  float *data = vg_network_data(net);
  int columns = vg_padded(net->shape.sizes[1]);
  vg_running_sums table = {(int32_t *)(data + net->sums + columns), data + net->sums,
                           net->shape.sizes[0], columns};
  if (!net->sums_fresh) vg_spans_tabulate(&table, data + net->weights[0]);
  net->sums_fresh = true;
  int32_t *edges = (int32_t *)(data + net->edges);
  for (int i = 0; i < count; i++, sums += columns)
    VG_PICK(vg_spans_multiply)(sums, data + net->biases[0], inputs[i], &table, edges);
}

const float *vg_network_forward(vg_network *net, int first, int last,
                                const vg_vector *const *inputs, int count, float *scratch) {
  float *from = scratch ? scratch : vg_network_data(net) + net->scratch;
  float *to = from + (size_t)count * net->widest;
  int width = net->shape.sizes[first];
  bool packed = first == 0;
  for (int i = 0; i < count; i++)
    packed = packed && inputs[i]->planes;
  for (int i = 0; !packed && i < count; i++)
    VG_PICK(vg_elementwise_load)(from + (size_t)i * vg_padded(width), inputs[i], 0, width);
  if (!owns_weights(&net->shape, last)) vg_network_transpose(net);
  for (int l = first; l <= last; l++) {
    if (l == 0 && packed)
      weigh_packed(net, inputs, to, count);
    else
      vg_network_weigh(net, l, from, to, count, false);
    VG_PICK(vg_elementwise_activate)(vg_network_layer(net, l), to, count);
    float *outputs = to;
    to = from;
    from = outputs;
  }
  return from;
}
