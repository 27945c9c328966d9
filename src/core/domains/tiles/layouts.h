/* The two layouts whose genome is just their tiles: free tiles and caves. Each paints terrain, and
 * leaves the counts to vg_canvas_settle. */
#ifndef VG_LAYOUTS_H
#define VG_LAYOUTS_H

#include "core/domains/tiles/canvas.h"

/* Draws every tile from the kinds that are no pieces, in shares that differ from map to map. */
void vg_free_random(vg_canvas *canvas);

/* Mostly makes a few changes, each of which swaps two tiles, redraws one or moves a piece. Now and
 * then it redraws a twentieth of the map, or a rectangle. */
void vg_free_mutate(vg_canvas *canvas);

/* The share of a cave that should be open. */
typedef struct {
  double least, most;
} vg_openness;

/* Noise, smoothed by the rule that each tile follows the majority of its 3 x 3 square. */
vg_status vg_caves_random(vg_canvas *canvas, vg_openness openness);

/* Hollows out, fills in or redraws a round patch, and smooths it. */
vg_status vg_caves_mutate(vg_canvas *canvas, vg_openness openness);

/* How far a cave is from what it should be: by its open tiles, and by how much shorter its walls
 * are than those of a new cave. Smoothing over and over would leave a few dull masses. */
double vg_caves_flaw(const vg_rules *rules, const uint8_t *tiles, vg_openness openness);

/* Smooths the whole cave once, as after a crossover. */
vg_status vg_caves_smooth(vg_canvas *canvas);

#endif
