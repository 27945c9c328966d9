/* Before the output's sigmoid, a tile's height is linear in the weights into the output. With F the
 * values that those weights meet at each tile, scaled by their spreads, the least change of weights
 * that moves the tiles by d is F'Qd, where Q is the inverse of FF' + damping: a Levenberg-Marquardt
 * step in its dual form. Its cost is d'Qd. So the fit finds the cheapest d that puts every tile in
 * its zone, and takes that one step. Siblings have the same F, and so the same Q. */
#include "core/base/blas.h"
#include "core/domains/terrain/slopes.h"

#include <cblas.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>

/* LAPACK. The last argument is the length of the string, which Fortran passes unseen. */
void dpotrf_(const char *half, const blasint *n, double *a, const blasint *stride, blasint *info,
             size_t length);
void dpotri_(const char *half, const blasint *n, double *a, const blasint *stride, blasint *info,
             size_t length);

enum { SWEEPS = 100 };
static const double DAMPING = 1e-5;
static const double SETTLED = 1e-4; /* a smaller change of a move is not worth making */
static const double MARGIN = 0.1;   /* the share of a zone that is kept clear at either end */
static const double EXTREME = 0.06; /* what a wildcard keeps clear, where the sigmoid flattens */

typedef struct {
  int tiles, weights;
  double *features;               /* F transposed: a row for each weight */
  double *inverse;                /* Q */
  double *spreads, *change;       /* for each weight */
  double *inputs, *moves, *pulls; /* for each tile: the input to the output node, d, and Qd */
} problem;

/* A node's value is taken from 1/2, so that a change of its weight leaves the mean height alone. */
static void measure(const problem *p, const vg_cppn *network, vg_cppn_row *values, int side) {
  const vg_cppn_link *links = network->links + vg_terrain_first_link(network);
  for (int first = 0; first < p->tiles; first += VG_CPPN_BLOCK) {
    int count = p->tiles - first < VG_CPPN_BLOCK ? p->tiles - first : VG_CPPN_BLOCK;
    vg_terrain_run(network, values, side, side, first);
    for (int w = 0; w < p->weights; w++) {
      const float *row = values[links[w].from];
      double *features = p->features + (size_t)w * p->tiles + first;
      for (int i = 0; i < count; i++)
        features[i] = p->spreads[w] * (w ? row[i] - 0.5 : 1);
    }
  }
}

/* Finds the inputs that the links into an output give, as a change from weights of 0. */
static void find_inputs(const problem *p, const vg_cppn_link *links) {
  double bias = links[0].weight;
  for (int w = 1; w < p->weights; w++) {
    p->change[w] = links[w].weight / p->spreads[w];
    bias += links[w].weight / 2.0;
  }
  p->change[0] = bias / p->spreads[0];
  cblas_dgemv(CblasRowMajor, CblasTrans, p->weights, p->tiles, 1, p->features, p->tiles, p->change,
              1, 0, p->inputs, 1);
}

static bool invert(const problem *p) {
  blasint n = p->tiles, info = 0;
  double *q = p->inverse;
  cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, n, p->weights, 1, p->features, n, 0, q, n);
  for (int i = 0; i < n; i++)
    q[i * n + i] += DAMPING;
  dpotrf_("L", &n, q, &n, &info, 1);
  if (info == 0) dpotri_("L", &n, q, &n, &info, 1);
  for (int i = 0; i < n; i++)
    for (int j = 0; j < i; j++)
      q[i * n + j] = q[j * n + i];
  return info == 0;
}

static double logit(double height) {
  return log(height / (1 - height));
}

typedef struct {
  double low, high;
} range;

/* The points a side at which a tile is held. At level 1 the middles alone lie so far apart that an
 * island could reach the edge of the map between them. */
static int points_in(const vg_terrain_sketch *sketch) {
  return sketch->side == 3 ? 3 : 1;
}

/* The heights of a zone, less a share of it at each end that meets another zone. */
static range range_of(int zone, int zone_count, double margin) {
  if (zone == VG_TERRAIN_WILDCARD) return (range){EXTREME, 1 - EXTREME};
  return (range){(zone + (zone == 0 ? MARGIN : margin)) / zone_count,
                 (zone + 1 - (zone + 1 == zone_count ? MARGIN : margin)) / zone_count};
}

/* The heights allowed at a point. At level 1 a tile's middle keeps well away from the shore. Its
 * other points may take the zone of any tile that they border, or stray a little, as into a lake.
 */
