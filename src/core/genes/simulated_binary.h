/* NSGA-II's operators for real numbers within bounds, with its distribution index of 20. Both
 * change a child in place, and keep it within the bounds. */
#ifndef VG_SIMULATED_BINARY_H
#define VG_SIMULATED_BINARY_H

#include "core/genes/numbers.h"

/* Simulated binary crossover (Deb and Agrawal 1995). About half of the numbers move to somewhere
 * near either parent's, by a spread that scales with the gap between the two. */
void vg_cross_simulated_binary(const vg_number_space *space, const double *mate, vg_rng *rng,
                               double *child);

/* Polynomial mutation (Deb and Goyal 1996), of each number by a chance of one in their count. */
void vg_mutate_polynomial(const vg_number_space *space, vg_rng *rng, double *child);

#endif
