/* Building a modular ship from its schema, and measuring it.
 *
 * A ship is symmetric, so all work is done on its right half, in bit masks no larger than that
 * half. Here x counts from the mirror axis and y from the top of the canvas. */
#ifndef VG_SHIP_H
#define VG_SHIP_H

#include "core/domains/ship/shipyard.h"

typedef struct {
  const vg_part *part;
  int x, y;
  bool on_axis; /* then only its right half is drawn */
} vg_placement;

/* The layers of a survey. */
enum {
  VG_FOOTPRINT,
  VG_OUTLINE,
  VG_OVERLAP,      /* pixels of more than one part */
  VG_LINE_OF_FIRE, /* pixels in front of a weapon */
  VG_EXHAUST,      /* pixels behind a thruster, those of connectors aside */
  VG_SOLID,        /* pixels of parts other than connectors */
  VG_LAYERS
};

/* A ship's right half, in scratch space. */
typedef struct {
  vg_placement *placements;
  vg_grid *layers[VG_LAYERS];
  vg_run *runs; /* of the footprint */
  int32_t *areas;
  vg_labels labels;
  int top;          /* the row of the canvas at which the layers start */
  int main_segment; /* the largest once mirrored, or -1 */
} vg_survey;

/* The first five are ratios passed through the sigmoid. */
enum {
  VG_TOP,
  VG_MIDDLE_X,
  VG_MIDDLE_Y,
  VG_ASPECT,
  VG_OUTLINE_LENGTH,
  VG_FILL,
  VG_MISMATCH,
  VG_CENTER_OF_MASS,
  VG_SHIP_METRICS
};

enum {
  VG_OUT_OF_BOUNDS,
  VG_DISCONNECTED,
  VG_OVERLAPPING,
  VG_FIRE_BLOCKED,
  VG_EXHAUST_BLOCKED,
  VG_TOO_SMALL,
  VG_FEW_WEAPONS,
  VG_FEW_THRUSTERS,
  VG_SHIP_CONSTRAINTS
};

/* Of the whole ship, as far as it lies on the canvas. */
typedef struct {
  double raw[VG_SHIP_METRICS];            /* before the sigmoid */
  double violations[VG_SHIP_CONSTRAINTS]; /* each from 0 to 1 */
  int32_t top, width, height, area, weapons, thrusters;
} vg_ship;

/* The paper's n(x) = 1 / (1 + e^(-5 (x - 1))). */
double vg_ship_sigmoid(double x);

/* A metric as the paper uses it, from 0 to 1. */
static inline double vg_ship_metric(const vg_ship *ship, int metric) {
  return metric < VG_FILL ? vg_ship_sigmoid(ship->raw[metric]) : ship->raw[metric];
}

/* The bytes of scratch space that any ship on this canvas needs. */
size_t vg_survey_size(const vg_ship_rules *rules);

/* Places the parts of a schema, all of which the yard has, and sets out clear layers for them. */
vg_survey vg_survey_start(const vg_shipyard *yard, const vg_schema *schema, void *scratch);

/* Fills in a survey that has just been started, and measures the ship. */
VG_KERNELS(void, vg_ship_measure,
           (const vg_shipyard *yard, const vg_schema *schema, vg_survey *survey, vg_ship *ship));

/* The edge of `parent` that a part on its `side` meets. A part on the axis shows its right edge on
 * both sides. */
static inline const vg_edge *vg_facing_edge(const vg_placement *parent, vg_side side) {
  return &parent->part->edges[parent->on_axis && side == VG_LEFT ? VG_RIGHT : side];
}

/* Sets in `half`, a grid of the layers' size, the pixels on joints that face no pixel. */
void vg_survey_mismatches(const vg_survey *survey, const vg_schema *schema, vg_grid *half);

/* Sets in `out`, a grid of the ship's size, the cells of `half` and their mirror images. */
void vg_survey_unfold(const vg_survey *survey, const vg_ship *ship, const vg_grid *half,
                      vg_grid *out);

/* The right half scaled to fit `side / 2` columns of `side` cells, keeping its proportions: sets
 * bit `column * side + row` of `bits`, with columns counted from the axis. */
void vg_survey_thumbnail(const vg_survey *survey, const vg_ship *ship, int side, uint64_t *bits);

#endif
