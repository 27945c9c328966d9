#include "core/cppn/cppn.h"

#include <math.h>
#include <string.h>

static int link_order(vg_cppn_link link) {
  return link.to * VG_CPPN_MAX_NODES + link.from;
}

static bool has_sound_header(const vg_cppn *cppn, size_t size) {
  return size >= sizeof *cppn && cppn->inputs >= 1 && cppn->inputs <= VG_CPPN_MAX_ENDS &&
         cppn->outputs >= 1 && cppn->outputs <= VG_CPPN_MAX_ENDS &&
         cppn->node_count > cppn->inputs + cppn->outputs && cppn->node_count <= VG_CPPN_MAX_NODES &&
         cppn->link_count >= 1 && cppn->link_count <= VG_CPPN_MAX_LINKS &&
         size == vg_cppn_size(cppn->node_count, cppn->link_count);
}

bool vg_cppn_is_sound(const vg_cppn *cppn, size_t size) {
  if (!has_sound_header(cppn, size)) return false;
  int node = cppn->inputs;
  for (int i = 0; i < cppn->link_count; i++) {
    vg_cppn_link link = cppn->links[i];
    if (link.from == 0)
      node++;
    else if (i == 0 || link.from <= cppn->links[i - 1].from)
      return false;
    if (link.to != node || link.from >= node || link.from >= vg_cppn_first_output(cppn) ||
        !isfinite(link.weight))
      return false;
  }
  for (int i = 0; i < cppn->node_count; i++)
    if (vg_cppn_activations(cppn)[i] >= (i > cppn->inputs ? VG_CPPN_ACTIVATIONS : 1)) return false;
  return node == cppn->node_count - 1;
}

/* Uniform within `reach` of 0. */
static float draw_within(float reach, vg_rng *rng) {
  return (float)(int32_t)(vg_rng_next(rng) >> 32) * 0x1p-31f * reach;
}

static uint8_t draw_activation(unsigned allowed, vg_rng *rng) {
  for (uint64_t skip = vg_rng_below(rng, __builtin_popcount(allowed)); skip; skip--)
    allowed &= allowed - 1;
  return __builtin_ctz(allowed);
}

vg_cppn_header vg_cppn_minimal(int inputs, int outputs) {
  return (vg_cppn_header){inputs, outputs, 1 + inputs + outputs, (1 + inputs) * outputs};
}

void vg_cppn_randomise(vg_cppn *cppn, const vg_cppn_rates *rates, vg_rng *rng) {
  vg_cppn_link *link = cppn->links;
  memset(vg_cppn_activations(cppn), 0, cppn->node_count);
  for (int to = vg_cppn_first_output(cppn); to < cppn->node_count; to++) {
    vg_cppn_activations(cppn)[to] = draw_activation(rates->activations, rng);
    for (int from = 0; from <= cppn->inputs; from++)
      *link++ = (vg_cppn_link){from, to, draw_within(rates->weight, rng)};
  }
}

/* The links that are not biases: those that a new node can split. */
static int splittable_links(const vg_cppn *cppn) {
  return cppn->link_count - (cppn->node_count - vg_cppn_first_hidden(cppn));
}

/* Hidden node n may take a link from each of the n before it; an output from all but outputs. */
static int missing_links(const vg_cppn *cppn) {
  int first = vg_cppn_first_hidden(cppn), end = vg_cppn_first_output(cppn);
  return (first + end - 1) * (end - first) / 2 + end * cppn->outputs - cppn->link_count;
}

bool vg_cppn_allows(const vg_cppn *cppn, vg_cppn_change change, const vg_cppn_rates *rates) {
  switch (change) {
  case VG_CPPN_ADD_NODE:
    return cppn->node_count < VG_CPPN_MAX_NODES && cppn->link_count + 2 <= VG_CPPN_MAX_LINKS &&
           splittable_links(cppn) > 0;
  case VG_CPPN_ADD_LINK:
    return cppn->link_count < VG_CPPN_MAX_LINKS && missing_links(cppn) > 0;
  case VG_CPPN_CHANGE_ACTIVATION:
    return __builtin_popcount(rates->activations) > 1;
  default:
    return true;
  }
}

vg_cppn_change vg_cppn_choose(const vg_cppn *cppn, const vg_cppn_rates *rates, vg_rng *rng) {
  double draw = vg_rng_uniform(rng), structural = rates->add_node + rates->add_link;
  vg_cppn_change change = draw < rates->add_node                         ? VG_CPPN_ADD_NODE
                          : draw < structural                            ? VG_CPPN_ADD_LINK
                          : draw < structural + rates->change_activation ? VG_CPPN_CHANGE_ACTIVATION
                                                                         : VG_CPPN_PERTURB;
  return vg_cppn_allows(cppn, change, rates) ? change : VG_CPPN_PERTURB;
}

