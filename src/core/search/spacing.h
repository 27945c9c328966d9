/* Greedy ways to choose points that lie apart. None needs more memory than a number or two for each
 * point. A choice is an array of the points' numbers. */
#ifndef VG_SPACING_H
#define VG_SPACING_H

#include "core/search/space.h"

/* The farthest-point choice (Gonzalez 1985): each next point is the one farthest from all before
 * it. The least distance among its choice is at least half of the best possible.
 *
 * It goes on from the `held` points in `chosen` until there are `size`, or all that remain are at
 * distance 0, and returns how many there are. With none held, it starts from the point farthest
 * from point 0. `gaps` receives each one's distance from those before it, which is infinite for the
 * first. `scratch` has room for two doubles for each point of the space. */
int vg_choose_farthest(const vg_space *space, int *chosen, int held, int size, double *gaps,
                       double *scratch);

typedef struct {
  double radius;        /* two points clash if they are nearer than this, or at distance 0 */
  const double *merits; /* optional: a number for each point, of which more is better */
  int *chosen;          /* room for `size`; the first `held` of them must not clash */
  int held, size;
} vg_apart;

/* Offers every point in turn to a choice in which no two clash. One that clashes with none joins
 * if there is room, or else takes the place of the worst if it is better. One that clashes with a
 * single member takes that one's place if it is better. */
void vg_choose_apart(const vg_space *space, vg_apart *choice);

/* Many of `count` points of which no two are nearer than `radius`, given the square table of their
 * distances. It takes the point that clashes with the fewest, rules those out, and repeats.
 * Returns how many it put in `chosen`. `clashes` is scratch for `count` numbers. */
int vg_choose_unclashing(const double *distances, int count, double radius, int *chosen,
                         int *clashes);

#endif
