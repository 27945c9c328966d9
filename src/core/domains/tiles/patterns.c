#include "core/domains/tiles/patterns.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SPOTS = VG_PATTERNS_MAX_SIDE * VG_PATTERNS_MAX_SIDE };

/* Weaving gives up after this many decisions for each tile, and this many besides. */
enum { EFFORT_EACH = 12, EFFORT = 20 };

enum { FEW = 3 };

/* A large box is woven in blocks of this side, since a dead end is found too late in a long row. A
 * block that fails is tried again with more of what lies beside it, up to this far. It reaches
 * many times as far up, where the pattern that cannot end may have begun. */
enum { BLOCK = 32, LEAST_REACH = 2, MOST_REACH = 8, UPWARD = 16 };

/* A cell's set of codes before it was narrowed. */
typedef struct {
  uint64_t codes;
  int32_t cell;
} vg_undo;

/* The cells are the map's tiles and its margin, a column at a time. A square is named by its top
 * left cell. */
typedef struct {
  vg_canvas *canvas;
  const vg_patterns *patterns;
  int width, height, offsets[MOST_SPOTS];
  uint64_t *codes, *live;
  vg_undo *trail;
  int32_t *loose; /* the places to decide, in reading order */
  int32_t *marks; /* the trail's length before each of them was decided */
  int32_t *queue; /* the squares to look at again */
  bool *is_queued;
  /* A hasty loom looks less far ahead: it notes only sets of FEW codes, and revises a square below
   * its `row` only for a decided cell. That is several times as fast, and seldom fails. */
  bool is_hasty;
  int row;
  int trailed, loose_count, queued;
  int32_t counts[VG_PATTERNS_MAX_CODE + 1]; /* the decided cells of each code */
} vg_loom;

static bool is_single(uint64_t codes) {
  return (codes & (codes - 1)) == 0;
}

/* The sets of codes that a square's patterns leave of `codes`. They hold until the next call. */
static const uint64_t *narrowed(const vg_patterns *patterns, const uint64_t *codes) {
  int spots = patterns->side * patterns->side;
  uint64_t hash = 0;
  for (int spot = 0; spot < spots; spot++) {
    hash = (hash + codes[spot]) * 0x9e3779b97f4a7c15;
    hash ^= hash >> 29;
  }
  uint64_t *answer = vg_patterns_answer(patterns, (hash >> 32) % VG_PATTERNS_ANSWERS);
  if (answer[0] != (hash | 1)) {
    uint64_t live[VG_PATTERNS_MOST / 64];
    answer[0] = hash | 1;
    memcpy(answer + 1, codes, spots * sizeof *codes);
    if (!VG_PICK(vg_patterns_narrow)(patterns, answer + 1, live))
      memset(answer + 1, 0, spots * sizeof *codes);
  }
  return answer + 1;
}

static int cell_of(const vg_loom *loom, int place) {
  int height = loom->canvas->rules->height, margin = loom->patterns->margin;
  return (place / height + margin) * loom->height + place % height + margin;
}

/* Queues the squares over a cell. */
static void wake(vg_loom *loom, int cell) {
  int side = loom->patterns->side, x = cell / loom->height, y = cell % loom->height;
  int lowest = loom->is_hasty && loom->row < y && !is_single(loom->codes[cell]) ? loom->row : y;
  for (int left = x < side ? 0 : x - side + 1; left <= x && left + side <= loom->width; left++)
    for (int top = y < side ? 0 : y - side + 1; top <= lowest && top + side <= loom->height;
         top++) {
      int square = left * loom->height + top;
      if (loom->is_queued[square]) continue;
      loom->is_queued[square] = true;
      loom->queue[loom->queued++] = square;
    }
}

/* Narrows the codes of an undecided cell, and of its images, which always have the same. */
static void narrow(vg_loom *loom, int cell, uint64_t codes) {
  const vg_rules *rules = loom->canvas->rules;
  int x = cell / loom->height, y = cell % loom->height;
  for (int view = 0; rules->views >> view; view++) {
    int image = (view & 1 ? loom->width - 1 - x : x) * loom->height;
    image += view & 2 ? loom->height - 1 - y : y;
    if (!(rules->views >> view & 1) || loom->codes[image] == codes) continue;
    if (is_single(loom->codes[image])) continue;
    loom->trail[loom->trailed++] = (vg_undo){loom->codes[image], image};
    loom->codes[image] = codes;
    if (is_single(codes)) loom->counts[__builtin_ctzll(codes)]++;
    wake(loom, image);
  }
}

