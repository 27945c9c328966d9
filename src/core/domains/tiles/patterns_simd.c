#include "core/domains/tiles/patterns.h"

#include "core/base/simd.h"

enum { WORDS = VG_LANES / 2 };

VG_INLINE vg_words load(const uint64_t *from) {
  vg_words words;
  memcpy(&words, from, sizeof words);
  return words;
}

VG_INLINE bool overlap(vg_words a, vg_words b) {
#if VG_LANES == 16
  return _mm512_test_epi64_mask((__m512i)a, (__m512i)b) != 0;
#elif VG_LANES == 8
  return !_mm256_testz_si256((__m256i)a, (__m256i)b);
#elif defined(VG_NEON)
  return vmaxvq_u32((uint32x4_t)(a & b)) != 0;
#else
  return ((a[0] & b[0]) | (a[1] & b[1])) != 0;
#endif
}

/* The one code of a set, or -1 if it has more. */
VG_INLINE int only_code(const uint64_t *set, int span) {
  int code = -1;
  for (int word = 0; word < span; word++) {
    if (!set[word]) continue;
    if (code >= 0 || set[word] & (set[word] - 1)) return -1;
    code = 64 * word + __builtin_ctzll(set[word]);
  }
  return code;
}

/* The vectors of a set of squares that have any. */
typedef struct {
  int count, starts[VG_SQUARES_MOST / 64 / WORDS + 1];
} vg_blocks;

/* Takes from `live` the squares whose code at a spot is not in a set. */
VG_INLINE void exclude(const vg_patterns *patterns, int spot, const uint64_t *set, uint64_t *live,
                       vg_blocks *blocks) {
  int kept = 0;
  for (int i = 0; i < blocks->count; i++) {
    vg_words allowed = {0};
    for (int word = 0; word < patterns->span; word++)
      for (uint64_t left = set[word]; left; left &= left - 1)
        allowed |= load(vg_patterns_with(patterns, spot, 64 * word + __builtin_ctzll(left)) +
                        blocks->starts[i]);
    allowed &= load(live + blocks->starts[i]);
    memcpy(live + blocks->starts[i], &allowed, sizeof allowed);
    blocks->starts[kept] = blocks->starts[i];
    kept += overlap(allowed, allowed);
  }
  blocks->count = kept;
}

/* Takes from a set the codes that no live square has at a spot. Returns whether any is left. */
VG_INLINE bool keep_live(const vg_patterns *patterns, int spot, uint64_t *set, const uint64_t *live,
                         const vg_blocks *blocks) {
  uint64_t any = 0;
  for (int word = 0; word < patterns->span; word++) {
    for (uint64_t left = set[word]; left; left &= left - 1) {
      const uint64_t *with = vg_patterns_with(patterns, spot, 64 * word + __builtin_ctzll(left));
      vg_words shared = {0};
      for (int i = 0; i < blocks->count; i++)
        shared |= load(live + blocks->starts[i]) & load(with + blocks->starts[i]);
      set[word] ^= overlap(shared, shared) ? 0 : left & -left;
    }
    any |= set[word];
  }
  return any != 0;
}

bool VG_KERNEL(vg_patterns_narrow)(const vg_patterns *patterns, uint64_t *codes, uint64_t *live) {
  const uint64_t *required[VG_PATTERNS_MAX_SPOTS];
  int open[VG_PATTERNS_MAX_SPOTS], open_count = 0, requirements = 0;
  size_t span = patterns->span;
  for (int spot = 0; spot < patterns->side * patterns->side; spot++) {
    int code = only_code(codes + spot * span, patterns->span);
    if (code >= 0)
      required[requirements++] = vg_patterns_with(patterns, spot, code);
    else
      open[open_count++] = spot;
  }

  vg_blocks blocks;
  blocks.count = 0;
  for (int word = 0; word < patterns->words; word += WORDS) {
    vg_words alive = ~(vg_words){0};
    for (int i = 0; i < requirements; i++)
      alive &= load(required[i] + word);
    memcpy(live + word, &alive, sizeof alive);
    blocks.starts[blocks.count] = word;
    blocks.count += overlap(alive, alive);
  }
  for (int i = 0; i < open_count; i++)
    exclude(patterns, open[i], codes + open[i] * span, live, &blocks);
  for (int i = 0; i < open_count; i++)
    if (!keep_live(patterns, open[i], codes + open[i] * span, live, &blocks)) return false;
  return blocks.count > 0;
}

/* The four sets of a code are a whole number of these. */
typedef uint64_t vg_four_words __attribute__((vector_size(32), aligned(8), may_alias));

void VG_KERNEL(vg_patterns_neighbours)(const vg_patterns *patterns, const uint64_t *codes,
                                       uint64_t *beside) {
  int span = patterns->span;
  vg_four_words *all = memset(beside, 0, span * sizeof *all);
  for (int word = 0; word < span; word++)
    for (uint64_t left = codes[word]; left; left &= left - 1) {
      const vg_four_words *own =
          (const void *)vg_patterns_beside(patterns, 0, 64 * word + __builtin_ctzll(left));
      for (int i = 0; i < span; i++)
        all[i] |= own[i];
    }
}
