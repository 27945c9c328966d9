/* Exact neighbours at the speed of 16-bit arithmetic.
 *
 * Queries and points are rounded to a lattice (rough.h), and the points stream past in chunks.
 * Rounding moves a distance by no more than a known error. So a query's k-th least rough distance,
 * plus twice that error, caps the rough distance of every true neighbour. Only the few points under
 * the cap are measured in doubles.
 *
 * The lattice starts round the queries, and grows to hold the points. It need never reach farther
 * than the queries' k-th neighbours: a point beyond that is drawn in to its edge, and is still too
 * far. If the lattice is too coarse to tell neighbours apart, as between clusters that lie far from
 * each other, the queries are split into groups that each get their own. */
#include "core/neighbours/neighbours.h"
#include "core/neighbours/rough.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
  BLOCK = VG_ROUGH_BLOCK,
  MOST_BATCH = 1024, /* queries whose state is held at once */
  MOST_CHUNK = 52 * VG_ROUGH_ROWS,
  COPY_BITS = 9,
  MOST_SPLITS = 12,
  SMALLEST_SPLIT = 8,
};

/* Between these sizes of the lattice, nothing overflows. */
static const double LEAST_EXTENT = 1e-290, MOST_EXTENT = 1e290;

/* A query on its way. Its first `measured` candidates have true distances, and the rest rough. */
typedef struct {
  int self, found, measured;
  double reach; /* no neighbour is farther */
  vg_neighbour *candidates;
} seeker;

/* Queries that share a lattice. */
typedef struct {
  seeker *seekers;
  int count;
  int widest;    /* the feature in which they differ most */
  double radius; /* and half its range */
  double extent; /* of the lattice, from its centre along each axis */
} group;

/* A point, and how many copies of it have been met. */
typedef struct {
  uint32_t hash;
  int point, count;
} copies;

typedef struct {
  const vg_query *query;
  int chunk, room;
  vg_lattice lattice;
  double error; /* the most that rounding moves a distance, in steps of the lattice */
  double *low, *high;
  uint32_t *queries;      /* [block][word and norm][lane] */
  int32_t *caps;          /* [query] */
  vg_rough_points points; /* the chunk */
  int *places;            /* of its points in the set */
  int32_t *distances, *scratch;
  vg_rough_hit *hits;
  copies *copies; /* by hash */
  seeker *seekers;
  vg_neighbour *candidates;
  int64_t unfiltered; /* the pairs measured in this chunk because too many were under a cap */
} filter;

/* The cap for a distance of so many steps of the lattice. */
static int32_t cap_at(const filter *f, double steps) {
  double cap = f->lattice.euclidean ? steps * steps : steps;
  return cap < INT32_MAX ? (int32_t)cap : INT32_MAX;
}

/* Lowers the cap of query i, given that k points are at a rough distance of `bound` or less. */
static void lower_cap(const filter *f, int i, double bound) {
  int32_t cap = cap_at(f, (f->lattice.euclidean ? sqrt(bound) : bound) + 2 * f->error);
  if (cap < f->caps[i]) f->caps[i] = cap;
}

static double farthest_of(const vg_neighbour *candidates, int count) {
  double farthest = 0;
  for (int c = 0; c < count; c++)
    farthest = candidates[c].distance > farthest ? candidates[c].distance : farthest;
  return farthest;
}

/* Drops the rough candidates of query i that are over its cap. */
static void drop_capped(const filter *f, seeker *s, int i) {
  int kept = s->measured;
  double cap = f->caps[i];
  vg_neighbour *candidates = s->candidates;
  for (int c = kept, found = s->found; c < found; c++) {
    vg_neighbour candidate = candidates[c];
    candidates[kept] = candidate;
    kept += candidate.distance <= cap;
  }
  s->found = kept;
}

/* The same, after lowering the cap as far as those candidates allow. */
static void prune(const filter *f, seeker *s, int i) {
  vg_neighbour *rough = s->candidates + s->measured;
  if (s->found - s->measured > f->query->k) {
    int k = vg_keep_nearest(f->query, rough, s->found - s->measured);
    lower_cap(f, i, farthest_of(rough, k));
  }
  drop_capped(f, s, i);
}

static void measure(const filter *f, seeker *s) {
  int count = s->found - s->measured;
  VG_PICK(vg_measure)(f->query->set, s->self, s->candidates + s->measured, count);
  vg_count_work(f->query, count);
  s->measured = s->found;
}