static void read_square(const vg_loom *loom, int square, uint64_t *codes) {
  for (int spot = 0; spot < loom->patterns->side * loom->patterns->side; spot++)
    codes[spot] = loom->codes[square + loom->offsets[spot]];
}

/* Narrows the cells of a square. Returns false if it has no pattern. */
static bool revise(vg_loom *loom, int square) {
  uint64_t codes[MOST_SPOTS] = {0};
  read_square(loom, square, codes);
  const uint64_t *left = narrowed(loom->patterns, codes);
  for (int spot = 0; spot < loom->patterns->side * loom->patterns->side; spot++) {
    if (left[spot] == codes[spot]) continue;
    int cell = square + loom->offsets[spot];
    uint64_t kept = left[spot] & loom->codes[cell]; /* an image may have narrowed it meanwhile */
    if (!kept) return false;
    if (!loom->is_hasty || __builtin_popcountll(kept) <= FEW) narrow(loom, cell, kept);
  }
  return true;
}

/* Revises the queued squares until none is left. Returns false if one has no pattern. */
static bool propagate(vg_loom *loom) {
  bool is_sound = true, has_images = loom->canvas->rules->views > 1;
  while (loom->queued > 0) {
    int square = loom->queue[--loom->queued];
    loom->is_queued[square] = !has_images; /* only images can make it need its own news */
    if (loom->queued % 64 == 63 && vg_interrupted(&loom->canvas->interrupt)) is_sound = false;
    is_sound = is_sound && revise(loom, square);
    if (!has_images) loom->is_queued[square] = false;
  }
  return is_sound;
}

static void undo(vg_loom *loom, int mark) {
  while (loom->trailed > mark) {
    vg_undo last = loom->trail[--loom->trailed];
    if (is_single(loom->codes[last.cell])) loom->counts[__builtin_ctzll(loom->codes[last.cell])]--;
    loom->codes[last.cell] = last.codes;
  }
}

/* Draws a code for a cell, by the square that has the most decided cells before it. */
static int draw_code(vg_loom *loom, int cell) {
  const vg_patterns *patterns = loom->patterns;
  int side = patterns->side, x = cell / loom->height, y = cell % loom->height;
  int across = x < side ? x : side - 1, down = y < side ? y : side - 1, chosen = 0;
  uint64_t codes[MOST_SPOTS];
  read_square(loom, cell - across * loom->height - down, codes);
  VG_PICK(vg_patterns_narrow)(patterns, codes, loom->live);
  double total = 0;
  for (uint64_t left = loom->codes[cell]; left; left &= left - 1) {
    int code = __builtin_ctzll(left);
    const uint64_t *with = vg_patterns_with(patterns, across * side + down, code);
    double weight = 0;
    for (int word = 0; word < patterns->words; word++)
      for (uint64_t bits = with[word] & loom->live[word]; bits; bits &= bits - 1)
        weight += vg_patterns_weights(patterns)[64 * word + __builtin_ctzll(bits)];
    if (loom->counts[code] >= loom->canvas->rules->kinds[code].most) weight *= 1e-6;
    total += weight;
    if (!chosen || vg_rng_uniform(loom->canvas->rng) * total < weight) chosen = code;
  }
  return chosen;
}

/* Gives a cell a code or, if that leads to a contradiction, rules the code out. Returns false if
 * that leads to one too. */
static bool try_code(vg_loom *loom, int cell, int code) {
  int mark = loom->trailed;
  narrow(loom, cell, UINT64_C(1) << code);
  if (propagate(loom)) return true;
  undo(loom, mark);
  narrow(loom, cell, loom->codes[cell] & ~(UINT64_C(1) << code));
  return propagate(loom);
}

/* Decides the loose places in turn. At a dead end it takes back a decision, and twice as many each
 * time that it fails again before it has got further. */
