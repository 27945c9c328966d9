/* Makes maps, and parts of maps, that have only the patterns of some examples. */
#ifndef VG_WEAVE_H
#define VG_WEAVE_H

#include "core/domains/tiles/patterns.h"

typedef struct {
  const vg_rules *rules;
  const vg_patterns *patterns;
  vg_rng *rng;
  uint16_t *cells;      /* the map, a column at a time */
  const uint16_t *hint; /* optional: the code that each cell takes if it can. It may be `cells` */
  const float *wants;   /* optional: a factor on the chance of each code */
  vg_box box;           /* the cells to decide anew, with their images */
  vg_point start;       /* in the box */
  int effort;           /* about how often each cell may be decided before weaving gives up */
  vg_interrupt interrupt;
} vg_weaving;

/* Each undecided cell has a set of the codes that it may still take, which the patterns over it
 * narrow. Cells are decided outwards from the start, so that no direction is favoured and no hole
 * is left to close. At a dead end the cells round it are undecided again, and more of them each
 * time. Returns VG_INVALID, and leaves the map as it was, if no way was found. */
vg_status vg_weave(const vg_weaving *weaving);

/* quilt.c. Examples side by side, each at the top left of `stride` columns that are otherwise 0. */
typedef struct {
  const uint16_t *cells;
  int count, stride, height;
} vg_examples;

/* Tries `steps` times to copy a rectangle of an example to some place on the map, and to weave the
 * seam round it, as in image quilting (Efros and Freeman 2001). With a `mate`, the rectangle comes
 * from the same place in that map. A step is kept unless it adds to the map's flaw: having lost
 * many of the examples' codes, having them in other shares, or being much like an example.
 * It stops early once `enough` steps have been kept and, unless that is 1, no flaw is left. */
vg_status vg_quilt(vg_weaving weaving, const vg_examples *examples, const uint16_t *mate, int steps,
                   int enough, double *flaw);

#endif