/* Leaves query i with only its k nearest so far, measured. That much holds on any lattice. */
static void settle(const filter *f, seeker *s, int i) {
  measure(f, s);
  s->found = s->measured = vg_keep_nearest(f->query, s->candidates, s->found);
  if (s->found < f->query->k) return;
  s->reach = farthest_of(s->candidates, s->found);
  int32_t cap = cap_at(f, s->reach * f->lattice.scale + f->error);
  if (cap < f->caps[i]) f->caps[i] = cap;
}

/* Settles every query, and returns the extent past which no point can be a neighbour. */
static double settle_all(const filter *f, const group *g) {
  double reach = 0;
  for (int i = 0; i < g->count; i++) {
    prune(f, &g->seekers[i], i);
    settle(f, &g->seekers[i], i);
    reach = fmax(reach, g->seekers[i].reach);
  }
  return fmax(1.01 * (g->radius + reach), LEAST_EXTENT);
}

/* Puts the lattice's centre in the middle of the group. */
static void centre_on(filter *f, group *g) {
  const double *const *reals = f->query->set->reals, *points[MOST_BATCH];
  int length = f->lattice.length;
  for (int i = 0; i < g->count; i++)
    points[i] = reals[g->seekers[i].self];
  memcpy(f->low, reals[g->seekers->self], sizeof(double) * length);
  memcpy(f->high, f->low, sizeof(double) * length);
  VG_PICK(vg_rough_enclose)(f->low, f->high, points, g->count, length);
  for (int d = 0; d < length; d++) {
    double centre = f->lattice.centre[d] = f->low[d] / 2 + f->high[d] / 2;
    double radius = fmax(f->high[d] - centre, centre - f->low[d]);
    if (radius > g->radius) {
      g->radius = radius;
      g->widest = d;
    }
  }
}

/* Gives the lattice an extent, and rounds the group's settled queries to it. The chunk is lost. */
static void set_extent(filter *f, group *g, double extent) {
  g->extent = extent;
  f->lattice.scale = f->lattice.reach / extent;
  size_t words = f->lattice.words;
  for (int first = 0; first < g->count; first += VG_ROUGH_ROWS) {
    int count = g->count - first < VG_ROUGH_ROWS ? g->count - first : VG_ROUGH_ROWS;
    const double *points[VG_ROUGH_ROWS];
    for (int j = 0; j < count; j++)
      points[j] = f->query->set->reals[g->seekers[first + j].self];
    VG_PICK(vg_rough_round)(&f->lattice, points, count, &f->points);
    for (int j = 0, i = first; j < count; j++, i++) {
      uint32_t *lane = f->queries + i / BLOCK * (words + 1) * BLOCK + i % BLOCK;
      const uint32_t *word = f->points.words + j * words;
      uint32_t factor = f->lattice.euclidean ? -2U : 1;
      for (size_t w = 0; w < words; w++)
        lane[w * BLOCK] = (word[w] * factor & 0xffff) | (word[w] & 0xffff0000) * factor;
      lane[words * BLOCK] = f->points.norms[j];
      f->caps[i] = cap_at(f, g->seekers[i].reach * f->lattice.scale + f->error);
    }
  }
}

/* The extent that would hold the points. */
static double extent_of(const filter *f, const double *const *points, int count) {
  double extent = 0;
  memcpy(f->low, f->lattice.centre, sizeof(double) * f->lattice.length);
  memcpy(f->high, f->low, sizeof(double) * f->lattice.length);
  VG_PICK(vg_rough_enclose)(f->low, f->high, points, count, f->lattice.length);
  for (int d = 0; d < f->lattice.length; d++)
    extent =
        fmax(extent, fmax(f->high[d] - f->lattice.centre[d], f->lattice.centre[d] - f->low[d]));
  return extent;
}

/* Rounds a chunk, on a larger lattice if it needs one. `enough` is an extent that no neighbour lies
 * beyond. Returns false if the numbers are too large. */
static bool round_chunk(filter *f, group *g, const double *const *points, int count,
                        double *enough) {
  if (VG_PICK(vg_rough_round)(&f->lattice, points, count, &f->points)) return true;
  if (g->extent < *enough) *enough = settle_all(f, g);
  if (g->extent >= *enough) return true;
  double extent = fmin(1.25 * fmax(extent_of(f, points, count), 1.25 * g->extent), *enough);
  if (extent > MOST_EXTENT) return false;
  set_extent(f, g, extent);
  VG_PICK(vg_rough_round)(&f->lattice, points, count, &f->points);
  return true;
}

/* Whether more than k points equal to this one have been met. They are earlier, and so nearer. */
static bool is_spare_copy(const filter *f, int point, uint32_t hash) {
  const vg_point_set *set = f->query->set;
  copies *seen = &f->copies[hash >> (32 - COPY_BITS)];
  if (seen->count > 0 && seen->hash == hash &&
      memcmp(set->reals[seen->point], set->reals[point], sizeof(double) * set->length) == 0)
    return ++seen->count > f->query->k + 1;
  *seen = (copies){hash, point, 1};
  return false;
}

