/* Rectangles of symbols, and distances that need only know which cells are equal. Maps, grids,
 * pictures, texts and arrays all take this form. Cell (x, y) has the place x * height + y. */
#ifndef VG_SYMBOLS_H
#define VG_SYMBOLS_H

#include "core/base/status.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  const uint32_t *at;
  int width, height;
} vg_symbols;

static inline size_t vg_symbols_area(const vg_symbols *cells) {
  return (size_t)cells->width * cells->height;
}

/* Scrambles 64 bits, one to one (the last step of MurmurHash3). */
static inline uint64_t vg_scramble(uint64_t bits) {
  bits = (bits ^ bits >> 33) * 0xff51afd7ed558ccdU;
  bits = (bits ^ bits >> 33) * 0xc4ceb9fe1a85ec53U;
  return bits ^ bits >> 33;
}

/* The number of places at which two rectangles of one size differ. */
size_t vg_symbols_mismatch(const vg_symbols *a, const vg_symbols *b);

/* The fewest columns to insert, delete or replace to turn `a` into `b` (Levenshtein 1966). The
 * scratch has room for a->width + 2 b->width + 1 numbers. */
int vg_symbols_edits(const vg_symbols *a, const vg_symbols *b, uint64_t *scratch);

/* A block of cells, known by its hash, and its share of all the blocks. */
typedef struct {
  uint64_t hash;
  double share;
} vg_block_share;

/* Lists the different blocks of `size` x `size` cells in the order of their hashes, and returns how
 * many there are. A block is no wider or taller than the rectangle. `out` has room for the area. */
size_t vg_symbols_patterns(vg_block_share *out, const vg_symbols *cells, int size);

/* The Jensen-Shannon distance between two such lists: the root of their divergence in bits. */
double vg_pattern_distance(const vg_block_share *a, size_t a_count, const vg_block_share *b,
                           size_t b_count);

/* Deflate looks back only so many bytes, and could not see what two longer things share. */
enum { VG_COMPRESSION_MAX_BYTES = 32000 };

/* The normalised compression distance under deflate (Cilibrasi and Vitanyi 2005). A cell is one
 * byte if all fit in one, and otherwise four. VG_TOO_LARGE is for more bytes than the above. */
vg_status vg_compression_distance(const vg_symbols *a, const vg_symbols *b, double *distance);

#endif
