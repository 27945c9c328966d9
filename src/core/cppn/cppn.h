/* Compositional pattern-producing networks (Stanley 2006) with NEAT's mutations.
 *
 * Nodes are numbered in the order of evaluation: node 0 is the bias, whose value is 1; then come
 * the inputs, the hidden nodes and the outputs. A link runs from a lower number to a higher one and
 * never from an output, so there is no cycle. Links are sorted by `to` and then by `from`, and the
 * first link into every hidden or output node is its bias, so the weights are all the parameters.
 */
#ifndef VG_CPPN_H
#define VG_CPPN_H

#include "core/base/cpu.h"
#include "core/base/interrupt.h"
#include "core/base/rng.h"
#include "core/image/image.h"

#include <stdbool.h>
#include <stddef.h>

enum { VG_CPPN_MAX_ENDS = 256, VG_CPPN_MAX_NODES = 1 << 13, VG_CPPN_MAX_LINKS = 1 << 17 };

/* Each gives a value in [0, 1]. */
typedef enum {
  VG_CPPN_SIGMOID,  /* 1 / (1 + e^-x) */
  VG_CPPN_STEP,     /* 1 if x > 0 */
  VG_CPPN_GAUSSIAN, /* e^(-x^2 / 2) */
  VG_CPPN_SINE,     /* (1 + sin 2x) / 2 */
  VG_CPPN_RAMP,     /* 1/2 + x / 4, clamped */
  VG_CPPN_FOLD,     /* |x| / 2, clamped */
  VG_CPPN_ACTIVATIONS
} vg_cppn_activation;

typedef struct {
  uint16_t from, to;
  float weight; /* finite */
} vg_cppn_link;

typedef struct {
  uint16_t inputs, outputs; /* each 1 to VG_CPPN_MAX_ENDS */
  int32_t node_count;       /* of every kind, the bias included */
  int32_t link_count;
  vg_cppn_link links[]; /* followed by a byte for each node: its activation, 0 where it has none */
} vg_cppn;

/* The sizes of a genome that is yet to be made. */
typedef struct {
  int inputs, outputs, node_count, link_count;
} vg_cppn_header;

/* How genomes are made and changed. */
typedef struct {
  double add_node, add_link, change_activation; /* chances; otherwise the weights are perturbed */
  float weight;                                 /* a new weight is uniform within this of 0 */
  float step;                                   /* a perturbation is uniform within this of 0 */
  unsigned activations;                         /* a bit for each one allowed; not 0 */
} vg_cppn_rates;

typedef enum {
  VG_CPPN_PERTURB,
  VG_CPPN_ADD_NODE,
  VG_CPPN_ADD_LINK,
  VG_CPPN_CHANGE_ACTIVATION
} vg_cppn_change;

static inline size_t vg_cppn_size(int node_count, int link_count) {
  return sizeof(vg_cppn) + sizeof(vg_cppn_link) * link_count + node_count;
}

static inline uint8_t *vg_cppn_activations(const vg_cppn *cppn) {
  return (uint8_t *)(cppn->links + cppn->link_count);
}

static inline int vg_cppn_first_hidden(const vg_cppn *cppn) {
  return 1 + cppn->inputs;
}

static inline int vg_cppn_first_output(const vg_cppn *cppn) {
  return cppn->node_count - cppn->outputs;
}

/* Whether `size` untrusted bytes hold a genome that keeps every rule above. */
bool vg_cppn_is_sound(const vg_cppn *cppn, size_t size);

/* The header of a genome with no hidden nodes, in which every input feeds every output. */
vg_cppn_header vg_cppn_minimal(int inputs, int outputs);

/* Fills in the links and activations of a genome that has that header. */
void vg_cppn_randomise(vg_cppn *cppn, const vg_cppn_rates *rates, vg_rng *rng);

/* Whether a change is possible: a full network takes no link, and one at the limits no node. */
bool vg_cppn_allows(const vg_cppn *cppn, vg_cppn_change change, const vg_cppn_rates *rates);

/* Draws a change at the given rates. One that is not possible becomes a perturbation. */
vg_cppn_change vg_cppn_choose(const vg_cppn *cppn, const vg_cppn_rates *rates, vg_rng *rng);

/* The header of the child that a change gives. */
vg_cppn_header vg_cppn_after(const vg_cppn *parent, vg_cppn_change change);

/* Fills in `child`, which has the header from vg_cppn_after, by a change that is allowed. */
void vg_cppn_mutate(vg_cppn *child, const vg_cppn *parent, vg_cppn_change change,
                    const vg_cppn_rates *rates, vg_rng *rng);

/* A network is evaluated for a block of points at once, with a row of values for each node. */
enum { VG_CPPN_BLOCK = 64 };
typedef float vg_cppn_row[VG_CPPN_BLOCK];

/* Given the rows of the inputs (1 to `inputs`), fills in the rows after them. */
VG_KERNELS(void, vg_cppn_run, (const vg_cppn *cppn, vg_cppn_row *values));

/* Paints the network over [-1, 1] x [-1, 1]. Its inputs, at most 3, are x, y and the distance from
 * the centre. Its 1 to 4 outputs are grey, grey and alpha, RGB or RGBA. `values` is scratch. */
VG_KERNELS(void, vg_cppn_paint,
           (const vg_cppn *cppn, vg_cppn_row *values, vg_image *image,
            const vg_interrupt *interrupt));

#endif
