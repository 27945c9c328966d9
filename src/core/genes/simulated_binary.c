#include "core/genes/simulated_binary.h"

#include <math.h>

static const double POWER = 20 + 1; /* the distribution index, and 1 */

/* `fmax` takes NaN to the lower bound. */
static double within(const vg_number_space *space, int i, double value) {
  return fmin(fmax(value, space->low[i]), space->high[i]);
}

/* How far from the parents' middle a child lies, in half gaps, given the room between the nearer
 * parent and its bound, in gaps. The distribution is cut off at that bound. */
static double draw_spread(double room, vg_rng *rng) {
  double share = vg_rng_uniform(rng) * (2 - pow(1 + 2 * room, -POWER));
  return pow(share <= 1 ? share : 1 / (2 - share), 1 / POWER);
}

void vg_cross_simulated_binary(const vg_number_space *space, const double *mate, vg_rng *rng,
                               double *child) {
  for (int i = 0; i < space->length; i++) {
    double choice = vg_rng_uniform(rng);
    double lesser = fmin(child[i], mate[i]), gap = fabs(child[i] - mate[i]);
    if (choice >= 0.5 || gap == 0) continue;
    double spread = choice < 0.25 ? -draw_spread((lesser - space->low[i]) / gap, rng)
                                  : draw_spread((space->high[i] - lesser) / gap - 1, rng);
    child[i] = within(space, i, lesser + gap * (1 + spread) / 2);
  }
}

void vg_mutate_polynomial(const vg_number_space *space, vg_rng *rng, double *child) {
  for (int i = 0; i < space->length; i++) {
    double width = space->high[i] - space->low[i];
    if (vg_rng_uniform(rng) * space->length >= 1 || width == 0) continue;
    bool falls = vg_rng_uniform(rng) < 0.5;
    double room = (falls ? child[i] - space->low[i] : space->high[i] - child[i]) / width;
    double share = vg_rng_uniform(rng);
    double step = width * (1 - pow(share + (1 - share) * pow(1 - room, POWER), 1 / POWER));
    child[i] = within(space, i, falls ? child[i] - step : child[i] + step);
  }
}
