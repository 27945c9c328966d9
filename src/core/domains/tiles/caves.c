#include "core/domains/tiles/layouts.h"

#include <math.h>
#include <stdlib.h>

enum { PASSES = 3 };

/* Makes a tile wall or open. An open tile that stays open keeps whatever stands on it. */
static void shape(vg_canvas *canvas, int place, bool is_wall) {
  const vg_rules *rules = canvas->rules;
  if (is_wall != (canvas->tiles[place] == rules->wall))
    vg_canvas_paint(canvas, place, is_wall ? rules->wall : rules->ground);
}

/* Gives each tile of a box the majority of its square. Beyond the map's edge, the edge repeats. */
static vg_status smooth(vg_canvas *canvas, vg_box box, int passes) {
  const vg_rules *rules = canvas->rules;
  int height = rules->height, wide = box.right - box.left + 3, tall = box.bottom - box.top + 1;
  uint8_t *threes = calloc(wide, tall); /* the walls among each tile, above and below */
  if (!threes) return VG_NO_MEMORY;
  for (int pass = 0; pass < passes; pass++) {
    for (int i = 0; i < wide; i++) {
      int x = vg_within(box.left + i - 1, rules->width);
      const uint8_t *column = canvas->tiles + (size_t)x * height;
      for (int y = box.top; y <= box.bottom; y++)
        threes[i * tall + y - box.top] = (column[y - (y > 0)] == rules->wall) +
                                         (column[y] == rules->wall) +
                                         (column[y + (y < height - 1)] == rules->wall);
    }
    for (int i = 0; i < wide - 2; i++)
      for (int j = 0; j < tall; j++) {
        int at = i * tall + j, walls = threes[at] + threes[at + tall] + threes[at + 2 * tall];
        shape(canvas, (box.left + i) * height + box.top + j, walls >= 5);
      }
  }
  free(threes);
  return VG_OK;
}

/* The chance of a wall in noise that smooths to about this share of open tiles. */
static double noise_for(const vg_canvas *canvas, vg_openness openness) {
  double open = openness.least + (openness.most - openness.least) * vg_rng_uniform(canvas->rng);
  return 0.5 - 0.42 * (open - 0.5);
}

static vg_box whole(const vg_rules *rules) {
  return (vg_box){0, 0, rules->width - 1, rules->height - 1};
}

vg_status vg_caves_random(vg_canvas *canvas, vg_openness openness) {
  const vg_rules *rules = canvas->rules;
  double walls = noise_for(canvas, openness);
  for (int place = 0; place < vg_canvas_area(canvas); place++)
    canvas->tiles[place] = vg_canvas_chance(canvas, walls) ? rules->wall : rules->ground;
  vg_canvas_impose(canvas);
  return smooth(canvas, whole(rules), PASSES);
}

vg_status vg_caves_smooth(vg_canvas *canvas) {
  return smooth(canvas, whole(canvas->rules), 1);
}

double vg_caves_flaw(const vg_rules *rules, const uint8_t *tiles, vg_openness openness) {
  /* Between this share of neighbours runs a wall, in a cave that is half open. */
  const double roughness = 0.15;
  int height = rules->height, area = rules->width * height, open = 0, edges = 0;
  for (int place = 0; place < area; place++)
    open += tiles[place] != rules->wall;
  for (int place = height; place < area; place++)
    edges += (tiles[place] == rules->wall) != (tiles[place - height] == rules->wall);
  for (int column = 0; column < area; column += height)
    for (int place = column + 1; place < column + height; place++)
      edges += (tiles[place] == rules->wall) != (tiles[place - 1] == rules->wall);
  double share = (double)open / area, middle = (openness.least + openness.most) / 2;
  double wanted = roughness * 4 * middle * (1 - middle);
  return fmax(openness.least - share, 0) + fmax(share - openness.most, 0) +
         fmax(wanted - edges / (2.0 * area), 0);
}

/* The chance of a wall in a patch. It leads a cave that is too open or too tight back. */
static double patch_noise(const vg_canvas *canvas, vg_openness openness) {
  int area = vg_canvas_area(canvas), open = 0;
  for (int place = 0; place < area; place++)
    open += canvas->tiles[place] != canvas->rules->wall;
  double luck = vg_rng_uniform(canvas->rng);
  if (open < openness.least * area) return 0.2;
  if (open > openness.most * area) return 0.8;
  if (luck < 0.5) return luck < 0.25 ? 0.2 : 0.8;
  return noise_for(canvas, openness);
}

vg_status vg_caves_mutate(vg_canvas *canvas, vg_openness openness) {
  const vg_rules *rules = canvas->rules;
  double walls = patch_noise(canvas, openness);
  bool is_plain = walls <= 0.2 || walls >= 0.8; /* a large plain patch would be a dull one */
  int most = is_plain ? 7 : 4 + (rules->width + rules->height) / 4;
  vg_box box = vg_canvas_box(canvas, 3, most);
  double wide = box.right - box.left + 1, tall = box.bottom - box.top + 1;
  for (int x = box.left; x <= box.right; x++)
    for (int y = box.top; y <= box.bottom; y++) {
      double across = (2 * x - box.left - box.right) / wide;
      double down = (2 * y - box.top - box.bottom) / tall;
      if (across * across + down * down <= 1.2)
        shape(canvas, x * rules->height + y, vg_canvas_chance(canvas, walls));
    }
  box = (vg_box){vg_within(box.left - 1, rules->width), vg_within(box.top - 1, rules->height),
                 vg_within(box.right + 1, rules->width), vg_within(box.bottom + 1, rules->height)};
  return smooth(canvas, box, PASSES - 1);
}
