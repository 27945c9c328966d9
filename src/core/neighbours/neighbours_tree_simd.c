/* Exact neighbours among many points of few features, by a k-d tree. Its top is a regular grid,
 * into whose cells the points are sorted by counting. Below that, a node is split when a query
 * first reaches it, so a few queries pay for little more than the grid. */
#include "core/neighbours/neighbours.h"
#include "core/neighbours/pair_distance.h"

#include <stdlib.h>

enum { CELL_POINTS = 12, MOST_CELL_BITS = 15, GRID_SAMPLE = 128 };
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

/* 2^bits cells along each axis, of which the outer ones go on for ever. A cell's number interleaves
 * the bits of its coordinates, so the cells under a node of the tree have consecutive numbers. */
typedef struct {
  int bits;
  double half_low[VG_TREE_MAX_LENGTH], scale[VG_TREE_MAX_LENGTH]; /* cells in a unit */
  int *starts;  /* for each cell and one more, where its part of `members` starts */
  int *members; /* points */
  int *nodes;   /* for each cell, 1 + its node, or 0 until a query has reached it */
} grid;

typedef struct {
  const vg_query *query;
  grid grid;
  record *records;
  node *nodes;
  int filled, used, most_nodes;
  /* The query in hand, and the distance past which no point can be its neighbour. */
  int self, found, room;
  double reach, place[VG_TREE_MAX_LENGTH]; /* its place is in cells */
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

/* For a mean, any k + 1 copies of a point serve as well as all. Drops the others, of a point that
 * fills a node's sample, and returns whether there were any. */
static bool drop_copies(const tree *t, node *n) {
  if (t->query->fitness || t->query->nearest) return false;
  const record copied = t->records[n->low];
  int kept = n->low, copies = 0, before = n->high;
  for (int i = n->low; i < n->high; i++) {
    const double *at = t->records[i].at;
    bool is_copy = at[0] == copied.at[0] && at[1] == copied.at[1] && at[2] == copied.at[2];
    copies += is_copy;
    if (!is_copy || copies <= t->query->k + 1) t->records[kept++] = t->records[i];
  }
  n->high = kept;
  return kept < before;
}

static void split_node(tree *t, node *n, int depth) {
  n->axis = UNSPLIT;
  if (n->high - n->low <= LEAF || depth == DEEPEST || t->used + 2 > t->most_nodes) return;
  choose_split(t, n);
  if (n->axis == UNSPLIT && drop_copies(t, n) && n->high - n->low > LEAF) choose_split(t, n);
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
  t->found = vg_keep_nearest(t->query, t->candidates, t->found);
  t->reach = 0;
  for (int i = 0; i < t->found; i++)
    t->reach = t->candidates[i].distance > t->reach ? t->candidates[i].distance : t->reach;
}

static void scan_leaf(tree *t, const node *n) {
  const vg_query *query = t->query;
  const vg_point_set *set = query->set;
  vg_count_work(query, n->high - n->low);
  for (const record *r = t->records + n->low; r < t->records + n->high; r++) {
    if (query->fitter_only && !(query->fitness[r->index] > query->fitness[t->self])) continue;
    double distance = vg_pair_distance(set->reals[t->self], r->at, set->length, set->metric);
    t->candidates[t->found] = (vg_neighbour){distance, (int)r->index};
    t->found += (distance <= t->reach) & (r->index != t->self);
    if (t->found == t->room) shorten_reach(t);
  }
  int enough = t->reach == INFINITY ? query->k : query->k + query->k / 2 + 1;
  if (t->found >= enough) shorten_reach(t);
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

/* The node of a cell, whose records are made when it is first asked for. */
static node *node_of(tree *t, int cell) {
  const grid *g = &t->grid;
  if (g->nodes[cell]) return t->nodes + g->nodes[cell] - 1;
  const int last = t->query->set->length - 1, low = t->filled;
  for (int i = g->starts[cell]; i < g->starts[cell + 1]; i++) {
    const double *point = t->query->set->reals[g->members[i]];
    t->records[t->filled++] = (record){{point[0], point[last > 0], point[last]}, g->members[i]};
  }
  t->nodes[t->used++] = (node){low, t->filled, .axis = UNVISITED};
  g->nodes[cell] = t->used;
  return t->nodes + t->used - 1;
}

/* A feature in cells from the grid's corner. Halving first keeps the difference finite. */
VG_INLINE double place_on(const grid *g, int axis, double x) {
  return (x * 0.5 - g->half_low[axis]) * (2 * g->scale[axis]);
}

/* Visits the box of 2^bits cells from `cell` on, whose least coordinates are `corner`, and which is
 * to be halved on `axis` with `half` cells on each side. */
/* NOLINTNEXTLINE(misc-no-recursion): at most MOST_CELL_BITS deep */
static void visit_cells(tree *t, int cell, int bits, int *corner, int axis, int half) {
  const grid *g = &t->grid;
  if (g->starts[cell] == g->starts[cell + (1 << bits)]) return;
  if (bits == 0) {
    visit(t, node_of(t, cell), 0);
    return;
  }
  bool is_last = axis + 1 == t->query->set->length;
  int next_axis = is_last ? 0 : axis + 1, next_half = is_last ? half / 2 : half, low = corner[axis];
  double gap = t->place[axis] - (low + half);
  int upper = gap >= 0;
  corner[axis] = low + upper * half;
  visit_cells(t, cell + (upper << (bits - 1)), bits - 1, corner, next_axis, next_half);
  if (fabs(gap) * 0.999999 - 1e-6 <= t->reach * g->scale[axis]) { /* places have been rounded */
    corner[axis] = low + !upper * half;
    visit_cells(t, cell + (!upper << (bits - 1)), bits - 1, corner, next_axis, next_half);
  }
  corner[axis] = low;
}

/* Lays the grid over a sample of the points. */
static void lay_grid(grid *g, const double **points, int count, int length) {
  for (int axis = 0; axis < length; axis++) {
    double low = INFINITY, high = -INFINITY;
    for (int64_t i = 0; i < GRID_SAMPLE; i++) {
      low = fmin(low, points[i * count / GRID_SAMPLE][axis]);
      high = fmax(high, points[i * count / GRID_SAMPLE][axis]);
    }
    double half_range = high * 0.5 - low * 0.5;
    g->half_low[axis] = low * 0.5;
    g->scale[axis] =
        half_range > 1e-290 && half_range < 1e290 ? (1 << g->bits) / (2 * half_range) : 1;
  }
}

/* Sets each point's cell, and counts it two places later in `starts`. */
VG_INLINE void find_cells(const grid *given, const double **points, int count, int length,
                          const int *spread, uint16_t *cells) {
  const grid g = *given;
  const double last = (1 << g.bits) - 1;
  for (int i = 0; i < count; i++) {
    if (i + 48 < count) {
      __builtin_prefetch(points[i + 48]);
      __builtin_prefetch(points[i + 48] + length - 1);
    }
    int cell = 0;
#pragma GCC unroll 3
    for (int axis = 0; axis < length; axis++) {
      double place = place_on(&g, axis, points[i][axis]);
      place = place > 0 ? place : 0;
      cell = cell << 1 | spread[(int)(place < last ? place : last)];
    }
    cells[i] = (uint16_t)cell;
    g.starts[cell + 2]++;
  }
}

/* Sorts the points into the cells. `cells` is scratch space, and so at first are the grid's nodes.
 */
static void fill_grid(grid *g, const vg_query *query, uint16_t *cells) {
  const double **points = query->set->reals + query->first;
  int count = query->end - query->first, length = query->set->length, *spread = g->nodes;
  lay_grid(g, points, count, length);
  for (int i = 1; i < 1 << g->bits; i++)
    spread[i] = spread[i >> 1] << length | (i & 1);
  if (length == 2)
    find_cells(g, points, count, 2, spread, cells);
  else
    find_cells(g, points, count, length, spread, cells);
  memset(spread, 0, sizeof(int) << g->bits);
  for (int cell = 0; cell < 1 << g->bits * length; cell++)
    g->starts[cell + 2] += g->starts[cell + 1];
  for (int i = 0; i < count; i++)
    g->members[g->starts[cells[i] + 1]++] = query->first + i;
}

static void answer_all(tree *t) {
  const vg_point_set *set = t->query->set;
  for (t->self = 0; t->self < t->query->queries; t->self++) {
    if (t->self % 64 == 0 && vg_interrupted(&t->query->interrupt)) return;
    int corner[VG_TREE_MAX_LENGTH] = {0}, bits = t->grid.bits;
    for (int axis = 0; axis < set->length; axis++)
      t->place[axis] = place_on(&t->grid, axis, set->reals[t->self][axis]);
    t->found = 0;
    t->reach = INFINITY;
    visit_cells(t, 0, bits * set->length, corner, 0, 1 << bits >> 1);
    vg_answer(t->query, t->self, t->candidates, t->found);
  }
}

vg_status VG_KERNEL(vg_tree_neighbours)(const vg_query *query) {
  int count = query->end - query->first, length = query->set->length, cell_bits = 0;
  while (cell_bits + length <= MOST_CELL_BITS && CELL_POINTS << (cell_bits + length) <= count)
    cell_bits += length;
  size_t cells = (size_t)1 << cell_bits;
  tree t = {.query = query, .most_nodes = count / 8 + 1, .room = 2 * query->k + LEAF};
  t.grid = (grid){.bits = cell_bits / length,
                  .starts = calloc(cells + 2, sizeof(int)),
                  .members = malloc(sizeof(int) * count),
                  .nodes = calloc(cells, sizeof(int))};
  t.records = malloc(sizeof(record) * count);
  t.nodes = malloc(sizeof(node) * (t.most_nodes + cells));
  t.candidates = malloc(sizeof(vg_neighbour) * t.room);
  bool has_memory =
      t.grid.starts && t.grid.members && t.grid.nodes && t.records && t.nodes && t.candidates;
  if (has_memory) {
    fill_grid(&t.grid, query, (uint16_t *)t.records);
    answer_all(&t);
  }
  free(t.grid.starts);
  free(t.grid.members);
  free(t.grid.nodes);
  free(t.records);
  free(t.nodes);
  free(t.candidates);
  return has_memory ? VG_OK : VG_NO_MEMORY;
}
