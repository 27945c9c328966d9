#include "core/domains/hull/livery.h"

#include "core/image/tone.h"

#include <math.h>

/* A cylinder along the ship, repeated across the mirror. */
typedef struct {
  float out, radius; /* `out` is from the mirror axis */
  float front, back;
} tube;

/* Lengths are in units: the pixels of a sprite 49 wide. */
typedef struct {
  const vg_hull *hull;
  vg_relief *relief;
  int width, height;
  float unit; /* in pixels */
  tube body, engine, cockpit;
  float rim, panel_width, panel_length, stripe;
  int marking;
  uint64_t salt;
} plan;

/* A pixel of the hull, in units. */
typedef struct {
  float out, y, depth;
  float behind, ahead; /* of its column's leading and trailing edges */
} place;

enum { LEADING_EDGE, WING_BAND, CHEVRON, WING_TIPS, MARKINGS };

static vg_relief *relief_at(const plan *ship, int x, int y) {
  return ship->relief + (size_t)y * ship->width + x;
}

static vg_relief relief_or_space(const plan *ship, int x, int y) {
  bool inside = x >= 0 && y >= 0 && x < ship->width && y < ship->height;
  return inside ? *relief_at(ship, x, y) : (vg_relief){0};
}

/* One sweep of a chamfer distance transform, forwards if `way` is 1 and backwards if -1. */
static void sweep_depths(const plan *ship, int way) {
  for (int row = 0; row < ship->height; row++) {
    for (int column = 0; column < ship->width; column++) {
      int x = way > 0 ? column : ship->width - 1 - column;
      int y = way > 0 ? row : ship->height - 1 - row;
      vg_relief *here = relief_at(ship, x, y);
      if (here->depth == 0) continue;
      for (int i = 0; i < 4; i++) {
        int dx = i < 3 ? i - 1 : -way, dy = i < 3 ? -way : 0;
        float depth = relief_or_space(ship, x + dx, y + dy).depth + (dx && dy ? 1.4f : 1);
        if (depth < here->depth) here->depth = depth;
      }
    }
  }
}

static void measure_depths(const plan *ship) {
  for (int x = 0; x < ship->width; x++) {
    vg_bar bar = vg_hull_bar(ship->hull, x);
    for (int y = 0; y < ship->height; y++)
      *relief_at(ship, x, y) = (vg_relief){.depth = y >= bar.top && y < bar.end ? 1e6f : 0};
  }
  sweep_depths(ship, 1);
  sweep_depths(ship, -1);
}

static place place_of(const plan *ship, int x, int y) {
  vg_bar bar = vg_hull_bar(ship->hull, x);
  float unit = ship->unit, middle = y + 0.5f;
  return (place){fabsf(x + 0.5f - ship->width * 0.5f) / unit, middle / unit,
                 (relief_at(ship, x, y)->depth - 0.5f) / unit, (middle - bar.top) / unit,
                 (bar.end - middle) / unit};
}

/* The rows that every column under a tube has, which may be none. */
static tube fit_tube(const plan *ship, float out, float radius) {
  tube fitted = {out, radius, 0, ship->height / ship->unit};
  for (int side = -1; side <= 1; side++) {
    float x = ship->width * 0.5f - (out + side * (radius - 1)) * ship->unit;
    vg_bar bar = x >= 0 && x < ship->width ? vg_hull_bar(ship->hull, (int)x) : (vg_bar){0, 0};
    fitted.front = fmaxf(fitted.front, bar.top / ship->unit);
    fitted.back = fminf(fitted.back, bar.end / ship->unit);
  }
  return fitted;
}

static float between(vg_rng *rng, float low, float high) {
  return low + (high - low) * (float)vg_rng_uniform(rng);
}

/* Engines go where the wing is long and reaches far back. There are none on a thin wing. */
static tube place_engine(const plan *ship, vg_rng *rng) {
  float radius = vg_rng_below(rng, 2) ? 2.5f : 3.5f, liked = between(rng, 9, 20), best = 0;
  tube engine = {0};
  for (int out = (int)(ship->body.radius + radius) + 1; out < 25 - radius; out++) {
    tube fitted = fit_tube(ship, (float)out, radius);
    float length = fitted.back - fitted.front;
    float merit = 50 + fminf(length, 14) + 0.4f * fitted.back - 0.5f * fabsf(out - liked);
    if (length < 6 || merit <= best) continue;
    best = merit;
    engine = fitted;
  }
  engine.front = fmaxf(engine.front + 1, engine.back - between(rng, 12, 22));
  return engine;
}

/* The cockpit is on the axis if there is room, and otherwise twinned as near it as fits. */
static tube place_cockpit(const plan *ship, vg_rng *rng) {
  float length = between(rng, 8, 13), along = between(rng, 0.15f, 0.4f);
  for (int out = 0; out < 22; out += out ? 1 : 4) {
    tube cockpit = fit_tube(ship, (float)out, out ? 2.2f : fminf(ship->body.radius - 0.8f, 3.4f));
    float room = cockpit.back - cockpit.front - 2;
    if (room < 5) continue;
    length = fminf(length, fmaxf(5, 0.55f * room));
    cockpit.front += 1 + along * (room - length);
    cockpit.back = cockpit.front + length;
    return cockpit;
  }
  return (tube){0};
}

