#include "core/domains/tiles/weave.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The sides of a rectangle that is copied, and the width of the seam round it. */
enum { LEAST_SIDE = 2, MOST_SIDE = 12, LEAST_SEAM = 2, MOST_SEAM = 5 };

/* A map has no flaw while it lacks at most LOST of the examples' codes, and the Hellinger distance
 * of their shares is at most DRIFT. Of cells that are not plain ground, it may have CLUTTER times
 * the examples' share, and SAME of an example's in their places. */
static const double LOST = 0.2, DRIFT = 0.22, CLUTTER = 1.5, SAME = 0.25;

typedef struct {
  vg_weaving weaving; /* of a copy of the map, on which a step is tried */
  const vg_examples *examples;
  uint16_t *map;
  int codes, plain;
  double flaw;
  float *expected, *wants; /* for each code: its cells, if the map had the examples' shares */
  int32_t *counts;         /* for each code */
  int32_t *same, *marked; /* for each example: the cells that it shares; those that are not plain */
} vg_quilter;

/* Uniform from `least` to `most`. */
static int draw(const vg_quilter *quilter, int least, int most) {
  return least + (int)vg_rng_below(quilter->weaving.rng, most - least + 1);
}

/* The code in a column of the examples, which is 0 outside them. */
static int example_at(const vg_examples *examples, int x, int y) {
  bool is_on = x >= 0 && x < examples->count * examples->stride && y >= 0 && y < examples->height;
  return is_on ? examples->cells[(size_t)x * examples->height + y] : 0;
}

static bool is_same(const vg_quilter *quilter, int example, int x, int y, int code) {
  const vg_examples *examples = quilter->examples;
  return code != quilter->plain && x < examples->stride &&
         code == example_at(examples, example * examples->stride + x, y);
}

/* Adds the cells of a box to the counts, or with a `sign` of -1 takes them away. */
static void tally(vg_quilter *quilter, const uint16_t *cells, vg_box box, int sign) {
  int height = quilter->weaving.rules->height;
  for (int x = box.left; x <= box.right; x++)
    for (int y = box.top; y <= box.bottom; y++) {
      int code = cells[x * height + y];
      quilter->counts[code] += sign;
      for (int i = 0; i < quilter->examples->count; i++)
        quilter->same[i] += sign * is_same(quilter, i, x, y, code);
    }
}

static void take_stock(vg_quilter *quilter) {
  const vg_examples *examples = quilter->examples;
  const vg_rules *rules = quilter->weaving.rules;
  size_t each = (size_t)examples->stride * examples->height, all = each * examples->count;
  for (size_t i = 0; i < all; i++)
    quilter->counts[examples->cells[i]]++;
  float scale = (float)(rules->width * rules->height) / (float)(all - quilter->counts[0] + 1);
  quilter->plain = 1;
  for (int code = 1; code <= quilter->codes; code++) {
    quilter->expected[code] = scale * (float)quilter->counts[code];
    if (quilter->counts[code] > quilter->counts[quilter->plain]) quilter->plain = code;
  }
  for (int example = 0; example < examples->count; example++)
    for (size_t i = example * each; i < (example + 1) * each; i++)
      quilter->marked[example] += examples->cells[i] && examples->cells[i] != quilter->plain;
  memset(quilter->counts, 0, (quilter->codes + 1) * sizeof *quilter->counts);
  tally(quilter, quilter->map, (vg_box){0, 0, rules->width - 1, rules->height - 1}, 1);
}

static double flaw_of(const vg_quilter *quilter) {
  const vg_rules *rules = quilter->weaving.rules;
  const uint8_t *kinds =
      vg_patterns_part(quilter->weaving.patterns, quilter->weaving.patterns->kinds);
  int area = rules->width * rules->height, present = 0, of_kind[VG_MAP_CODES] = {0}, miscount = 0;
  double overlap = 0, possible = 0, same = 0;
  for (int code = 1; code <= quilter->codes; code++) {
    float expected = quilter->expected[code];
    overlap += sqrtf(expected * (float)quilter->counts[code]);
    possible += expected < 1 ? expected : 1; /* a small map has no room for them all */
    present += quilter->counts[code] > 0;
    of_kind[kinds[code]] += quilter->counts[code];
  }
  for (int kind = 1; kind <= rules->codes; kind++) {
    if (of_kind[kind] < rules->kinds[kind].least)
      miscount += rules->kinds[kind].least - of_kind[kind];
    if (of_kind[kind] > rules->kinds[kind].most)
      miscount += of_kind[kind] - rules->kinds[kind].most;
  }
  for (int i = 0; i < quilter->examples->count; i++)
    same = fmax(same, quilter->same[i] / (quilter->marked[i] + 1.0));
  double drift = sqrt(fmax(1 - overlap / area, 0)), lost = 1 - present / fmax(possible, 1);
  double clutter = (area - quilter->counts[quilter->plain]) /
                   (area - (double)quilter->expected[quilter->plain] + 1);
  double loss = fmax(lost - LOST, 0) + 4 * fmax(lost - 1.5 * LOST, 0); /* steeper once it shows */
  return loss + fmax(drift - DRIFT, 0) + fmax(clutter - CLUTTER, 0) / 2 + fmax(same - SAME, 0) +
         sqrt(miscount) / 4;
}

