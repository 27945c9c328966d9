#include "core/genes/numbers.h"

#include <float.h>
#include <math.h>

static double low_of(const vg_number_space *space, int i) {
  return space->low ? vg_vector_get(space->low, i) : -DBL_MAX;
}

static double high_of(const vg_number_space *space, int i) {
  return space->high ? vg_vector_get(space->high, i) : DBL_MAX;
}

/* The width of the bounds. With none, it is the stretch that holds 95% of random numbers. */
static double range_of(const vg_number_space *space, int i) {
  return space->low ? high_of(space, i) - low_of(space, i) : 4 * space->step;
}

/* The nearest value that number `i` may take. NaN becomes the lower bound. */
static double clamped(const vg_number_space *space, int i, double value) {
  double low = low_of(space, i), high = high_of(space, i);
  if (value > high) return high;
  return value >= low ? value : low;
}

static bool is_free(const vg_number_space *space, int i) {
  return low_of(space, i) < high_of(space, i);
}

void vg_numbers_random(const vg_number_space *space, vg_rng *rng, double *genome) {
  for (int i = 0; i < space->length; i++) {
    double value = space->low ? low_of(space, i) + range_of(space, i) * vg_rng_uniform(rng)
                              : vg_vector_get(space->start, i) + space->step * vg_rng_normal(rng);
    genome[i] = clamped(space, i, value);
  }
}

/* How many numbers a mutation moves: one, two, three to eight, or all. */
static int draw_count(int all, vg_rng *rng) {
  double kind = vg_rng_uniform(rng);
  if (kind < 0.35) return 1;
  if (kind < 0.55) return 2;
  return kind < 0.75 ? 3 + (int)vg_rng_below(rng, 6) : all;
}

/* A mutation's step size, as a share of the range. With bounds it is 10^u for u from -3 to -0.3.
 * Without, it is 10^u steps for u from -2 to 0.5. */
static double draw_size(const vg_number_space *space, vg_rng *rng) {
  double u = vg_rng_uniform(rng);
  return space->low ? pow(10, -3 + 2.7 * u) : pow(10, -2 + 2.5 * u) / 4;
}

/* Moves a free number. It goes the other way if a bound stops it, and to the next double if the
 * move is lost to rounding, so that it always changes. */
static double moved(const vg_number_space *space, int i, double value, double move) {
  double result = clamped(space, i, value + move);
  if (result == value) result = clamped(space, i, value - move);
  if (result != value) return result;
  return nextafter(value, value < high_of(space, i) ? high_of(space, i) : low_of(space, i));
}

void vg_numbers_mutate(const vg_number_space *space, const vg_vector *parent, vg_rng *rng,
                       double *child) {
  int left = 0; /* the free numbers that have not been passed yet */
  for (int i = 0; i < space->length; i++) {
    child[i] = clamped(space, i, vg_vector_get(parent, i));
    left += is_free(space, i);
  }
  int wanted = draw_count(left, rng);
  double size = draw_size(space, rng);
  /* Taking each with the chance wanted / left makes every set of that size equally likely. */
  for (int i = 0; wanted > 0 && left > 0; i++) {
    if (!is_free(space, i)) continue;
    if (wanted >= left || vg_rng_below(rng, left) < (uint64_t)wanted) {
      child[i] = moved(space, i, child[i], size * vg_rng_normal(rng) * range_of(space, i));
      wanted--;
    }
    left--;
  }
}

void vg_numbers_cross(const vg_number_space *space, const vg_vector *a, const vg_vector *b,
                      vg_rng *rng, double *child) {
  double along = 0.2 * vg_rng_normal(rng);
  for (int i = 0; i < space->length; i++) {
    double from = vg_vector_get(a, i), noise = 0.01 * vg_rng_normal(rng) * range_of(space, i);
    child[i] = clamped(space, i, from + noise + along * (vg_vector_get(b, i) - from));
  }
}

bool vg_numbers_fractions(const vg_number_space *space, const vg_vector *genome,
                          double *fractions) {
  for (int i = 0; i < space->length; i++) {
    double value = vg_vector_get(genome, i), range = range_of(space, i);
    if (value < low_of(space, i) || value > high_of(space, i) || !isfinite(range)) return false;
    fractions[i] = range > 0 ? (value - low_of(space, i)) / range : 0;
  }
  return true;
}
