/* Exact neighbours among many points of few features, by a k-d tree. A node is split when a query
 * first reaches it, so a few queries pay for little more than the top of the tree. */
#include "core/neighbours/neighbours.h"
#include "core/neighbours/pair_distance.h"

#include <stdlib.h>

enum { LEAF = 48, SAMPLE = 7, DEEPEST = 96, UNVISITED = -2, UNSPLIT = -1 };

typedef struct {
  double at[VG_TREE_MAX_LENGTH];
  int64_t index;
} record;

/* A record moved in pieces would stall the next load of it. */
typedef uint64_t whole_record __attribute__((vector_size(sizeof(record)), aligned(8), may_alias));

/* The records `low` to `high`. Those under `split` on `axis` are in node `child`, and the rest in
 * the next. */
typedef struct {
  int low, high, axis, child;
  double split;
} node;

typedef struct {
  const vg_query *query;
  record *records;
  node *nodes;
  int used, most_nodes;
  /* The query in hand, and the distance past which no point can be its neighbour. */
  int self, found, room;
  double reach;
  vg_neighbour *candidates;
} tree;

static void sorted_sample(const tree *t, const node *n, int axis, double *sample) {
  int step = (n->high - n->low) / SAMPLE;
  for (int i = 0; i < SAMPLE; i++) {
    double value = t->records[n->low + i * step].at[axis];
    int j = i;
    for (; j > 0 && sample[j - 1] > value; j--)
      sample[j] = sample[j - 1];
    sample[j] = value;
  }
}

/* Near the median of a sample's widest axis, and above its least value, so that neither side is
 * empty. A sample of equal points leaves the node unsplit. */
static void choose_split(const tree *t, node *n) {
  double widest = 0, sample[SAMPLE];
  for (int axis = 0; axis < t->query->set->length; axis++) {
    sorted_sample(t, n, axis, sample);
    if (!(sample[SAMPLE - 1] - sample[0] > widest)) continue;
    widest = sample[SAMPLE - 1] - sample[0];
    int middle = SAMPLE / 2;
    while (middle < SAMPLE - 1 && sample[middle] == sample[0])
      middle++;
    n->axis = axis;
    n->split = sample[middle];
  }
}

static void split_node(tree *t, node *n, int depth) {
  n->axis = UNSPLIT;
  if (n->high - n->low <= LEAF || depth == DEEPEST || t->used + 2 > t->most_nodes) return;
  choose_split(t, n);
  if (n->axis == UNSPLIT) return;
  const int axis = n->axis;
  const double split = n->split;
  record *edge = t->records + n->low, *end = t->records + n->high;
  for (record *next = edge; next < end; next++) {
    bool under = next->at[axis] < split;
    whole_record moved = *(whole_record *)next;
    *(whole_record *)next = *(whole_record *)edge;
    *(whole_record *)edge = moved;
    edge += under;
  }
  n->child = t->used;
  t->nodes[t->used++] = (node){n->low, (int)(edge - t->records), .axis = UNVISITED};
  t->nodes[t->used++] = (node){(int)(edge - t->records), n->high, .axis = UNVISITED};
}

static void shorten_reach(tree *t) {
  t->found = vg_keep_nearest(t->candidates, t->found, t->query->k);
  t->reach = 0;
  for (int i = 0; i < t->found; i++)
    t->reach = t->candidates[i].distance > t->reach ? t->candidates[i].distance : t->reach;
}

static void scan_leaf(tree *t, const node *n) {
  const vg_query *query = t->query;
  const vg_point_set *set = query->set;
  int before = t->found;
  for (const record *r = t->records + n->low; r < t->records + n->high; r++) {
    if (query->fitter_only && !(query->fitness[r->index] > query->fitness[t->self])) continue;
    double distance = vg_pair_distance(set->reals[t->self], r->at, set->length, set->metric);
    t->candidates[t->found] = (vg_neighbour){distance, (int)r->index};
    t->found += (distance <= t->reach) & (r->index != t->self);
    if (t->found == t->room) shorten_reach(t);
  }
  if (t->found >= query->k && t->found != before) shorten_reach(t);
}

/* NOLINTNEXTLINE(misc-no-recursion): at most DEEPEST deep */
static void visit(tree *t, node *n, int depth) {
  if (n->axis == UNVISITED) split_node(t, n, depth);
  if (n->axis == UNSPLIT) {
    scan_leaf(t, n);
    return;
  }
  double gap = t->query->set->reals[t->self][n->axis] - n->split;
  visit(t, t->nodes + n->child + (gap >= 0), depth + 1);
  if (fabs(gap) <= t->reach) visit(t, t->nodes + n->child + (gap < 0), depth + 1);
}

static void plant(tree *t, int count) {
  const double **reals = t->query->set->reals + t->query->first;
  const int last = t->query->set->length - 1;
  for (int i = 0; i < count; i++) {
    if (i + 32 < count) __builtin_prefetch(reals[i + 32]);
    t->records[i] =
        (record){{reals[i][0], reals[i][last > 0], reals[i][last]}, t->query->first + i};
  }
  t->nodes[t->used++] = (node){0, count, .axis = UNVISITED};
}

vg_status VG_KERNEL(vg_tree_neighbours)(const vg_query *query) {
  int count = query->end - query->first;
  tree t = {.query = query, .most_nodes = count / 8 + 1, .room = 2 * query->k + LEAF};
  t.records = malloc(sizeof(record) * count);
  t.nodes = malloc(sizeof(node) * t.most_nodes);
  t.candidates = malloc(sizeof(vg_neighbour) * t.room);
  vg_status status = t.records && t.nodes && t.candidates ? VG_OK : VG_NO_MEMORY;
  if (status == VG_OK) plant(&t, count);
  for (t.self = 0; status == VG_OK && t.self < query->queries; t.self++) {
    t.found = 0;
    t.reach = INFINITY;
    visit(&t, t.nodes, 0);
    vg_answer(query, t.self, t.candidates, t.found);
  }
  free(t.records);
  free(t.nodes);
  free(t.candidates);
  return status;
}
