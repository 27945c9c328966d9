#include "core/neighbours/medoids.h"

#include <stdbool.h>
#include <string.h>

/* Each round lowers the cost, so this only bounds what rounding errors could do. */
enum { MAX_ROUNDS = 200 };

static const double *row_of(const vg_medoids *task, int point) {
  return task->distances + (size_t)point * task->count;
}

static void pick_medoids(const vg_medoids *task, vg_rng *rng) {
  for (int i = 0; i < task->count; i++)
    task->order[i] = i;
  for (int c = 0; c < task->k; c++) {
    int place = c + (int)vg_rng_below(rng, task->count - c);
    task->medoids[c] = task->order[place];
    task->order[place] = task->order[c];
  }
}

/* A medoid stays in its own cluster even if another lies on top of it. */
static void assign(const vg_medoids *task) {
  for (int i = 0; i < task->count; i++) {
    int nearest = 0;
    double least = row_of(task, task->medoids[0])[i];
    for (int c = 1; c < task->k; c++) {
      double distance = row_of(task, task->medoids[c])[i];
      nearest = distance < least ? c : nearest;
      least = distance < least ? distance : least;
    }
    task->clusters[i] = nearest;
  }
  for (int c = 0; c < task->k; c++)
    task->clusters[task->medoids[c]] = c;
}

/* Sorts the points by cluster into `order`, where cluster c stops at ends[c]. */
static void group(const vg_medoids *task) {
  memset(task->ends, 0, sizeof(int) * task->k);
  for (int i = 0; i < task->count; i++)
    task->ends[task->clusters[i]]++;
  for (int c = 0, start = 0; c < task->k; c++) {
    int size = task->ends[c];
    task->ends[c] = start;
    start += size;
  }
  for (int i = 0; i < task->count; i++)
    task->order[task->ends[task->clusters[i]]++] = i;
}

static double total_distance(const double *row, const int *members, int size) {
  double sum = 0;
  for (int i = 0; i < size; i++)
    sum += row[members[i]];
  return sum;
}

/* Moves each medoid to the centre of its cluster. Returns whether any moved. */
static bool recentre(const vg_medoids *task, double *cost) {
  bool moved = false;
  *cost = 0;
  for (int c = 0, start = 0; c < task->k; start = task->ends[c++]) {
    const int *members = task->order + start;
    int size = task->ends[c] - start;
    double least = total_distance(row_of(task, task->medoids[c]), members, size);
    for (int i = 0; i < size; i++) {
      double sum = total_distance(row_of(task, members[i]), members, size);
      if (sum >= least) continue;
      least = sum;
      task->medoids[c] = members[i];
      moved = true;
    }
    *cost += least;
  }
  return moved;
}

double vg_medoids_try(const vg_medoids *task, vg_rng *rng) {
  double cost = 0;
  pick_medoids(task, rng);
  for (int round = 0; round < MAX_ROUNDS; round++) {
    assign(task);
    group(task);
    if (!recentre(task, &cost) || vg_interrupted(&task->interrupt)) break;
  }
  return cost;
}
