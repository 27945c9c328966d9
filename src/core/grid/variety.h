/* Tallies from which the variety of a set of silhouettes is measured, with no encoder. */
#ifndef VG_VARIETY_H
#define VG_VARIETY_H

#include "core/grid/grid.h"

/* Adds 1 to the count of each set cell, with the grid centred in a frame that holds it. */
void vg_tally_cells(const vg_grid *grid, int32_t *counts, int width, int height);

/* The mean share of the frame's cells in which two of `grids` differ; 0 under two grids. */
double vg_cell_diversity(const int32_t *counts, int cells, int grids);

/* A 5 x 5 pattern of cells, and how often it was seen. A slot that is all zero is free. */
typedef struct {
  uint32_t pattern, count;
} vg_pattern_slot;

/* Counts the grid's pattern round each set cell of `outline`, a grid of its size, in a hash table
 * of 2^bits slots, which must be more than there are patterns. Cells past the edge are clear. */
void vg_tally_patterns(const vg_grid *grid, const vg_grid *outline, vg_pattern_slot *slots,
                       int bits);

/* The exponential of the patterns' entropy: their effective number; 0 if there are none. */
double vg_effective_patterns(const vg_pattern_slot *slots, int bits);

#endif
