/* The counted kinds of a map: where they stand, and how their counts are mended. */
#include "core/domains/tiles/canvas.h"

#include <string.h>

/* How many random places are looked at for a piece, and the fit that ends the looking. */
enum { TRIES = 400, PERFECT = 3 };

typedef struct {
  int32_t of[VG_MAP_CODES];
  int last;    /* the place that was last filled, near which a pool grows */
  int crowded; /* a code for which no ground is left, or 0 */
} vg_census;

/* Four counts for each code, because counting a run of one code in one place would be slow. */
static void take_census(vg_census *census, const vg_rules *rules, const uint8_t *tiles) {
  int area = rules->width * rules->height;
  int32_t counts[VG_MAP_CODES][4];
  memset(counts, 0, (rules->codes + 1) * sizeof *counts);
  for (int place = 0; place < area; place++)
    counts[tiles[place]][place & 3]++;
  census->last = census->crowded = 0;
  for (int code = 0; code <= rules->codes; code++)
    census->of[code] = counts[code][0] + counts[code][1] + counts[code][2] + counts[code][3];
}

/* The code at (x, y). Off the map it is wall. */
static int code_at(const vg_canvas *canvas, int x, int y) {
  const vg_rules *rules = canvas->rules;
  bool is_on = x >= 0 && x < rules->width && y >= 0 && y < rules->height;
  return is_on ? canvas->tiles[x * rules->height + y] : rules->wall;
}

static bool is_barrier(const vg_canvas *canvas, int x, int y) {
  return canvas->rules->kinds[code_at(canvas, x, y)].is_barrier;
}

static bool is_pillar(const vg_canvas *canvas, int x, int y) {
  return !is_barrier(canvas, x - 1, y) && !is_barrier(canvas, x + 1, y) &&
         !is_barrier(canvas, x, y - 1) && !is_barrier(canvas, x, y + 1);
}

static bool is_door(const vg_canvas *canvas, int x, int y) {
  return canvas->rules->kinds[code_at(canvas, x, y)].role == VG_ROLE_DOOR;
}

/* A door fits between two walls: worst against another door, and best where the way opens out. */
static int fit_of_door(const vg_canvas *canvas, int x, int y) {
  bool left = is_barrier(canvas, x - 1, y), up = is_barrier(canvas, x, y - 1);
  if (left == up || left != is_barrier(canvas, x + 1, y) || up != is_barrier(canvas, x, y + 1))
    return 0;
  if (is_pillar(canvas, x - left, y - up) || is_pillar(canvas, x + left, y + up)) return 0;
  if (is_door(canvas, x - up, y - left) || is_door(canvas, x + up, y + left)) return 1;
  bool opens_out = false;
  for (int corner = 0; corner < 4; corner++)
    opens_out |= !is_barrier(canvas, x + (corner & 1 ? 1 : -1), y + (corner & 2 ? 1 : -1));
  return opens_out ? PERFECT : PERFECT - 1;
}

/* How well a kind suits a place, up to PERFECT. A piece likes clear ground all round. A pool likes
 * its own kind beside it, and to leave a way past. */
static int fit_of(const vg_canvas *canvas, int place, int code) {
  const vg_rules *rules = canvas->rules;
  int x = place / rules->height, y = place % rules->height, clear = 0, beside = 0, kin = 0;
  if (rules->kinds[code].role == VG_ROLE_DOOR) return fit_of_door(canvas, x, y);
  for (int dx = -1; dx <= 1; dx++)
    for (int dy = -1; dy <= 1; dy++) {
      int near = code_at(canvas, x + dx, y + dy);
      clear += (dx || dy) && near == rules->ground;
      kin += (dx || dy) && near == code;
      beside += !dx != !dy && near == code;
    }
  if (rules->kinds[code].role != VG_ROLE_POOL) return clear == 8 ? PERFECT : clear >= 5;
  if (clear + kin < 5) return 0;
  return beside ? 2 + (kin > 2) : clear == 8;
}

/* What takes the place of a tile that is taken away. */
static int beneath(const vg_rules *rules, int code) {
  return code == rules->ground ? rules->wall : rules->ground;
}

/* The tiles that change together when a kind is put at a place, or taken from it. */
static int tiles_of(const vg_rules *rules, int place, int code, int images[VG_CANVAS_VIEWS]) {
  images[0] = place;
  return rules->views == 1 || rules->kinds[code].is_lone ? 1
                                                         : vg_rules_images(rules, place, images);
}