vg_cppn_header vg_cppn_after(const vg_cppn *parent, vg_cppn_change change) {
  int nodes = change == VG_CPPN_ADD_NODE, links = 2 * nodes + (change == VG_CPPN_ADD_LINK);
  return (vg_cppn_header){parent->inputs, parent->outputs, parent->node_count + nodes,
                          parent->link_count + links};
}

/* Puts a link in its place among `count` sorted ones. */
static void insert_link(vg_cppn_link *links, int count, vg_cppn_link link) {
  for (; count > 0 && link_order(links[count - 1]) > link_order(link); count--)
    links[count] = links[count - 1];
  links[count] = link;
}

static int draw_splittable_link(const vg_cppn *cppn, vg_rng *rng) {
  int skip = (int)vg_rng_below(rng, splittable_links(cppn)), i = 0;
  while (cppn->links[i].from == 0 || skip-- > 0)
    i++;
  return i;
}

/* Splits a link with a new node: weight 1 into it, the old weight out of it, and a bias of 0. The
 * node takes a random place between the two ends, so that later links may run either way between it
 * and the nodes that it does not depend on. */
static void add_node(vg_cppn *child, const vg_cppn *parent, const vg_cppn_rates *rates,
                     vg_rng *rng) {
  int split = draw_splittable_link(parent, rng), count = 0;
  vg_cppn_link old = parent->links[split];
  int first = old.from > parent->inputs ? old.from + 1 : vg_cppn_first_hidden(parent);
  int last = old.to < vg_cppn_first_output(parent) ? old.to : vg_cppn_first_output(parent);
  int node = first + (int)vg_rng_below(rng, last - first + 1);
  for (int i = 0; i < parent->link_count; i++) {
    vg_cppn_link link = parent->links[i];
    link.from += link.from >= node;
    link.to += link.to >= node;
    if (i != split) child->links[count++] = link;
  }
  insert_link(child->links, count++, (vg_cppn_link){0, node, 0});
  insert_link(child->links, count++, (vg_cppn_link){old.from, node, 1});
  insert_link(child->links, count, (vg_cppn_link){node, old.to + 1, old.weight});
  uint8_t *activations = vg_cppn_activations(child);
  memcpy(activations, vg_cppn_activations(parent), node);
  activations[node] = draw_activation(rates->activations, rng);
  memcpy(activations + node + 1, vg_cppn_activations(parent) + node, parent->node_count - node);
}

static vg_cppn_link draw_missing_link(const vg_cppn *cppn, vg_rng *rng) {
  int skip = (int)vg_rng_below(rng, missing_links(cppn)), i = 0;
  for (int to = vg_cppn_first_hidden(cppn);; to++) {
    int sources = to < vg_cppn_first_output(cppn) ? to : vg_cppn_first_output(cppn);
    int from = skip; /* each link already there, up to this one, moves it along by one */
    for (; i < cppn->link_count && cppn->links[i].to == to; i++)
      from += cppn->links[i].from <= from;
    if (from < sources) return (vg_cppn_link){from, to, 0};
    skip = from - sources;
  }
}

/* Copies the parent's links and activations into a child with the same nodes. */
static void inherit(vg_cppn *child, const vg_cppn *parent) {
  memcpy(child->links, parent->links, sizeof(vg_cppn_link) * parent->link_count);
  memcpy(vg_cppn_activations(child), vg_cppn_activations(parent), parent->node_count);
}

/* Adds one of the missing links, with a new weight. */
static void add_link(vg_cppn *child, const vg_cppn *parent, const vg_cppn_rates *rates,
                     vg_rng *rng) {
  vg_cppn_link link = draw_missing_link(parent, rng);
  link.weight = draw_within(rates->weight, rng);
  inherit(child, parent);
  insert_link(child->links, parent->link_count, link);
}

static void change_activation(vg_cppn *cppn, const vg_cppn_rates *rates, vg_rng *rng) {
  int first = vg_cppn_first_hidden(cppn);
  uint8_t *activation =
      vg_cppn_activations(cppn) + first + vg_rng_below(rng, cppn->node_count - first);
  *activation = draw_activation(rates->activations & ~(1U << *activation), rng);
}

/* A step is far too small to take a finite weight past the largest float. */
static void perturb(vg_cppn *cppn, float step, vg_rng *rng) {
  vg_rng stream = *rng;
  for (int i = 0; i < cppn->link_count; i++)
    cppn->links[i].weight += draw_within(step, &stream);
  *rng = stream;
}

void vg_cppn_mutate(vg_cppn *child, const vg_cppn *parent, vg_cppn_change change,
                    const vg_cppn_rates *rates, vg_rng *rng) {
  switch (change) {
  case VG_CPPN_ADD_NODE:
    add_node(child, parent, rates, rng);
    break;
  case VG_CPPN_ADD_LINK:
    add_link(child, parent, rates, rng);
    break;
  case VG_CPPN_CHANGE_ACTIVATION:
    inherit(child, parent);
    change_activation(child, rates, rng);
    break;
  case VG_CPPN_PERTURB:
    inherit(child, parent);
    perturb(child, rates->step, rng);
    break;
  }
}