/* Takes spare copies out of the chunk that starts at `first`. Returns how many points are left. */
static int drop_copies(const filter *f, int first, int count) {
  const vg_rough_points *points = &f->points;
  size_t words = f->lattice.words;
  int kept = 0;
  for (int j = 0; j < count; j++) {
    if (is_spare_copy(f, first + j, points->hashes[j])) continue;
    if (kept < j) memcpy(points->words + kept * words, points->words + j * words, 4 * words);
    points->norms[kept] = points->norms[j];
    f->places[kept++] = first + j;
  }
  return kept;
}

static void make_room(filter *f, seeker *s, int i) {
  prune(f, s, i);
  if (s->found < f->room - f->query->k / 4 - 8) return;
  int rough = s->found - s->measured;
  if (rough > f->query->k + 8) f->unfiltered += rough;
  settle(f, s, i);
}

/* Lowers the caps of a block by the chunk's distances, of which one may be a query's to itself. */
static void tighten(const filter *f, const vg_rough_block *block, int first) {
  float bounds[BLOCK];
  VG_PICK(vg_rough_bounds)(block, f->query->k + 1, bounds, f->scratch);
  for (int lane = 0; lane < block->lanes; lane++)
    lower_cap(f, first + lane, bounds[lane]);
}

/* Offers the chunk's points to the block of queries from `first` on. The next chunk starts at point
 * `next`, and each block fetches a part of it. */
static void pass_block(filter *f, const group *g, int first, int points, int next) {
  int k = f->query->k, lanes = g->count - first < BLOCK ? g->count - first : BLOCK;
  const uint32_t *words = f->queries + (size_t)first * (f->lattice.words + 1);
  vg_rough_block block = {
      .words = words, .lanes = lanes, .points = points, .distances = f->distances};
  int part = (f->chunk * BLOCK + g->count - 1) / g->count, skipped = first / BLOCK * part;
  int remaining = f->query->end - next - skipped;
  if (remaining > 0) {
    block.coming = f->query->set->reals + next + skipped;
    block.coming_count = remaining < part ? remaining : part;
  }
  VG_PICK(vg_rough_distances)(&f->lattice, &block, &f->points);
  int hits = 0, pairs = INT32_MAX;
  bool can_tighten = points > k + 1;
  if (f->caps[first] < INT32_MAX || !can_tighten)
    hits = VG_PICK(vg_rough_hits)(&block, f->caps + first, f->hits, &pairs);
  if (can_tighten && pairs > lanes * (k + k / 2 + 8)) {
    tighten(f, &block, first);
    hits = VG_PICK(vg_rough_hits)(&block, f->caps + first, f->hits, &pairs);
  }
  for (const vg_rough_hit *hit = f->hits; hit < f->hits + hits; hit++) {
    const int32_t *distances = f->distances + (size_t)hit->point * BLOCK;
    int place = f->places[hit->point];
    for (uint32_t left = hit->lanes; left; left &= left - 1) {
      int lane = __builtin_ctz(left);
      seeker *s = &g->seekers[first + lane];
      s->candidates[s->found] = (vg_neighbour){distances[lane], place};
      s->found += place != s->self;
      if (s->found == f->room) make_room(f, s, first + lane);
    }
  }
}

/* Moves the queries under the middle of the widest feature to the front. Returns their number. */
static int split(const filter *f, const group *g) {
  int under = 0;
  for (int i = 0; i < g->count; i++) {
    seeker moved = g->seekers[i];
    if (f->query->set->reals[moved.self][g->widest] >= f->lattice.centre[g->widest]) continue;
    g->seekers[i] = g->seekers[under];
    g->seekers[under++] = moved;
  }
  return under;
}

static void answer_all(const filter *f, const group *g) {
  for (int i = 0, k = f->query->k; i < g->count; i++) {
    seeker *s = &g->seekers[i];
    if (s->found > k + k / 2 + 2) prune(f, s, i);
    measure(f, s);
    vg_answer(f->query, s->self, s->candidates, s->found);
  }
}