static bool decide(vg_loom *loom, const uint8_t *hint) {
  int64_t effort = (int64_t)EFFORT_EACH * loom->loose_count + EFFORT;
  for (int at = 0, farthest = -1, back = 0; at < loom->loose_count;) {
    int place = loom->loose[at], cell = cell_of(loom, place);
    bool is_sound = true;
    loom->marks[at] = loom->trailed;
    loom->row = cell % loom->height;
    while (is_sound && !is_single(loom->codes[cell])) {
      if (effort-- == 0 || vg_interrupted(&loom->canvas->interrupt)) return false;
      bool takes_hint = hint && at > farthest && loom->codes[cell] >> hint[place] & 1;
      is_sound = try_code(loom, cell, takes_hint ? hint[place] : draw_code(loom, cell));
    }
    if (is_sound) {
      at++;
      continue;
    }
    if (at == 0) return false;
    back = at > farthest ? 1 : 2 * back;
    if (back > at) back = at;
    if (at > farthest) farthest = at;
    at -= back;
    undo(loom, loom->marks[at]);
  }
  return true;
}

/* Gives every cell the code that the canvas has. */
static void thread(vg_loom *loom) {
  for (int cell = 0; cell < loom->width * loom->height; cell++)
    loom->codes[cell] = 1;
  for (int place = 0; place < vg_canvas_area(loom->canvas); place++) {
    loom->codes[cell_of(loom, place)] = UINT64_C(1) << loom->canvas->tiles[place];
    loom->counts[loom->canvas->tiles[place]]++;
  }
}

/* Gives the cells of a place and its images a set of codes, for good. Fixed ones keep theirs. */
static void set_codes(vg_loom *loom, int place, uint64_t codes) {
  const vg_rules *rules = loom->canvas->rules;
  int images[VG_CANVAS_VIEWS], count = vg_rules_images(rules, place, images);
  for (int i = 0; i < count; i++) {
    uint64_t *old = &loom->codes[cell_of(loom, images[i])];
    if (rules->fixed[images[i]]) continue;
    if (is_single(*old)) loom->counts[__builtin_ctzll(*old)]--;
    if (is_single(codes)) loom->counts[__builtin_ctzll(codes)]++;
    *old = codes;
  }
}

/* Makes the places of a box the loose ones, and undecided. A lone piece is never woven. */
static void loosen(vg_loom *loom, vg_box box) {
  const vg_rules *rules = loom->canvas->rules;
  uint64_t any = UINT64_C(1) << rules->ground;
  for (int code = 1; code <= rules->codes; code++)
    any |= (uint64_t)(!rules->kinds[code].is_lone && rules->kinds[code].most > 0) << code;
  loom->loose_count = 0;
  for (int y = box.top; y <= box.bottom; y++)
    for (int x = box.left; x <= box.right; x++) {
      loom->loose[loom->loose_count++] = x * rules->height + y;
      set_codes(loom, x * rules->height + y, any);
    }
}

/* Narrows whatever the squares over the loose places rule out. Returns false at a contradiction. */
static bool survey(vg_loom *loom, bool is_hasty) {
  loom->is_hasty = is_hasty;
  loom->row = loom->height;
  for (int i = 0; i < loom->loose_count; i++) {
    int images[VG_CANVAS_VIEWS],
        count = vg_rules_images(loom->canvas->rules, loom->loose[i], images);
    for (int image = 0; image < count; image++)
      wake(loom, cell_of(loom, images[image]));
  }
  return propagate(loom);
}

/* Tries once to decide the loose places, and paints them if it can. Nothing else stays narrowed. */
static bool attempt(vg_loom *loom, bool is_hasty, const uint8_t *hint) {
  bool is_woven = survey(loom, is_hasty) && decide(loom, hint);
  for (int i = 0; is_woven && i < loom->loose_count; i++) {
    int place = loom->loose[i];
    vg_canvas_paint(loom->canvas, place, __builtin_ctzll(loom->codes[cell_of(loom, place)]));
  }
  undo(loom, 0);
  for (int i = 0; is_woven && i < loom->loose_count; i++)
    set_codes(loom, loom->loose[i], UINT64_C(1) << loom->canvas->tiles[loom->loose[i]]);
  return is_woven;
}

/* Weaves the block of a box that has its top left corner at (x, y). */
static bool weave_block(vg_loom *loom, vg_box box, int x, int y, const uint8_t *hint) {
  int last_count = 0;
  for (int reach = 0; reach <= MOST_REACH; reach = reach ? 4 * reach : LEAST_REACH) {
    vg_box block = {x - reach, y - UPWARD * reach, x + BLOCK - 1 + reach, y + BLOCK - 1};
    if (block.left < box.left) block.left = box.left;
    if (block.top < box.top) block.top = box.top;
    if (block.right > box.right) block.right = box.right;
    if (block.bottom > box.bottom) block.bottom = box.bottom;
    loosen(loom, block);
    if (loom->loose_count == last_count) return false;
    if (attempt(loom, true, hint) || attempt(loom, false, hint)) return true;
    last_count = loom->loose_count;
  }
  return false;
}

