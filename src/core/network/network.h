/* A dense feed-forward network. Layer l, counted from 0, takes sizes[l] numbers to sizes[l + 1].
 *
 * A network is one block: this header, then its parameters, then what is derived from them. A
 * layer's weights are a padded matrix with a row for each input. In a tied network each layer of
 * the second half is the transpose of its mirror in the first, and owns only its biases. */
#ifndef VG_NETWORK_H
#define VG_NETWORK_H

#include "core/base/interrupt.h"
#include "core/base/rng.h"
#include "core/network/elementwise.h"

enum {
  VG_NETWORK_MAX_LAYERS = 32,
  VG_NETWORK_MAX_UNITS = 1 << 20,  /* in a layer */
  VG_NETWORK_MAX_WEIGHTS = 1 << 27 /* in all, with padding */
};

typedef struct {
  int32_t layers, tied;
  int32_t group; /* the units in each softmax; the whole last layer if there is none */
  int32_t sizes[VG_NETWORK_MAX_LAYERS + 1];
  int32_t kinds[VG_NETWORK_MAX_LAYERS]; /* each a vg_unit_kind */
} vg_network_shape;

/* Places are counted in floats from vg_network_data. */
typedef struct {
  vg_network_shape shape;
  int code_layers; /* how many layers make the encoder */
  int widest;      /* padded */
  bool transposes_fresh, sums_fresh;
  size_t weights[VG_NETWORK_MAX_LAYERS], transposes[VG_NETWORK_MAX_LAYERS];
  size_t biases[VG_NETWORK_MAX_LAYERS];
  size_t parameters; /* where they end */
  size_t sums, edges, scratch, end;
} vg_network;

/* Why no network can have this shape, which may be untrusted; NULL if one can. */
const char *vg_network_problem(const vg_network_shape *shape);

/* The header of a network, and the bytes of its whole block. A zeroed block with this header at its
 * start is a network whose parameters are all 0. */
vg_network vg_network_plan(const vg_network_shape *shape);
size_t vg_network_size(const vg_network *net);

static inline float *vg_network_data(const vg_network *net) {
  return vg_line_start(net + 1);
}

static inline vg_layer vg_network_layer(const vg_network *net, int layer) {
  return (vg_layer){net->shape.kinds[layer], net->shape.sizes[layer + 1], net->shape.group};
}

/* The layer that shares this one's weights, or the layer itself. */
static inline int vg_network_mirror(const vg_network_shape *shape, int layer) {
  return shape->tied ? shape->layers - 1 - layer : layer;
}

/* The weight from an input of a layer to one of its units. */
float *vg_network_weight(const vg_network *net, int layer, int input, int unit);

/* Call after changing any parameter. */
static inline void vg_network_changed(vg_network *net) {
  net->transposes_fresh = net->sums_fresh = false;
}

/* Draws each weight and bias uniformly within 1 / sqrt(the layer's inputs) of zero. */
void vg_network_randomize(vg_network *net, vg_rng *rng, const vg_interrupt *interrupt);

/* The parameters without padding: for each layer, its own weights by input and then its biases.
 * Importing fails if any is not finite. */
size_t vg_network_count(const vg_network_shape *shape);
void vg_network_export(const vg_network *net, void *floats);
bool vg_network_import(vg_network *net, const void *floats);

/* Brings the transposes up to date. */
void vg_network_transpose(vg_network *net);

/* The weighted sums of a layer for padded rows of inputs. The transposes must be up to date. */
void vg_network_weigh(const vg_network *net, int layer, const float *inputs, float *sums, int rows,
                      bool plain);

/* Runs `count` inputs through layers first .. last, and returns their padded rows of outputs.
 * `scratch` holds 2 * count * widest floats; for one input it may be NULL. */
const float *vg_network_forward(vg_network *net, int first, int last,
                                const vg_vector *const *inputs, int count, float *scratch);

#endif
