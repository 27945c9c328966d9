#include "core/base/rng.h"

#include <math.h>

static uint64_t split_mix(uint64_t *counter) {
  uint64_t z = *counter += 0x9e3779b97f4a7c15U;
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9U;
  z = (z ^ z >> 27) * 0x94d049bb133111ebU;
  return z ^ z >> 31;
}

vg_rng vg_rng_seeded(uint64_t seed) {
  vg_rng rng;
  for (int i = 0; i < 4; i++)
    rng.state[i] = split_mix(&seed);
  return rng;
}

vg_rng vg_rng_split(const vg_rng *parent, uint64_t key) {
  for (int i = 0; i < 4; i++)
    key = split_mix(&key) ^ parent->state[i];
  return vg_rng_seeded(split_mix(&key));
}

/* Leva's ratio of uniforms: two quadratic bounds settle 99% of draws without a logarithm. */
double vg_rng_normal(vg_rng *rng) {
  for (;;) {
    double u = 1 - vg_rng_uniform(rng), v = 1.7156 * (vg_rng_uniform(rng) - 0.5);
    double x = u - 0.449871, y = fabs(v) + 0.386595;
    double q = x * x + y * (0.196 * y - 0.25472 * x);
    if (q < 0.27597 || (q <= 0.27846 && v * v <= -4 * u * u * log(u))) return v / u;
  }
}
