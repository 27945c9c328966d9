/* Numbered points and the distances between them, from a point set or from the caller's function.
 *
 * The functions that work in a space own no memory, so the caller's function may leave them by a
 * long jump. */
#ifndef VG_SPACE_H
#define VG_SPACE_H

#include "core/base/interrupt.h"
#include "core/neighbours/point_set.h"

typedef struct {
  int count;
  const vg_point_set *set; /* NULL if `ask` gives the distances */
  double (*ask)(void *context, int from, int to);
  void *context;
  /* Optional: each point's distance from the nearest thing that it should keep away from. */
  const double *clearance;
  vg_interrupt interrupt;
} vg_space;

/* Sets out[k] to the distance from point i to point others[k], for every k under `count`. */
static inline void vg_space_gather(const vg_space *space, int i, const int *others, int count,
                                   double *out) {
  if (space->set) {
    VG_PICK(vg_point_set_gather)(space->set, i, others, count, out);
    return;
  }
  for (int k = 0; k < count; k++)
    out[k] = space->ask(space->context, i, others[k]);
}

/* The caller's function may depend on the order of its two points, and then the lesser answer
 * counts. This lowers what vg_space_gather gave to the distances back, where those are less. It is
 * a step of its own because most points are turned away before it matters. */
static inline void vg_space_measure_back(const vg_space *space, int i, const int *others, int count,
                                         double *out) {
  for (int k = 0; !space->set && k < count; k++) {
    double back = space->ask(space->context, others[k], i);
    if (back < out[k]) out[k] = back;
  }
}

/* How many distances to measure at once, where the first few may settle the matter. */
static inline int vg_space_batch(const vg_space *space, int left) {
  int batch = space->set ? 8 : 1;
  return left < batch ? left : batch;
}

#endif
