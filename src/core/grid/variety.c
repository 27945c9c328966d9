#include "core/grid/variety.h"

#include <math.h>

void vg_tally_cells(const vg_grid *grid, int32_t *counts, int width, int height) {
  counts += (height - grid->height) / 2 * width + (width - grid->width) / 2;
  for (int y = 0; y < grid->height; y++, counts += width)
    for (int word = 0; word < vg_grid_stride(grid->width); word++)
      for (uint64_t bits = vg_grid_row(grid, y)[word]; bits; bits &= bits - 1)
        counts[64 * word + __builtin_ctzll(bits)]++;
}

/* A cell that c of n grids have tells c (n - c) pairs apart. */
double vg_cell_diversity(const int32_t *counts, int cells, int grids) {
  double differences = 0;
  for (int i = 0; i < cells; i++)
    differences += (double)counts[i] * (grids - counts[i]);
  return grids < 2 ? 0 : differences / (0.5 * grids * (grids - 1)) / cells;
}

/* The five cells of a row that are centred on x. */
static uint32_t five_cells(const vg_grid *grid, int x, int y) {
  if (y < 0 || y >= grid->height) return 0;
  const uint64_t *row = vg_grid_row(grid, y);
  if (x < 2) return row[0] << (2 - x) & 31;
  int word = (x - 2) / 64, shift = (x - 2) % 64;
  bool straddles = shift > 59 && word + 1 < vg_grid_stride(grid->width);
  return (row[word] >> shift | (straddles ? row[word + 1] << (64 - shift) : 0)) & 31;
}

static void tally(vg_pattern_slot *slots, int bits, uint32_t pattern) {
  uint32_t at = pattern * 0x9e3779b1U >> (32 - bits);
  while (slots[at].count && slots[at].pattern != pattern)
    at = (at + 1) & ((1U << bits) - 1);
  slots[at].pattern = pattern;
  slots[at].count++;
}

static uint32_t pattern_at(const vg_grid *grid, int x, int y) {
  uint32_t pattern = 0;
  for (int dy = -2; dy <= 2; dy++)
    pattern = pattern << 5 | five_cells(grid, x, y + dy);
  return pattern;
}

void vg_tally_patterns(const vg_grid *grid, const vg_grid *outline, vg_pattern_slot *slots,
                       int bits) {
  for (int y = 0; y < grid->height; y++)
    for (int word = 0; word < vg_grid_stride(grid->width); word++)
      for (uint64_t cells = vg_grid_row(outline, y)[word]; cells; cells &= cells - 1)
        tally(slots, bits, pattern_at(grid, 64 * word + __builtin_ctzll(cells), y));
}

double vg_effective_patterns(const vg_pattern_slot *slots, int bits) {
  double total = 0, sum = 0;
  for (size_t i = 0; i < (size_t)1 << bits; i++) {
    total += slots[i].count;
    if (slots[i].count) sum += slots[i].count * log(slots[i].count);
  }
  return total > 0 ? total * exp(-sum / total) : 0;
}