/* Answers some settled queries, which have yet to meet the points from `first` on. */
/* NOLINTNEXTLINE(misc-no-recursion): at most MOST_SPLITS deep */
static bool answer(filter *f, seeker *seekers, int count, int first, int depth) {
  const vg_query *query = f->query;
  if (count == 0) return true;
  group g = {.seekers = seekers, .count = count};
  centre_on(f, &g);
  if (g.radius > MOST_EXTENT) return false;
  set_extent(f, &g, fmax(1.25 * g.radius, LEAST_EXTENT));
  memset(f->copies, 0, sizeof(copies) << COPY_BITS);
  double enough = INFINITY;
  while (first < query->end) {
    if (vg_interrupted(&query->interrupt)) return false;
    int points = query->end - first < f->chunk ? query->end - first : f->chunk;
    if (!round_chunk(f, &g, query->set->reals + first, points, &enough)) return false;
    int kept = drop_copies(f, first, points);
    f->unfiltered = 0;
    for (int i = 0; i < count; i += BLOCK)
      pass_block(f, &g, i, kept, first + points);
    first += points;
    bool is_coarse = f->unfiltered > (int64_t)count * points / 16;
    if (!is_coarse || first == query->end || depth == MOST_SPLITS) continue;
    enough = settle_all(f, &g);
    if (enough < g.extent / 4) return answer(f, seekers, count, first, depth + 1);
    if (count < SMALLEST_SPLIT) continue;
    int under = split(f, &g);
    return answer(f, seekers, under, first, depth + 1) &&
           answer(f, seekers + under, count - under, first, depth + 1);
  }
  answer_all(f, &g);
  return true;
}

/* Hands out the buffers from `memory`, each on a cache line. Returns the bytes that they take, and
 * sets `cleared` to those at the start that are read before all of them have been written. */
static size_t lay_out(filter *f, char *memory, size_t batch, size_t *cleared) {
  size_t used = 0, words = f->lattice.words, chunk = f->chunk;
#define TAKE(field, count)                                                                         \
  f->field = memory ? (void *)(memory + used) : NULL;                                              \
  used += (sizeof *f->field * (count) + 63) & ~(size_t)63
  TAKE(queries, batch * (words + 1));
  TAKE(caps, batch);
  TAKE(points.words, chunk * words);
  TAKE(points.norms, chunk);
  TAKE(distances, chunk * BLOCK);
  *cleared = used;
  TAKE(points.hashes, chunk);
  TAKE(lattice.centre, f->lattice.length);
  TAKE(low, f->lattice.length);
  TAKE(high, f->lattice.length);
  TAKE(places, chunk);
  TAKE(scratch, chunk * BLOCK);
  TAKE(hits, chunk);
  TAKE(copies, 1 << COPY_BITS);
  TAKE(seekers, batch);
  TAKE(candidates, batch * f->room);
#undef TAKE
  return used;
}

/* `wanted`, held to at most `most` and rounded up to a multiple of `step`. */
static int size_for(int wanted, int most, int step) {
  return ((wanted < most ? wanted : most) + step - 1) / step * step;
}

/* The reach keeps squared distances under 2^31, and twice a feature within 16 bits. Rounding moves
 * a feature by half a step, and a trifle more on its way through a float. */
static filter plan(const vg_query *query) {
  int length = query->set->length;
  bool euclidean = query->set->metric == VG_EUCLIDEAN;
  int reach = (int)fmin(sqrt((double)INT32_MAX / length) / 2, 16383);
  int points = query->end - query->first, fitting = (1 << 18) / length;
  return (filter){
      .query = query,
      .chunk = size_for(points < fitting ? points : fitting, MOST_CHUNK, VG_ROUGH_ROWS),
      .room = 2 * query->k + 25, /* odd, so that the lists do not crowd one part of the cache */
      .lattice = {.length = length,
                  .words = (length + 1) / 2,
                  .reach = reach,
                  .euclidean = euclidean},
      .error = 1.01 * (euclidean ? sqrt(length) : length) + 1,
  };
}

vg_status vg_filtered_neighbours(const vg_query *query) {
  filter f = plan(query);
  int fitting = (1 << 20) / f.room;
  int batch = size_for(query->queries < fitting ? query->queries : fitting, MOST_BATCH, BLOCK);
  size_t cleared;
  char *memory = malloc(lay_out(&f, NULL, batch, &cleared) + 64);
  if (!memory) return VG_NO_MEMORY;
  lay_out(&f, memory + (-(uintptr_t)memory & 63), batch, &cleared);
  memset(f.queries, 0, cleared);
  bool is_answered = true;
  for (int start = 0; is_answered && start < query->queries; start += batch) {
    int count = query->queries - start < batch ? query->queries - start : batch;
    for (int i = 0; i < count; i++)
      f.seekers[i] = (seeker){
          .self = start + i, .reach = INFINITY, .candidates = f.candidates + (size_t)i * f.room};
    is_answered = answer(&f, f.seekers, count, query->first, 0);
  }
  free(memory);
  return is_answered ? VG_OK : VG_TOO_LARGE;
}
