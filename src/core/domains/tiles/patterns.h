/* What some examples allow: their squares of side x side cells, as in the overlapping model of
 * Gumin's Wave Function Collapse; or, with a side of 1, their pairs of neighbours.
 *
 * A cell has a code of 16 bits, and each code is of one kind. Code 0 is what lies outside a map. A
 * set of codes is `span` words of bits. */
#ifndef VG_PATTERNS_H
#define VG_PATTERNS_H

#include "core/base/cpu.h"
#include "core/domains/tiles/canvas.h"

enum {
  VG_PATTERNS_MAX_SIDE = 5,
  VG_PATTERNS_MAX_SPOTS = VG_PATTERNS_MAX_SIDE * VG_PATTERNS_MAX_SIDE,
  VG_PAIRS_MAX_CODE = (1 << 14) - 1,
  VG_SQUARES_MAX_CODE = 1023,
  VG_SQUARES_MOST = 1 << 15,
  VG_PATTERNS_WAYS = 4, /* left, right, up and down */
};

/* The payload has the parts below, which start at these bytes. */
typedef struct {
  int32_t side, codes, count;
  int32_t margin;     /* 1 if the patterns also lie one cell over the edge, and otherwise 0 */
  int32_t span;       /* words in a set of codes */
  int32_t words;      /* in a set of squares */
  int32_t slots;      /* in the memory of answers: a power of two */
  size_t answers;     /* that memory */
  size_t weights;     /* a float for each pattern: how often the examples have it */
  size_t firsts;      /* for each way and code, where its pairs start */
  size_t others;      /* for each pair, the code that lies that way */
  size_t kinds, size; /* a byte for each code; the end */
  /* For each spot of a square, a column at a time, and each code: the squares that have it there.
   * For pairs, it is each code and each way: the codes that can lie there. */
  _Alignas(8) uint64_t sets[];
} vg_patterns;

/* The numbers that describe a pattern: a square's codes, or a way, a code and its neighbour. */
static inline int vg_patterns_length(int side) {
  return side == 1 ? 3 : side * side;
}

/* The header of some patterns. */
vg_patterns vg_patterns_plan(int side, int codes, int count, int margin);

/* Fills the zeroed payload. `kinds` has a byte for each code from 0. */
void vg_patterns_fill(vg_patterns *patterns, const uint16_t *listed, const float *weights,
                      const uint8_t *kinds);

static inline void *vg_patterns_part(const vg_patterns *patterns, size_t start) {
  return (char *)patterns + start;
}

static inline uint64_t *vg_patterns_with(const vg_patterns *patterns, int spot, int code) {
  return (uint64_t *)patterns->sets +
         (size_t)(spot * (patterns->codes + 1) + code) * patterns->words;
}

static inline uint64_t *vg_patterns_beside(const vg_patterns *patterns, int way, int code) {
  return (uint64_t *)patterns->sets + (size_t)(code * VG_PATTERNS_WAYS + way) * patterns->span;
}

/* The pairs of a code and a way run from the first number here up to the next. */
static inline int32_t *vg_patterns_pairs(const vg_patterns *patterns, int way, int code) {
  return (int32_t *)vg_patterns_part(patterns, patterns->firsts) + (code * VG_PATTERNS_WAYS + way);
}

static inline bool vg_set_has(const uint64_t *set, int code) {
  return set[code >> 6] >> (code & 63) & 1;
}

static inline void vg_set_add(uint64_t *set, int code) {
  set[code >> 6] |= UINT64_C(1) << (code & 63);
}

/* Writes to `live` the squares that agree with a set of codes for each spot. Returns whether there
 * are any, and if so narrows each set to the codes that they have there. This is the compact-table
 * algorithm (Demeulenaere et al. 2016). */
VG_KERNELS(bool, vg_patterns_narrow,
           (const vg_patterns *patterns, uint64_t *codes, uint64_t *live));

/* Writes, for each way, the codes that can lie there from any of a set. */
VG_KERNELS(void, vg_patterns_neighbours,
           (const vg_patterns *patterns, const uint64_t *codes, uint64_t *beside));

/* For squares: what narrowing leaves of a set for each spot, or empty sets. For pairs: the
 * neighbours of one set. The same questions come up again and again, so answers are kept. One
 * holds until the next call. */
const uint64_t *vg_patterns_ask(const vg_patterns *patterns, const uint64_t *codes);

/* How many squares or pairs of a map are no pattern. */
int vg_patterns_strangers(const vg_patterns *patterns, const uint16_t *cells, int width,
                          int height);

/* A canvas's `allows`, for a `context` of patterns whose codes are the kinds: every pattern over
 * the tile must stay one. */
bool vg_patterns_allow(const vg_canvas *canvas, int place, int code);

#endif
