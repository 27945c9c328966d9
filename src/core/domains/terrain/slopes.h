/* The fast trainer of terrain networks.
 *
 * A slope is a hidden node that rises across one winding line of the map and feeds the output.
 * Slopes come in octaves, each twice as steep and as numerous as the one before. With random
 * output weights their sum is fractal ground, and the fit is the least change to those weights
 * that brings every tile into its zone. So what a sketch leaves open still looks like terrain. */
#ifndef VG_SLOPES_H
#define VG_SLOPES_H

#include "core/base/status.h"
#include "core/domains/terrain/terrain.h"

enum { VG_SLOPE_OCTAVES = 6 };

/* Whether the network has most of the slopes of an octave, counted from 0. */
bool vg_slopes_has(const vg_cppn *network, int octave);

/* The header of the network that vg_slopes_grow makes. It may be past the limits of a CPPN. */
vg_cppn_header vg_slopes_after(const vg_cppn *parent, int octave);

/* Fills in `child` as `parent` with another octave of slopes. */
void vg_slopes_grow(vg_cppn *child, const vg_cppn *parent, int octave, vg_rng *rng);

/* Cuts down each weight that is far above its fellows. It is the work of a mutation, and would show
 * as a cliff or a crease across the map. */
void vg_slopes_calm(vg_cppn *network);

/* Draws the output weights of the slopes again, with correlation `keep` to what they were. */
void vg_slopes_vary(vg_cppn *network, double keep, vg_rng *rng);

/* The look of the ground at small scales. */
typedef struct {
  double roughness; /* the size of the weights, over their usual size */
  double grain;     /* 0 treats all directions alike; more gives ridges that run one way */
  double angle;     /* of the direction across those ridges, in radians */
} vg_slopes_texture;

/* Draws new output weights for the slopes of `octave` and all finer ones. */
void vg_slopes_retexture(vg_cppn *network, int octave, vg_slopes_texture texture, vg_rng *rng);

/* Moves the output's bias so that the ground is, on the whole, as high as that of `model`, whose
 * hidden nodes are the first of the network's. `values` has a row for each node of the network. */
void vg_slopes_level(vg_cppn *network, const vg_cppn *model, vg_cppn_row *values);

/* Sets `spreads[i]` to the standard deviation expected of the weight of the output's link `i`. */
void vg_slopes_spreads(const vg_cppn *network, double *spreads);

/* Where in their zones a fit puts the tiles of the land and of the sea. A lift of 0 allows the
 * whole zone, one of 0.6 rules out its lowest 60%, and one of -0.6 its highest. */
typedef struct {
  double land, sea;
} vg_slopes_lift;

/* Trains the weights into the outputs of `count` siblings, each with its own lift. Most of the work
 * is done once for all of them. Any thread may call it. */
vg_status vg_slopes_fit(vg_cppn *const *siblings, const vg_slopes_lift *lifts, int count,
                        const vg_terrain_sketch *sketch);

#endif