static void change(vg_canvas *canvas, vg_census *census, int place, int moved, int code) {
  int images[VG_CANVAS_VIEWS], count = tiles_of(canvas->rules, place, moved, images);
  for (int i = 0; i < count; i++) {
    census->of[canvas->tiles[images[i]]]--;
    census->of[code]++;
    canvas->tiles[images[i]] = (uint8_t)code;
  }
}

/* Whether a kind can be put at a place. It goes on the ground, or at a `pinch` on anything that can
 * be spared. A mirrored piece keeps off the axes, where it would have too few images. */
static bool can_put(const vg_canvas *canvas, const vg_census *census, int place, int code,
                    bool pinch) {
  const vg_rules *rules = canvas->rules;
  const vg_kind *kind = &rules->kinds[code];
  if (!pinch && canvas->tiles[place] != beneath(rules, code)) return false;
  int images[VG_CANVAS_VIEWS], count = tiles_of(rules, place, code, images);
  bool is_on_axis = !kind->is_lone && count < __builtin_popcount(rules->views);
  if (is_on_axis && !pinch && kind->role != VG_ROLE_POOL) return false;
  if (census->of[code] + count > kind->most) return false;
  for (int i = 0; i < count; i++) {
    int old = canvas->tiles[images[i]];
    bool is_spare = !vg_kind_is_placed(&rules->kinds[old]) &&
                    census->of[old] - count >= rules->kinds[old].least;
    if (old == code || rules->fixed[images[i]]) return false;
    if (old != beneath(rules, code) && !(pinch && is_spare)) return false;
  }
  return !canvas->allows || canvas->allows(canvas, place, code);
}

/* The next place after `taken` at which a door would touch no other; or that place, if none is. */
static int free_doorway(const vg_canvas *canvas, const vg_census *census, int code, int taken) {
  int area = vg_canvas_area(canvas);
  for (int i = 1; i < area; i++) {
    int place = (taken + i) % area;
    if (can_put(canvas, census, place, code, false) && fit_of(canvas, place, code) > 1)
      return place;
  }
  return taken;
}

/* The best of some random places for a kind, or else the first that will do at all, or -1. */
static int place_for(const vg_canvas *canvas, vg_census *census, int code) {
  const vg_rules *rules = canvas->rules;
  int area = vg_canvas_area(canvas), best = -1, best_fit = -1;
  bool is_pool = rules->kinds[code].role == VG_ROLE_POOL;
  bool is_choosy = is_pool || (rules->is_tidy && vg_kind_is_placed(&rules->kinds[code]));
  for (int tries = 0; census->crowded != code && tries < TRIES && best_fit < PERFECT; tries++) {
    int place = vg_canvas_draw(canvas, 0, area - 1);
    if (is_pool && tries % 2 && canvas->tiles[census->last] == code) {
      place = census->last + vg_canvas_draw(canvas, -2, 2) * rules->height;
      place += vg_canvas_draw(canvas, -2, 2);
    }
    if (place < 0 || place >= area || !can_put(canvas, census, place, code, false)) continue;
    int fit = is_choosy ? fit_of(canvas, place, code) : PERFECT;
    if (fit > best_fit) {
      best = place;
      best_fit = fit;
    }
  }
  if (best_fit == 1 && rules->kinds[code].role == VG_ROLE_DOOR)
    return free_doorway(canvas, census, code, best);
  if (best >= 0) return best;
  int first = vg_canvas_draw(canvas, 0, area - 1);
  for (int i = census->crowded == code ? area : 0; i < 2 * area; i++) {
    if (i == area) census->crowded = code;
    if (can_put(canvas, census, (first + i) % area, code, i >= area)) return (first + i) % area;
  }
  return -1;
}

static bool put(vg_canvas *canvas, vg_census *census, int code) {
  if (vg_interrupted(&canvas->interrupt)) return false;
  int place = place_for(canvas, census, code);
  if (place < 0) return false;
  if (canvas->rules->kinds[code].is_lone && canvas->tiles[place] != canvas->rules->ground)
    change(canvas, census, place, canvas->rules->ground, canvas->rules->ground);
  change(canvas, census, place, code, code);
  census->last = place;
  return true;
}

