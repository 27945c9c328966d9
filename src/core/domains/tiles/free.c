#include "core/domains/tiles/layouts.h"

/* The kinds that are no pieces, each with the sum of the weights up to its own. */
typedef struct {
  int count;
  uint8_t codes[VG_MAP_CODES];
  double sums[VG_MAP_CODES];
} vg_mix;

/* Random weights, which favour the ground. */
static void draw_mix(vg_mix *mix, const vg_canvas *canvas) {
  const vg_rules *rules = canvas->rules;
  double sum = 0;
  mix->count = 0;
  for (int code = 1; code <= rules->codes; code++) {
    if (vg_kind_is_placed(&rules->kinds[code])) continue;
    sum += (code == rules->ground ? 1 : 0.25) + vg_rng_uniform(canvas->rng);
    mix->codes[mix->count] = (uint8_t)code;
    mix->sums[mix->count++] = sum;
  }
}

static int draw_code(const vg_mix *mix, const vg_canvas *canvas) {
  if (mix->count == 0) return canvas->rules->ground;
  double drawn = vg_rng_uniform(canvas->rng) * mix->sums[mix->count - 1];
  int i = 0;
  while (i < mix->count - 1 && drawn >= mix->sums[i])
    i++;
  return mix->codes[i];
}

void vg_free_random(vg_canvas *canvas) {
  vg_mix mix;
  draw_mix(&mix, canvas);
  for (int place = 0; place < vg_canvas_area(canvas); place++)
    canvas->tiles[place] = (uint8_t)draw_code(&mix, canvas);
}

/* A random place that is not fixed, if one turns up soon. */
static int loose_place(const vg_canvas *canvas) {
  int place = 0;
  for (int tries = 0; tries < 16 && (tries == 0 || canvas->rules->fixed[place]); tries++)
    place = vg_canvas_draw(canvas, 0, vg_canvas_area(canvas) - 1);
  return place;
}

/* Swaps two unlike tiles, which half the time are neighbours. */
static void swap_two(vg_canvas *canvas) {
  int height = canvas->rules->height, area = vg_canvas_area(canvas);
  const int offsets[] = {-height, height, -1, 1};
  bool is_near = vg_canvas_chance(canvas, 0.5);
  for (int tries = 0; tries < 16; tries++) {
    int one = loose_place(canvas);
    int other = is_near ? one + offsets[vg_canvas_draw(canvas, 0, 3)] : loose_place(canvas);
    if (other < 0 || other >= area || canvas->rules->fixed[other]) continue;
    int first = canvas->tiles[one], second = canvas->tiles[other];
    if (first == second) continue;
    vg_canvas_stand(canvas, one, second);
    vg_canvas_stand(canvas, other, first);
    return;
  }
}

/* Gives a tile another kind. A piece is left alone. */
static void redraw_one(vg_canvas *canvas, const vg_mix *mix) {
  for (int tries = 0; tries < 16; tries++) {
    int place = loose_place(canvas), code = draw_code(mix, canvas), old = canvas->tiles[place];
    if (code == old || vg_kind_is_placed(&canvas->rules->kinds[old])) continue;
    vg_canvas_paint(canvas, place, code);
    return;
  }
}

void vg_free_mutate(vg_canvas *canvas) {
  const vg_rules *rules = canvas->rules;
  vg_mix mix;
  draw_mix(&mix, canvas);
  double luck = vg_rng_uniform(canvas->rng);
  if (luck < 0.1) {
    for (int i = 0; i <= vg_canvas_area(canvas) / 20; i++)
      redraw_one(canvas, &mix);
  } else if (luck < 0.2) {
    vg_box box = vg_canvas_box(canvas, 2, 2 + (rules->width + rules->height) / 6);
    for (int x = box.left; x <= box.right; x++)
      for (int y = box.top; y <= box.bottom; y++)
        vg_canvas_paint(canvas, x * rules->height + y, draw_code(&mix, canvas));
  } else {
    do {
      luck = vg_rng_uniform(canvas->rng);
      if (luck < 0.35)
        swap_two(canvas);
      else if (luck < 0.7 || !vg_canvas_shuffle(canvas))
        redraw_one(canvas, &mix);
    } while (vg_canvas_chance(canvas, 0.5));
  }
}
