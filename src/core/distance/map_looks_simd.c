#include "core/base/simd.h"
#include "core/distance/looks.h"

#include <math.h>

enum { SIDE = VG_LOOKS_BLOCKS, BLOCKS = SIDE * SIDE };

/* How much each group counts. */
static const double SHARES = 0.5, LAYOUT = 1.25, OUTLINES = 1, SYMMETRY = 0.75;

/* Outlines are measured as if the map had this many tiles a side, so enlarging it changes none. */
static const double USUAL_SIDE = 16;

/* A number for each block of a column of blocks. */
typedef double column __attribute__((vector_size(SIDE * sizeof(double)), aligned(sizeof(double))));

typedef struct {
  column *kinds;          /* SIDE columns for each kind */
  column *across, *down;  /* SIDE columns of the tiles that differ from the next that way */
  double widths[SIDE];    /* the tiles in each column of blocks */
  column heights;         /* and in each row */
  int corners, crossings; /* squares of four tiles in which an outline turns; in which two cross */
  int unmirrored, unflipped;
} tallies;

static void tally_column(tallies *t, const vg_symbols *map, int x, const column *rows) {
  int height = map->height;
  const uint32_t *here = map->at + (size_t)x * height;
  const uint32_t *next = x + 1 < map->width ? here + height : here;
  const uint32_t *mirror = map->at + (size_t)(map->width - 1 - x) * height;
  int block = 0;
  while (block < SIDE - 2 && vg_block_weight(x, map->width, block, SIDE) == 0)
    block++;
  double left = vg_block_weight(x, map->width, block, SIDE), right = 1 - left;
  column across = {0}, down = {0};
  int corners = 0, crossings = 0, unmirrored = 0, unflipped = 0;
  for (int y = 0; y < height; y++) {
    int below = y + (y + 1 < height);
    int top = here[y] != next[y], bottom = here[below] != next[below];
    int near_side = here[y] != here[below], far_side = next[y] != next[below];
    column *own = t->kinds + (size_t)(here[y] - 1) * SIDE + block;
    own[0] += rows[y] * left;
    own[1] += rows[y] * right;
    across += rows[y] * (double)top;
    down += rows[y] * (double)near_side;
    corners += (top | bottom) & (near_side | far_side);
    crossings += top & bottom & near_side & far_side;
    unmirrored += here[y] != mirror[y];
    unflipped += here[y] != here[height - 1 - y];
  }
  t->across[block] += across * left;
  t->across[block + 1] += across * right;
  t->down[block] += down * left;
  t->down[block + 1] += down * right;
  t->widths[block] += left;
  t->widths[block + 1] += right;
  t->corners += corners;
  t->crossings += crossings;
  t->unmirrored += unmirrored;
  t->unflipped += unflipped;
}

/* Turns tallies by block into shares of each block, after the share of the whole map. A map of
 * under four tiles a side has empty blocks. Returns false, and writes nothing, if all are 0. */
static bool shares_of(double *shares, const column *counts, const tallies *t, double area) {
  column sum = counts[0] + counts[1] + counts[2] + counts[3];
  if (sum[0] + sum[1] + sum[2] + sum[3] == 0) return false;
  *shares++ = (sum[0] + sum[1] + sum[2] + sum[3]) / area;
  for (int x = 0; x < SIDE; x++)
    for (int y = 0; y < SIDE; y++)
      *shares++ = counts[x][y] > 0 ? counts[x][y] / (t->widths[x] * t->heights[y]) : 0;
  return true;
}

/* Adds a kind's numbers to its own channel. If the kinds are too many for that, it adds them to
 * every channel, with signs of its own. Such a random projection keeps distances roughly. */
static void add_kind(double *out, const double *numbers, int kind, int kinds) {
  if (kinds <= VG_LOOKS_CHANNELS) {
    memcpy(out + (size_t)kind * (1 + BLOCKS), numbers, sizeof *numbers * (1 + BLOCKS));
    return;
  }
  uint64_t signs = vg_scramble(kind + 1);
  for (int channel = 0; channel < VG_LOOKS_CHANNELS; channel++) {
    double factor = ((double)(signs >> channel & 1) * 2 - 1) / sqrt(VG_LOOKS_CHANNELS);
    for (int i = 0; i <= BLOCKS; i++)
      *out++ += factor * numbers[i];
  }
}

/* It is the root at first, and later the logarithm, so that a large map's noise is not all. */
static double outline_number(double amount) {
  return OUTLINES * log(sqrt(amount) + sqrt(amount + 1));
}

void VG_KERNEL(vg_map_looks)(double *out, const vg_symbols *map, int kinds, double *scratch) {
  memset(scratch, 0, sizeof *scratch * vg_map_looks_scratch(map->height, kinds));
  column *rows = (column *)scratch, *across = rows + map->height;
  tallies t = {.across = across, .down = across + SIDE, .kinds = across + SIDE + SIDE};
  for (int y = 0; y < map->height; y++) {
    for (int block = 0; block < SIDE; block++)
      rows[y][block] = vg_block_weight(y, map->height, block, SIDE);
    t.heights += rows[y];
  }
  for (int x = 0; x < map->width; x++)
    tally_column(&t, map, x, rows);

  double area = (double)vg_symbols_area(map), shares[1 + BLOCKS];
  for (int kind = 0; kind < kinds; kind++) {
    if (!shares_of(shares, t.kinds + (size_t)kind * SIDE, &t, area)) continue;
    shares[0] = SHARES * sqrt(sqrt(shares[0])); /* the eye asks first whether there is any */
    for (int i = 1; i <= BLOCKS; i++)
      shares[i] = LAYOUT / SIDE * vg_block_root(shares[i]);
    add_kind(out, shares, kind, kinds);
  }
  out += (size_t)vg_map_looks_channels(kinds) * (1 + BLOCKS);
  for (int is_down = 0; is_down < 2; is_down++, out += 1 + BLOCKS) {
    if (!shares_of(shares, is_down ? t.down : t.across, &t, area)) continue;
    double scale = (is_down ? map->height : map->width) / USUAL_SIDE;
    for (int i = 0; i <= BLOCKS; i++)
      out[i] = outline_number(scale * shares[i]) / (i == 0 ? 1 : SIDE);
  }
  *out++ = outline_number(t.corners / (USUAL_SIDE * USUAL_SIDE));
  *out++ = outline_number(t.crossings / (USUAL_SIDE * USUAL_SIDE));
  *out++ = SYMMETRY * t.unmirrored / area;
  *out = SYMMETRY * t.unflipped / area;
}
