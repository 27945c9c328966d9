#include "core/search/pareto.h"

#include "core/search/ranking.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NONE = -1 };

typedef struct {
  const double *columns;
  int count, objectives;
  vg_ranked *order, *part, *spare;
  int *earlier; /* for each point, the one that joined its front before it */
  int *latest;  /* for each front, the point that joined it last */
} sorting;

static double value_of(const sorting *self, int point, int objective) {
  return self->columns[(size_t)objective * self->count + point];
}

/* Sorts by falling score, keeping the order of equals. */
static void sort(const sorting *self, vg_ranked *items, int count) {
  const vg_ranked *sorted = vg_rank(items, self->spare, count);
  memmove(items, sorted, count * sizeof *items);
}

static void sort_by(const sorting *self, vg_ranked *items, int count, int objective) {
  for (int i = 0; i < count; i++)
    items[i].score = value_of(self, items[i].index, objective);
  sort(self, items, count);
}

static bool dominates(const sorting *self, int one, int other) {
  bool is_better = false;
  for (int objective = 0; objective < self->objectives; objective++) {
    double ours = value_of(self, one, objective), theirs = value_of(self, other, objective);
    if (ours < theirs) return false;
    is_better |= ours > theirs;
  }
  return is_better;
}

/* Of two objectives, a front's latest point is its best on the second, and so decides alone. */
static bool front_dominates(const sorting *self, int front, int point) {
  for (int member = self->latest[front]; member != NONE; member = self->earlier[member]) {
    if (dominates(self, member, point)) return true;
    if (self->objectives <= 2) break;
  }
  return false;
}

/* The efficient non-dominated sort (Zhang, Tian, Cheng and Jin 2015). Points come in falling
 * lexical order, so none dominates an earlier one, and each joins the first front that does not
 * dominate it. It leaves `order` by fronts, each point with minus its front for its score. */
static int sort_into_fronts(const sorting *self) {
  for (int i = 0; i < self->count; i++)
    self->order[i].index = i;
  for (int objective = self->objectives - 1; objective >= 0; objective--)
    sort_by(self, self->order, self->count, objective);
  int fronts = 0;
  for (int i = 0; i < self->count; i++) {
    int point = self->order[i].index, low = 0, high = fronts;
    while (low < high) {
      int middle = (low + high) / 2;
      if (front_dominates(self, middle, point))
        low = middle + 1;
      else
        high = middle;
    }
    if (low == fronts) self->latest[fronts++] = NONE;
    self->earlier[point] = self->latest[low];
    self->latest[low] = point;
    self->order[i].score = -low;
  }
  sort(self, self->order, self->count);
  return fronts;
}

/* Adds each member's crowding distance on one objective to `room`, or infinity at an end. */
static void add_room(const sorting *self, const vg_ranked *front, int size, int objective,
                     double *room) {
  /* Later objectives take ties the other way round, so that of equal points each has one side. */
  vg_ranked *part = self->part;
  for (int i = 0; i < size; i++)
    part[i] = front[objective == 0 ? i : size - 1 - i];
  sort_by(self, part, size, objective);
  double span = part[0].score - part[size - 1].score;
  if (objective == 0 || span > 0) room[part[0].index] = room[part[size - 1].index] = INFINITY;
  if (!(span > 0 && isfinite(span))) return;
  for (int i = 1; i < size - 1; i++)
    room[part[i].index] += (part[i - 1].score - part[i + 1].score) / span;
}

static void score_fronts(const sorting *self, int fronts, double *scores) {
  const vg_ranked *front = self->order, *end = self->order + self->count;
  memset(scores, 0, self->count * sizeof *scores);
  for (int worse = fronts - 1; worse >= 0; worse--) {
    int size = 1;
    while (front + size < end && front[size].score == front[0].score)
      size++;
    for (int objective = 0; objective < self->objectives; objective++)
      add_room(self, front, size, objective, scores);
    for (int i = 0; i < size; i++) {
      double *score = &scores[front[i].index];
      *score = worse + fmin(*score, self->objectives + 1) / (self->objectives + 2);
    }
    front += size;
  }
}

vg_status vg_pareto_scores(const double *columns, int count, int objectives, double *scores) {
  if (count <= 0) return VG_OK;
  size_t n = count;
  vg_ranked *ranked = calloc(3 * n, sizeof *ranked);
  int *links = calloc(2 * n, sizeof *links);
  vg_status status = ranked && links ? VG_OK : VG_NO_MEMORY;
  if (status == VG_OK) {
    sorting self = {columns,    count,          objectives, ranked,
                    ranked + n, ranked + 2 * n, links,      links + n};
    score_fronts(&self, sort_into_fronts(&self), scores);
  }
  free(ranked);
  free(links);
  return status;
}