vg_status vg_patterns_weave(vg_canvas *canvas, const vg_patterns *patterns, vg_box box,
                            const uint8_t *hint) {
  const vg_rules *rules = canvas->rules;
  vg_loom loom = {.canvas = canvas, .patterns = patterns};
  loom.width = rules->width + 2 * patterns->margin;
  loom.height = rules->height + 2 * patterns->margin;
  for (int spot = 0; spot < patterns->side * patterns->side; spot++)
    loom.offsets[spot] = spot / patterns->side * loom.height + spot % patterns->side;
  size_t cells = (size_t)loom.width * loom.height;
  size_t loose = (size_t)(box.right - box.left + 1) * (box.bottom - box.top + 1);
  size_t changing = loose * VG_CANVAS_VIEWS < cells ? loose * VG_CANVAS_VIEWS : cells;
  loom.codes = malloc((cells + patterns->words) * sizeof *loom.codes);
  loom.trail = malloc(changing * rules->codes * sizeof *loom.trail);
  loom.queue = malloc((cells + 2 * loose) * sizeof *loom.queue);
  loom.is_queued = calloc(cells, sizeof *loom.is_queued);

  vg_status status = VG_NO_MEMORY;
  if (loom.codes && loom.trail && loom.queue && loom.is_queued) {
    loom.live = loom.codes + cells;
    loom.loose = loom.queue + cells;
    loom.marks = loom.loose + loose;
    thread(&loom);
    loosen(&loom, box);
    /* What holds for a large box as a whole is worked out once, and not again for each block. */
    status = loose <= (size_t)BLOCK * BLOCK || survey(&loom, false) ? VG_OK : VG_INVALID;
    loom.trailed = 0;
  }
  for (int y = box.top; status == VG_OK && y <= box.bottom; y += BLOCK)
    for (int x = box.left; status == VG_OK && x <= box.right; x += BLOCK)
      if (!weave_block(&loom, box, x, y, hint)) status = VG_INVALID;
  free(loom.codes);
  free(loom.trail);
  free(loom.queue);
  free(loom.is_queued);
  return status;
}

/* Whether the square with its corner at (left, top) is a pattern, with `code` at `place`. */
static bool is_pattern(const vg_patterns *patterns, const vg_map *map, int left, int top, int place,
                       int code) {
  uint64_t codes[MOST_SPOTS] = {0};
  int spots = 0;
  for (int x = left; x < left + patterns->side; x++)
    for (int y = top; y < top + patterns->side; y++, spots++) {
      bool is_on = x >= 0 && x < map->width && y >= 0 && y < map->height;
      int at = x * map->height + y, here = 0;
      if (is_on) here = at == place ? code : map->tiles[at];
      codes[spots] = UINT64_C(1) << here;
    }
  return narrowed(patterns, codes)[0] != 0;
}

/* The squares with their corners in a box that are no pattern, with `code` at `place`. */
static int strangers_in(const vg_patterns *patterns, const vg_map *map, vg_box corners, int place,
                        int code) {
  int margin = patterns->margin, count = 0;
  for (int x = corners.left; x <= corners.right; x++)
    for (int y = corners.top; y <= corners.bottom; y++) {
      bool is_square = x >= -margin && x + patterns->side <= map->width + margin && y >= -margin &&
                       y + patterns->side <= map->height + margin;
      count += is_square && !is_pattern(patterns, map, x, y, place, code);
    }
  return count;
}

int vg_patterns_strangers(const vg_patterns *patterns, const vg_map *map) {
  return strangers_in(patterns, map, (vg_box){-1, -1, map->width, map->height}, -1, 0);
}

bool vg_patterns_allow(const vg_canvas *canvas, int place, int code) {
  const vg_patterns *patterns = canvas->context;
  vg_map map = {canvas->tiles, canvas->rules->width, canvas->rules->height};
  int x = place / map.height, y = place % map.height;
  vg_box corners = {x - patterns->side + 1, y - patterns->side + 1, x, y};
  return strangers_in(patterns, &map, corners, place, code) == 0;
}
