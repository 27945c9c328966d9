/* Genomes that are arrays of real numbers: making, mutating and crossing them.
 *
 * Every vector that a function is given must be as long as its space, and so must its output. What
 * it writes is always finite, and within the bounds if there are any. */
#ifndef VG_NUMBERS_H
#define VG_NUMBERS_H

#include "core/base/rng.h"
#include "core/base/vector.h"

#include <stdbool.h>

/* Where the numbers may lie. A bounded space has `low` and `high`. In an unbounded one those are
 * NULL, and the numbers begin about `step` away from `start`. */
typedef struct {
  int length;
  const vg_vector *low, *high, *start;
  double step;
} vg_number_space;

/* Draws each number uniformly within its bounds, or as start + step * N(0, 1). */
void vg_numbers_random(const vg_number_space *space, vg_rng *rng, double *genome);

/* Moves one, two, a few or all of the numbers that are free to move. They share one step size. */
void vg_numbers_mutate(const vg_number_space *space, const vg_vector *parent, vg_rng *rng,
                       double *child);

/* The Iso+LineDD operator (Vassiliades and Mouret 2018):
 * child = a + 0.01 * range * N(0, I) + 0.2 * N(0, 1) * (b - a). With no bounds, range is 4 steps.
 */
void vg_numbers_cross(const vg_number_space *space, const vg_vector *a, const vg_vector *b,
                      vg_rng *rng, double *child);

/* Writes how far along its range each number lies, from 0 to 1. The space must be bounded. Returns
 * false if a number is out of bounds. */
bool vg_numbers_fractions(const vg_number_space *space, const vg_vector *genome, double *fractions);

#endif