/* A cell of the examples, most often one with a code that the map is short of. */
static vg_point draw_source(vg_quilter *quilter) {
  const vg_examples *examples = quilter->examples;
  double total = 0;
  for (int code = 1; code <= quilter->codes; code++) {
    float ratio = (quilter->expected[code] + 0.1F) / ((float)quilter->counts[code] + 0.1F);
    quilter->wants[code] = ratio * ratio < 16 ? ratio * ratio : 16;
    total += quilter->wants[code];
  }
  int code = 1;
  for (total *= vg_rng_uniform(quilter->weaving.rng); code < quilter->codes; code++) {
    total -= quilter->wants[code];
    if (total < 0) break;
  }
  int all = examples->count * examples->stride * examples->height, at = draw(quilter, 0, all - 1);
  for (int i = 0; i < all && examples->cells[at] != code; i++)
    at = at + 1 < all ? at + 1 : 0;
  return (vg_point){at / examples->height, at % examples->height};
}

/* How little would be lost by covering the cells round a place: those of common codes, and those
 * that are still as in an example. */
static double spareness(const vg_quilter *quilter, vg_point at, vg_box reach) {
  const vg_rules *rules = quilter->weaving.rules;
  double spare = 0;
  for (int x = at.x + reach.left; x <= at.x + reach.right; x++)
    for (int y = at.y + reach.top; y <= at.y + reach.bottom; y++) {
      int code =
          quilter->map[vg_within(x, rules->width) * rules->height + vg_within(y, rules->height)];
      spare += is_same(quilter, 0, x, y, code) ? 0.2 : -1.0 / quilter->counts[code];
    }
  return spare;
}

/* The best of a few places for a rectangle that reaches so far from a cell of the examples. What
 * lies at an edge of its example may fit nowhere else, so it mostly goes to that edge of the map.
 */
static vg_point draw_target(const vg_quilter *quilter, vg_point source, vg_box reach) {
  const vg_examples *examples = quilter->examples;
  const vg_rules *rules = quilter->weaving.rules;
  vg_point best = {0, 0};
  double most = -INFINITY;
  bool keeps_x = draw(quilter, 0, 2) > 0, keeps_y = draw(quilter, 0, 2) > 0;
  for (int tries = draw(quilter, 1, 8); tries > 0; tries--) {
    vg_point at = {draw(quilter, 0, rules->width - 1), 0};
    at.y = draw(quilter, 0, rules->height - 1);
    if (keeps_x && !example_at(examples, source.x + reach.left - 1, source.y)) at.x = -reach.left;
    if (keeps_x && !example_at(examples, source.x + reach.right + 1, source.y))
      at.x = rules->width - 1 - reach.right;
    if (keeps_y && !example_at(examples, source.x, source.y + reach.top - 1)) at.y = -reach.top;
    if (keeps_y && !example_at(examples, source.x, source.y + reach.bottom + 1))
      at.y = rules->height - 1 - reach.bottom;
    at = (vg_point){vg_within(at.x, rules->width), vg_within(at.y, rules->height)};
    double spare = spareness(quilter, at, reach);
    if (spare > most) {
      best = at;
      most = spare;
    }
  }
  return best;
}

/* How far up to `most` cells an example goes on from a cell, one way. */
static int extent(const vg_examples *examples, vg_point from, int across, int down, int most) {
  int steps = 0;
  while (steps < most &&
         example_at(examples, from.x + (steps + 1) * across, from.y + (steps + 1) * down))
    steps++;
  return steps;
}

