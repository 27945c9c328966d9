/* Maps in which every square of side x side tiles is a pattern from some examples, as in Gumin's
 * Wave Function Collapse.
 *
 * Each undecided tile has a set of the codes that it may still take. A square narrows the sets of
 * its tiles to what its remaining patterns have there, as in the compact-table algorithm
 * (Demeulenaere et al. 2016). Tiles are decided in reading order, each by how often the examples
 * have each code after the tiles before it. */
#ifndef VG_PATTERNS_H
#define VG_PATTERNS_H

#include "core/base/cpu.h"
#include "core/domains/tiles/canvas.h"

enum {
  VG_PATTERNS_MAX_SIDE = 5,
  VG_PATTERNS_MAX_CODE = 63,
  VG_PATTERNS_MOST = 1 << 15,
  VG_PATTERNS_ANSWERS = 1 << 16,
  VG_PATTERNS_BLOCK = 512, /* sets of patterns are padded to a multiple of this many bits */
};

/* A square's spots are numbered a column at a time. Code 0 is what lies outside a map. */
typedef struct {
  int32_t side, codes, count;
  int32_t words;  /* in a set of patterns */
  int32_t margin; /* 1 if squares also lie one tile over the edge, and otherwise 0 */
  /* For each spot and each code from 0, the set of patterns that have it there. After those comes a
   * memory of answers, and then a float for each pattern: how often the examples have it. */
  _Alignas(8) uint64_t sets[];
} vg_patterns;

static inline uint64_t *vg_patterns_with(const vg_patterns *patterns, int spot, int code) {
  return (uint64_t *)patterns->sets +
         (size_t)(spot * (patterns->codes + 1) + code) * patterns->words;
}

/* The same few squares come up again and again, so the answers of vg_patterns_narrow are kept. An
 * answer is a hash of the question, and then the narrowed sets, which are empty if none agreed. */
static inline uint64_t *vg_patterns_answer(const vg_patterns *patterns, size_t slot) {
  int spots = patterns->side * patterns->side;
  return vg_patterns_with(patterns, spots, 0) + slot * (spots + 1);
}

static inline float *vg_patterns_weights(const vg_patterns *patterns) {
  return (float *)vg_patterns_answer(patterns, VG_PATTERNS_ANSWERS);
}

/* Writes to `live` the patterns that agree with a set of codes for each spot. Returns whether there
 * are any, and if so narrows each set to the codes that they have there. */
VG_KERNELS(bool, vg_patterns_narrow,
           (const vg_patterns *patterns, uint64_t *codes, uint64_t *live));

/* Decides the tiles of a box and its images anew. Where `hint` is given, a tile takes its code from
 * there if it can. Returns VG_INVALID if no way was found; the box may then be part done. */
vg_status vg_patterns_weave(vg_canvas *canvas, const vg_patterns *patterns, vg_box box,
                            const uint8_t *hint);

/* How many squares of a map are no pattern. */
int vg_patterns_strangers(const vg_patterns *patterns, const vg_map *map);

/* A canvas's `allows`, for a `context` of patterns: every square over the tile must stay one. */
bool vg_patterns_allow(const vg_canvas *canvas, int place, int code);

#endif