static void make_plan(plan *ship, vg_rng *rng) {
  ship->body = fit_tube(ship, 0, 3.5f + (float)vg_rng_below(rng, 3));
  ship->engine = place_engine(ship, rng);
  ship->cockpit = place_cockpit(ship, rng);
  ship->rim = 2 + (float)vg_rng_below(rng, 2);
  ship->panel_width = 6 + (float)vg_rng_below(rng, 4);
  ship->panel_length = 7 + (float)vg_rng_below(rng, 5);
  ship->stripe = between(rng, 0.5f, 0.75f);
  ship->marking = (int)vg_rng_below(rng, MARKINGS);
  ship->salt = vg_rng_next(rng);
}

static bool is_marked(const plan *ship, place at) {
  float span = ship->hull->extent.box_width * 0.5f / ship->unit;
  float band = at.out - floorf(ship->stripe * span), chord = at.behind + at.ahead;
  switch (ship->marking) {
  case LEADING_EDGE:
    return at.behind < fminf(0.4f * chord, 7);
  case WING_BAND:
    return (band >= 0 && band < 3) || (band >= 4 && band < 5);
  case CHEVRON:
    return fabsf(at.behind - 0.4f * chord) < fminf(0.16f * chord, 2.5f);
  default:
    return at.out + 0.25f * (at.ahead - at.behind) > span * 0.8f;
  }
}

/* A bevelled frame, and on it plates whose seams follow the leading edge. Some plates are vents. */
static void raise_wing(const plan *ship, place at, vg_relief *pixel) {
  int across = (int)((at.out - ship->body.radius + ship->panel_width) / ship->panel_width);
  int along = (int)((at.behind + across % 2 * 0.5f * ship->panel_length) / ship->panel_length);
  int panel = 16 + across * 64 + along % 64;
  unsigned luck = (unsigned)((ship->salt + panel) * 0x9e3779b97f4a7c15U >> 40) % 10;
  bool frame = at.ahead < fminf(ship->rim + 2, 0.3f * (at.behind + at.ahead));
  pixel->height = 0.7f * fminf(at.depth, ship->rim) + 0.12f * fminf(at.depth, 12);
  pixel->material = frame                 ? VG_LIVERY_TRIM
                    : is_marked(ship, at) ? VG_LIVERY_ACCENT
                                          : VG_LIVERY_HULL;
  pixel->panel = (int16_t)(frame ? 1 : panel);
  if (frame) pixel->height *= 0.6f;
  if (frame || pixel->material == VG_LIVERY_ACCENT || at.depth < ship->rim + 1.5f) return;
  if (luck < 2) {
    pixel->material = VG_LIVERY_TRIM;
    pixel->tone = (int8_t)(luck == 0 && (int)at.y % 2 ? -2 : 0);
    pixel->height -= 0.8f;
  } else if (luck < 5) {
    pixel->height += 1;
  }
}

/* The height of a tube's curve at a place, from 1 on its axis; 0 off it. */
static float across_tube(tube part, place at) {
  float side = fabsf(at.out - part.out);
  return side < part.radius ? sqrtf(1 - side * side / (part.radius * part.radius)) : 0;
}

/* The last few units of a tube: a dark collar, and behind it the exhaust. */
static void raise_nozzle(place at, float ahead, float curve, vg_relief *pixel) {
  if (ahead > 5 || at.behind < 4) return;
  bool burning = ahead < 3 && curve > 0.62f;
  pixel->material = burning ? VG_LIVERY_GLOW : VG_LIVERY_TRIM;
  pixel->tone = (int8_t)(!burning ? -1 : (curve > 0.93f ? 2 : 0) + (ahead > 1 ? 1 : -1));
  pixel->panel = 2;
}

static void raise_body(const plan *ship, place at, vg_relief *pixel) {
  float curve = across_tube(ship->body, at);
  if (curve == 0) return;
  pixel->height = (2.5f + 0.8f * ship->body.radius * curve) * fminf(1, (at.depth + 0.5f) / 3);
  pixel->panel = (int16_t)(4 + (int)(at.ahead / ship->panel_length + 0.4f) % 2);
  bool spine = at.out < 1.5f && at.y > ship->cockpit.back + 1;
  pixel->material = spine || at.behind < 3 ? VG_LIVERY_ACCENT : VG_LIVERY_HULL;
  pixel->tone = 0;
  if (ship->body.back - ship->body.front > 14 && at.y < ship->body.back + 1)
    raise_nozzle(at, ship->body.back + 1 - at.y, curve, pixel);
}

static void raise_engine(const plan *ship, place at, vg_relief *pixel) {
  tube engine = ship->engine;
  float curve = across_tube(engine, at), behind = at.y - engine.front;
  if (curve == 0 || behind < 2 * (1 - curve) || at.y > engine.back + 1) return;
  pixel->height = 2.5f + engine.radius * curve * fminf(1, (behind + 1) / 3);
  pixel->material = behind < 3 ? VG_LIVERY_TRIM : VG_LIVERY_HULL;
  if (behind >= 4 && behind < 6) pixel->material = VG_LIVERY_ACCENT;
  pixel->panel = 3;
  pixel->tone = 0;
  raise_nozzle(at, engine.back + 1 - at.y, curve, pixel);
}