/* Takes away random tiles of a kind until `most` are left, or no more can go. */
static void thin(vg_canvas *canvas, vg_census *census, int code, int most) {
  const vg_rules *rules = canvas->rules;
  int area = vg_canvas_area(canvas), under = beneath(rules, code);
  /* The first pass gives each an even chance, and the second makes up for those that must stay. */
  for (int pass = 0; pass < 2; pass++)
    for (int place = 0, left = census->of[code]; place < area && census->of[code] > most; place++) {
      if (canvas->tiles[place] != code) continue;
      bool is_drawn = pass > 0 || vg_canvas_draw(canvas, 1, left--) <= census->of[code] - most;
      if (!is_drawn || rules->fixed[place]) continue;
      if (!canvas->allows || canvas->allows(canvas, place, under))
        change(canvas, census, place, code, under);
    }
}

void vg_canvas_carry(vg_canvas *canvas, const uint8_t *other) {
  const vg_rules *rules = canvas->rules;
  vg_census census;
  take_census(&census, rules, canvas->tiles);
  for (int place = 0, area = vg_canvas_area(canvas); place < area; place++) {
    int code = other[place], role = rules->kinds[code].role;
    if (role < VG_ROLE_PIECE || !can_put(canvas, &census, place, code, false)) continue;
    int least_fit = role == VG_ROLE_DOOR ? PERFECT - 1 : 1;
    if (role == VG_ROLE_POOL || fit_of(canvas, place, code) >= least_fit)
      change(canvas, &census, place, code, code);
  }
}

bool vg_canvas_shuffle(vg_canvas *canvas) {
  const vg_rules *rules = canvas->rules;
  int code = 0;
  for (int other = 1, seen = 0; other <= rules->codes; other++)
    if (vg_kind_is_placed(&rules->kinds[other]) && vg_canvas_draw(canvas, 0, seen++) == 0)
      code = other;
  if (!code) return false;

  const vg_kind *kind = &rules->kinds[code];
  vg_census census;
  take_census(&census, rules, canvas->tiles);
  int count = census.of[code], gain = kind->least < kind->most ? vg_canvas_draw(canvas, -1, 1) : 0;
  if (gain <= 0 && count > 0)
    thin(canvas, &census, code, kind->role == VG_ROLE_POOL ? 0 : count - 1);
  int wanted = count + gain < kind->least ? kind->least : count + gain;
  while (census.of[code] < wanted && put(canvas, &census, code))
    continue;
  return true;
}

void vg_canvas_settle(vg_canvas *canvas, bool anew) {
  const vg_rules *rules = canvas->rules;
  vg_census census;
  take_census(&census, rules, canvas->tiles);
  /* Pools come before the pieces that keep clear of them. Bulk comes last, as pieces use it up. */
  static const vg_role ORDER[] = {VG_ROLE_POOL, VG_ROLE_DOOR, VG_ROLE_PIECE, VG_ROLE_BULK};
  for (int turn = 0; turn < (rules->is_tidy ? 3 : 4); turn++)
    for (int code = 1; code <= rules->codes; code++) {
      const vg_kind *kind = &rules->kinds[code];
      if (kind->role != ORDER[turn]) continue;
      int least = kind->least;
      if (anew && vg_kind_is_placed(kind)) least = vg_canvas_draw(canvas, least, kind->most);
      thin(canvas, &census, code, kind->most);
      while (census.of[code] < least && put(canvas, &census, code))
        continue;
    }
}

int vg_rules_stray_doors(const vg_rules *rules, const uint8_t *tiles) {
  vg_canvas canvas = {.rules = rules, .tiles = (uint8_t *)tiles};
  int area = rules->width * rules->height, strays = 0;
  for (int code = 1; code <= rules->codes; code++) {
    const uint8_t *at = rules->kinds[code].role == VG_ROLE_DOOR ? memchr(tiles, code, area) : NULL;
    for (; at; at = memchr(at + 1, code, tiles + area - at - 1)) {
      int place = (int)(at - tiles);
      strays += !rules->fixed[place] && fit_of(&canvas, place, code) == 0;
    }
  }
  return strays;
}

int64_t vg_rules_miscount(const vg_rules *rules, const uint8_t *tiles) {
  vg_census census;
  take_census(&census, rules, tiles);
  int64_t wrong = 0;
  for (int code = 1; code <= rules->codes; code++) {
    const vg_kind *kind = &rules->kinds[code];
    if (census.of[code] < kind->least) wrong += kind->least - census.of[code];
    if (census.of[code] > kind->most) wrong += census.of[code] - kind->most;
  }
  return wrong;
}