static range range_at(const vg_terrain_sketch *sketch, int point) {
  if (points_in(sketch) == 1) return range_of(sketch->zones[point], sketch->zone_count, MARGIN);
  int row = point / 9, column = point % 9;
  double margin = row % 3 == 1 && column % 3 == 1 ? 2 * MARGIN : -1.5 * MARGIN;
  range allowed = {1, 0};
  for (int y = row ? row - 1 : 0; y <= row + 1 && y < 9; y++)
    for (int x = column ? column - 1 : 0; x <= column + 1 && x < 9; x++) {
      range near = range_of(sketch->zones[y / 3 * 3 + x / 3], sketch->zone_count, margin);
      allowed = (range){fmin(allowed.low, near.low), fmax(allowed.high, near.high)};
    }
  return allowed;
}

/* What a lift leaves of a range. One that takes in both land and sea stays whole. */
static range lifted(range whole, vg_slopes_lift lift) {
  if (whole.low < 0.5 && whole.high > 0.5) return whole;
  double cut = (whole.low < 0.5 ? lift.sea : lift.land) * (whole.high - whole.low);
  return (range){whole.low + fmax(cut, 0), whole.high + fmin(cut, 0)};
}

static void find_pulls(const problem *p) {
  int n = p->tiles;
  cblas_dgemv(CblasRowMajor, CblasNoTrans, n, n, 1, p->inverse, n, p->moves, 1, 0, p->pulls, 1);
}

/* Projected Gauss-Seidel. Every iterate keeps to the zones, so more sweeps only make the ground
 * more natural. The pulls are kept up to date, so a tile that stays at a bound costs nothing. */
static void settle(const problem *p, const vg_terrain_sketch *sketch, vg_slopes_lift lift) {
  double lows[VG_TERRAIN_MAX_TILES], highs[VG_TERRAIN_MAX_TILES];
  for (int t = 0; t < p->tiles; t++) {
    range allowed = lifted(range_at(sketch, t), lift);
    lows[t] = logit(allowed.low) - p->inputs[t];
    highs[t] = logit(allowed.high) - p->inputs[t];
    p->moves[t] = fmax(lows[t], fmin(0, highs[t]));
  }
  find_pulls(p);
  for (int sweep = 0; sweep < SWEEPS; sweep++)
    for (int t = 0; t < p->tiles; t++) {
      const double *row = p->inverse + (size_t)t * p->tiles;
      double best = fmax(lows[t], fmin(p->moves[t] - p->pulls[t] / row[t], highs[t]));
      if (fabs(best - p->moves[t]) < SETTLED) continue;
      cblas_daxpy(p->tiles, best - p->moves[t], row, 1, p->pulls, 1);
      p->moves[t] = best;
    }
}

static void move_weight(vg_cppn_link *link, double change) {
  double moved = link->weight + change;
  if (fabs(moved) < FLT_MAX) link->weight = (float)moved;
}

static void take_step(const problem *p, vg_cppn_link *links) {
  int n = p->tiles;
  cblas_dgemv(CblasRowMajor, CblasNoTrans, p->weights, n, 1, p->features, n, p->pulls, 1, 0,
              p->change, 1);
  double bias = p->spreads[0] * p->change[0];
  for (int w = 1; w < p->weights; w++) {
    move_weight(links + w, p->spreads[w] * p->change[w]);
    bias -= p->spreads[w] * p->change[w] / 2;
  }
  move_weight(links, bias);
}

vg_status vg_slopes_fit(vg_cppn *const *siblings, const vg_slopes_lift *lifts, int count,
                        const vg_terrain_sketch *sketch) {
  const vg_cppn *network = siblings[0];
  int first = vg_terrain_first_link(network), side = points_in(sketch) * sketch->side;
  size_t tiles = (size_t)side * side, weights = network->link_count - first;
  size_t numbers = (weights + tiles + 3) * tiles + 2 * weights;
  /* BLAS may sum in an order that depends on alignment, so the block has a fixed one. */
  char *block = calloc(1, 64 + sizeof(vg_cppn_row) * network->node_count + 8 * numbers);
  if (!block) return VG_NO_MEMORY;
  vg_cppn_row *values = (vg_cppn_row *)(block + -(uintptr_t)block % 64);
  problem p = {.tiles = (int)tiles, .weights = (int)weights};
  p.features = (double *)(values + network->node_count);
  p.inverse = p.features + weights * tiles;
  p.spreads = p.inverse + tiles * tiles;
  p.change = p.spreads + weights;
  p.inputs = p.change + weights;
  p.moves = p.inputs + tiles;
  p.pulls = p.moves + tiles;
  vg_slopes_spreads(network, p.spreads);
  measure(&p, network, values, side);
  bool held = vg_blas_hold();
  bool is_inverted = held && invert(&p);
  for (int i = 0; is_inverted && i < count; i++) {
    find_inputs(&p, siblings[i]->links + first);
    settle(&p, sketch, lifts[i]);
    take_step(&p, siblings[i]->links + first);
  }
  if (held) vg_blas_release();
  free(block);
  return held ? VG_OK : VG_NO_MEMORY;
}