/* A dome of glass, narrower at the front, in a dark frame. */
static void raise_cockpit(const plan *ship, place at, vg_relief *pixel) {
  tube cockpit = ship->cockpit;
  if (cockpit.radius == 0) return;
  float half = (cockpit.back - cockpit.front) / 2, along = (at.y - cockpit.front - half) / half;
  float side = (at.out - cockpit.out) / (cockpit.radius * fmaxf(0.5f, 0.9f + 0.2f * along));
  float reach = sqrtf(side * side + along * along);
  if (reach > 1.3f) return;
  pixel->material = reach < 1 ? VG_LIVERY_GLASS : VG_LIVERY_TRIM;
  pixel->tone = (int8_t)(reach < 1 ? 0 : -2);
  pixel->panel = 6;
  pixel->height = 6 + (reach < 1 ? 2.5f * sqrtf(1 - reach * reach) : 0);
}

static void raise_pixel(const plan *ship, int x, int y) {
  vg_relief *pixel = relief_at(ship, x, y);
  place at = place_of(ship, x, y);
  raise_wing(ship, at, pixel);
  raise_body(ship, at, pixel);
  raise_engine(ship, at, pixel);
  raise_cockpit(ship, at, pixel);
  pixel->height *= ship->unit;
}

static float slope(float before, float after) {
  return fmaxf(-1.5f, fminf((after - before) / 2, 1.5f));
}

/* From how squarely the surface faces the light, less one in a shadow or a seam. */
static int lit_tone(const plan *ship, int x, int y) {
  int line = (int)fmaxf(1, ship->unit * 0.6f), reach = (int)fmaxf(1, ship->unit * 1.5f);
  vg_relief here = *relief_at(ship, x, y);
  float dx = slope(relief_or_space(ship, x - 1, y).height, relief_or_space(ship, x + 1, y).height);
  float dy = slope(relief_or_space(ship, x, y - 1).height, relief_or_space(ship, x, y + 1).height);
  float facing = (0.45f * dx + 0.55f * dy + 0.7f) / sqrtf(dx * dx + dy * dy + 1);
  int tone = (int)fmaxf(-2, floorf((facing - 0.7f) * (facing > 0.7f ? 6.5f : 3.2f) + 0.5f));
  if (here.material == VG_LIVERY_GLASS) return tone + (facing > 0.95f);
  vg_relief below = relief_or_space(ship, x, y + line);
  vg_relief inward = relief_or_space(ship, x + (2 * x < ship->width ? line : -line), y);
  bool seam = (below.depth > 0 && below.panel != here.panel) ||
              (inward.depth > 0 && inward.panel != here.panel);
  bool shadow = relief_or_space(ship, x - reach, y - reach).height > here.height + 1.6f * reach;
  return seam || shadow ? (tone < 0 ? tone : 0) - 1 : tone;
}

/* The edge is inked only where there is more hull behind it, so that thin spars stay bright. */
static bool is_inked(const plan *ship, int x, int y) {
  int line = (int)fmaxf(1, ship->unit * 0.6f);
  if (relief_at(ship, x, y)->depth > line) return false;
  for (int i = 0; i < 9; i++)
    if (relief_or_space(ship, x + (i % 3 - 1) * line, y + (i / 3 - 1) * line).depth >= line + 1)
      return true;
  return false;
}

static vg_color color_pixel(const plan *ship, const vg_color *colors, int x, int y) {
  vg_relief here = *relief_at(ship, x, y);
  vg_color color = colors[here.material];
  if (here.material == VG_LIVERY_GLOW) return vg_tone(color, here.tone);
  if (is_inked(ship, x, y)) return vg_tone(color, here.material == VG_LIVERY_TRIM ? -2 : -3);
  return vg_tone(color, here.tone + lit_tone(ship, x, y));
}

void vg_livery_paint(vg_image *image, const vg_hull *hull, const vg_color *colors, vg_rng *rng,
                     vg_relief *relief, const vg_interrupt *interrupt) {
  plan ship = {.hull = hull, .relief = relief, .width = image->width, .height = image->height};
  ship.unit = ship.width / 49.0f;
  measure_depths(&ship);
  make_plan(&ship, rng);
  for (int x = 0; x < ship.width; x++) {
    if (vg_interrupted(interrupt)) return;
    for (int y = vg_hull_bar(hull, x).top; y < vg_hull_bar(hull, x).end; y++)
      raise_pixel(&ship, x, y);
  }
  for (int x = 0; x < ship.width; x++) {
    if (vg_interrupted(interrupt)) return;
    for (int y = vg_hull_bar(hull, x).top; y < vg_hull_bar(hull, x).end; y++)
      *vg_image_at(image, x, y) = color_pixel(&ship, colors, x, y);
  }
}