static vg_box round_point(const vg_rules *rules, vg_point at, vg_box reach, int seam) {
  return (vg_box){vg_within(at.x + reach.left - seam, rules->width),
                  vg_within(at.y + reach.top - seam, rules->height),
                  vg_within(at.x + reach.right + seam, rules->width),
                  vg_within(at.y + reach.bottom + seam, rules->height)};
}

/* Lays a rectangle on the copy, and sets the box to weave. */
static void lay_patch(vg_quilter *quilter, const uint16_t *mate) {
  vg_weaving *weaving = &quilter->weaving;
  const vg_examples *examples = quilter->examples;
  vg_point source = draw_source(quilter);
  int most = draw(quilter, LEAST_SIDE, MOST_SIDE);
  int wide = draw(quilter, LEAST_SIDE, most), tall = draw(quilter, LEAST_SIDE, most);
  vg_box reach;
  reach.left = -extent(examples, source, -1, 0, wide / 2);
  reach.top = -extent(examples, source, 0, -1, tall / 2);
  reach.right = extent(examples, source, 1, 0, (wide - 1) / 2);
  reach.bottom = extent(examples, source, 0, 1, (tall - 1) / 2);
  vg_point at = weaving->start = draw_target(quilter, source, reach);
  vg_box patch = round_point(weaving->rules, at, reach, 0);
  for (int x = patch.left; x <= patch.right; x++)
    for (int y = patch.top; y <= patch.bottom; y++) {
      int place = x * weaving->rules->height + y;
      int code = example_at(examples, source.x + x - at.x, source.y + y - at.y);
      weaving->cells[place] = mate ? mate[place] : (uint16_t)code;
    }
  weaving->box = round_point(weaving->rules, at, reach, draw(quilter, LEAST_SEAM, MOST_SEAM));
}

static void copy_box(uint16_t *to, const uint16_t *from, vg_box box, size_t height) {
  for (int x = box.left; x <= box.right; x++)
    memcpy(to + x * height + box.top, from + x * height + box.top,
           (box.bottom - box.top + 1) * sizeof *to);
}

static vg_status take_steps(vg_quilter *quilter, const uint16_t *mate, int steps, int enough) {
  uint16_t *copy = quilter->weaving.cells;
  int height = quilter->weaving.rules->height;
  quilter->flaw = flaw_of(quilter);
  bool is_new = enough > 1;
  for (; steps > 0 && (enough > 0 || (quilter->flaw > 0 && is_new)); steps--) {
    if (vg_interrupted(&quilter->weaving.interrupt)) break;
    lay_patch(quilter, mate);
    vg_box box = quilter->weaving.box;
    vg_status status = vg_weave(&quilter->weaving);
    if (status == VG_NO_MEMORY) return status;
    if (status == VG_OK) {
      tally(quilter, quilter->map, box, -1);
      tally(quilter, copy, box, 1);
      double after = flaw_of(quilter);
      if (after <= quilter->flaw) {
        quilter->flaw = after;
        enough--;
        copy_box(quilter->map, copy, box, height);
        continue;
      }
      tally(quilter, copy, box, -1);
      tally(quilter, quilter->map, box, 1);
    }
    copy_box(copy, quilter->map, box, height);
  }
  return VG_OK;
}

vg_status vg_quilt(vg_weaving weaving, const vg_examples *examples, const uint16_t *mate, int steps,
                   int enough, double *flaw) {
  size_t area = (size_t)weaving.rules->width * weaving.rules->height;
  size_t codes = weaving.patterns->codes + 1;
  vg_quilter quilter = {.weaving = weaving, .examples = examples, .map = weaving.cells};
  quilter.codes = weaving.patterns->codes;
  uint16_t *copy = malloc(area * sizeof *copy);
  quilter.expected = calloc(2 * codes, sizeof *quilter.expected);
  quilter.counts = calloc(codes + 2 * (size_t)examples->count, sizeof *quilter.counts);
  vg_status status = VG_NO_MEMORY;
  if (copy && quilter.expected && quilter.counts) {
    quilter.weaving.hint = quilter.weaving.cells = memcpy(copy, quilter.map, area * sizeof *copy);
    quilter.weaving.wants = quilter.wants = quilter.expected + codes;
    quilter.same = quilter.counts + codes;
    quilter.marked = quilter.same + examples->count;
    take_stock(&quilter);
    status = take_steps(&quilter, mate, steps, enough);
    *flaw = quilter.flaw;
  }
  free(copy);
  free(quilter.expected);
  free(quilter.counts);
  return status;
}
