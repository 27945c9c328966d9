/* NSGA-II's ordering of points under several objectives (Deb, Pratap, Agarwal and Meyarivan 2002),
 * as one number for each point. All the objectives are maximised, and none may be NaN.
 *
 * One point dominates another if it is as good on every objective and better on one. The first
 * front is the points that nothing dominates, the second is those that only the first dominates,
 * and so on. Within a front, a point with more room round it ranks higher. */
#ifndef VG_PARETO_H
#define VG_PARETO_H

#include "core/base/status.h"

/* `columns` holds `count` values of one objective after another. The whole part of a score counts
 * the fronts that are worse than the point's own. The fraction is its crowding distance, over
 * objectives + 2. That distance is the gap between its two neighbours as a share of the front's
 * span, summed over the objectives; or objectives + 1 at an end of the front. */
vg_status vg_pareto_scores(const double *columns, int count, int objectives, double *scores);

#endif
