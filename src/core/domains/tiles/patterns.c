#include "core/domains/tiles/patterns.h"

#include <string.h>

/* The memory of answers has at most this many words, and this many answers. */
enum { MEMORY = 1 << 20, MOST_SLOTS = 1 << 16 };

/* A set of squares is padded to whole vectors of this many words. */
enum { BLOCK = 8 };

/* An answer is a hash of its question, and then its sets. */
static size_t answer_words(int side, int span) {
  return 1 + (size_t)span * (side == 1 ? VG_PATTERNS_WAYS : side * side);
}

vg_patterns vg_patterns_plan(int side, int codes, int count, int margin) {
  vg_patterns plan = {.side = side, .codes = codes, .count = count, .margin = margin};
  plan.span = codes / 64 + 1;
  plan.words = side == 1 ? 0 : (count + 64 * BLOCK - 1) / (64 * BLOCK) * BLOCK;
  plan.slots = MOST_SLOTS;
  while (plan.slots * answer_words(side, plan.span) > MEMORY)
    plan.slots /= 2;
  size_t each = side == 1 ? VG_PATTERNS_WAYS * plan.span : side * side * plan.words;
  plan.answers = sizeof plan + sizeof(uint64_t) * each * (codes + 1);
  plan.weights = plan.answers + sizeof(uint64_t) * plan.slots * answer_words(side, plan.span);
  plan.firsts = plan.weights + sizeof(float) * count;
  plan.others = plan.firsts + sizeof(int32_t) * (VG_PATTERNS_WAYS * (codes + 1) + 1);
  plan.kinds = plan.others + sizeof(uint16_t) * count;
  plan.size = plan.kinds + codes + 1;
  return plan;
}

/* A counting sort of the pairs, by their code and way. */
static void fill_pairs(vg_patterns *patterns, const uint16_t *listed, const float *weights) {
  int32_t *firsts = vg_patterns_pairs(patterns, 0, 0);
  uint16_t *others = vg_patterns_part(patterns, patterns->others);
  float *sorted = vg_patterns_part(patterns, patterns->weights);
  for (size_t i = 0; i < (size_t)patterns->count; i++)
    ++*vg_patterns_pairs(patterns, listed[3 * i], listed[3 * i + 1]);
  for (int i = 0; i < VG_PATTERNS_WAYS * (patterns->codes + 1); i++)
    firsts[i + 1] += firsts[i];
  for (size_t i = 0; i < (size_t)patterns->count; i++) {
    int at = --*vg_patterns_pairs(patterns, listed[3 * i], listed[3 * i + 1]);
    others[at] = listed[3 * i + 2];
    sorted[at] = weights[i];
    vg_set_add(vg_patterns_beside(patterns, listed[3 * i], listed[3 * i + 1]), others[at]);
  }
}

void vg_patterns_fill(vg_patterns *patterns, const uint16_t *listed, const float *weights,
                      const uint8_t *kinds) {
  memcpy(vg_patterns_part(patterns, patterns->kinds), kinds, patterns->codes + 1);
  if (patterns->side == 1) {
    fill_pairs(patterns, listed, weights);
    return;
  }
  memcpy(vg_patterns_part(patterns, patterns->weights), weights, sizeof(float) * patterns->count);
  for (int i = 0; i < patterns->count; i++)
    for (int spot = 0; spot < patterns->side * patterns->side; spot++)
      vg_set_add(vg_patterns_with(patterns, spot, *listed++), i);
}

const uint64_t *vg_patterns_ask(const vg_patterns *patterns, const uint64_t *codes) {
  int length = patterns->side * patterns->side * patterns->span;
  uint64_t hash = 1;
  for (int i = 0; i < length; i++) {
    __uint128_t product = (__uint128_t)(hash ^ codes[i]) * 0x9e3779b97f4a7c15;
    hash = ((uint64_t)product ^ (uint64_t)(product >> 64)) + 0x2545f4914f6cdd1d;
  }
  uint64_t *answer = vg_patterns_part(patterns, patterns->answers);
  answer += (hash >> 32 & (patterns->slots - 1)) * answer_words(patterns->side, patterns->span);
  if (answer[0] == (hash | 1)) return answer + 1;
  *answer++ = hash | 1;
  if (patterns->side == 1) {
    VG_PICK(vg_patterns_neighbours)(patterns, codes, answer);
    return answer;
  }
  uint64_t live[VG_SQUARES_MOST / 64];
  memcpy(answer, codes, length * sizeof *codes);
  if (!VG_PICK(vg_patterns_narrow)(patterns, answer, live))
    memset(answer, 0, length * sizeof *codes);
  return answer;
}

/* A map of cells or else of tiles, with `code` in place of what it has at `place`. */
typedef struct {
  const uint16_t *cells;
  const uint8_t *tiles;
  int width, height, place, code;
} vg_sample;

static int code_at(const vg_sample *map, int x, int y) {
  if (x < 0 || x >= map->width || y < 0 || y >= map->height) return 0;
  int at = x * map->height + y;
  if (at == map->place) return map->code;
  return map->cells ? map->cells[at] : map->tiles[at];
}

static bool is_pair(const vg_patterns *patterns, int code, int way, int other) {
  bool is_outside = patterns->margin ? !code && !other : !code || !other;
  return is_outside || vg_set_has(vg_patterns_beside(patterns, way, code), other);
}

/* Whether the square with its corner at (left, top) is a pattern, or lies too far off the map. */
static bool is_square(const vg_patterns *patterns, const vg_sample *map, int left, int top) {
  int side = patterns->side, margin = patterns->margin;
  if (left < -margin || left + side > map->width + margin) return true;
  if (top < -margin || top + side > map->height + margin) return true;
  uint64_t codes[VG_PATTERNS_MAX_SPOTS * (VG_SQUARES_MAX_CODE / 64 + 1)], *set = codes;
  memset(codes, 0, sizeof *codes * side * side * patterns->span);
  for (int x = left; x < left + side; x++)
    for (int y = top; y < top + side; y++, set += patterns->span)
      vg_set_add(set, code_at(map, x, y));
  return vg_set_has(vg_patterns_ask(patterns, codes), code_at(map, left, top));
}

/* The squares or pairs that start in a box, and are no pattern. */
static int strangers_in(const vg_patterns *patterns, const vg_sample *map, vg_box corners) {
  int count = 0;
  for (int x = corners.left; x <= corners.right; x++)
    for (int y = corners.top; y <= corners.bottom; y++) {
      if (patterns->side > 1) {
        count += !is_square(patterns, map, x, y);
        continue;
      }
      int code = code_at(map, x, y);
      count += !is_pair(patterns, code, 1, code_at(map, x + 1, y));
      count += !is_pair(patterns, code, 3, code_at(map, x, y + 1));
    }
  return count;
}

int vg_patterns_strangers(const vg_patterns *patterns, const uint16_t *cells, int width,
                          int height) {
  vg_sample map = {.cells = cells, .width = width, .height = height, .place = -1};
  return strangers_in(patterns, &map, (vg_box){-1, -1, width - 1, height - 1});
}

bool vg_patterns_allow(const vg_canvas *canvas, int place, int code) {
  const vg_patterns *patterns = canvas->context;
  vg_sample map = {NULL, canvas->tiles, canvas->rules->width, canvas->rules->height, place, code};
  int x = place / map.height, y = place % map.height;
  int back = patterns->side > 1 ? patterns->side - 1 : 1;
  return strangers_in(patterns, &map, (vg_box){x - back, y - back, x, y}) == 0;
}
