#include "core/domains/tiles/rooms.h"

#include <math.h>
#include <stdlib.h>

/* The routes that are tried between two rooms; the longest corridor that only makes a loop; and how
 * many pairs there is space for, for each room. */
enum { ROUTES = 5, LONGEST_LOOP = 9, PAIRS_EACH = 32 };

/* The further routes that are tried, from its openings, for a template that a map cannot do
 * without. */
enum { ROUTES_FROM_OPENINGS = 12 };

/* A pair of rooms after its gap, or one room after its x and y. They are sorted by `key`. */
typedef struct {
  int32_t key, one, other;
} vg_pair;

/* A corridor goes from a tile of one room straight to a bend, and on to a tile of the other. */
typedef struct {
  vg_point from, bend, to;
} vg_route;

static int by_key(const void *first, const void *second) {
  const vg_pair *a = first, *b = second;
  if (a->key != b->key) return a->key - b->key;
  return a->one != b->one ? a->one - b->one : a->other - b->other;
}

static int greater(int a, int b) {
  return a > b ? a : b;
}

static int lesser(int a, int b) {
  return a < b ? a : b;
}

static int sign(int value) {
  return (value > 0) - (value < 0);
}

/* The tiles that two rooms share along each axis. Where they share none, the box is inside out. */
static vg_box overlap(vg_room a, vg_room b) {
  return (vg_box){greater(a.x, b.x), greater(a.y, b.y), lesser(a.x + a.width, b.x + b.width) - 1,
                  lesser(a.y + a.height, b.y + b.height) - 1};
}

/* About how long a corridor between two rooms would be. A bend counts against it. */
static int gap_between(vg_room a, vg_room b) {
  vg_box shared = overlap(a, b);
  int across = shared.left - shared.right - 1, down = shared.top - shared.bottom - 1;
  if (across >= 0 && down >= 0) return across + down + 6;
  return greater(across, down) + (lesser(across, down) == -1 ? 2 : 0);
}

/* A line from `first` to `last`: the middle one, or any that keeps off the ends if it can. */
static int line_in(int first, int last, bool is_middle, vg_rng *rng) {
  int margin = last - first >= 2;
  if (is_middle) return (first + last + (int)vg_rng_below(rng, 2)) / 2;
  return first + margin + (int)vg_rng_below(rng, last - first + 1 - 2 * margin);
}

static vg_point point_in(vg_room room, bool is_middle, vg_rng *rng) {
  int x = line_in(room.x, room.x + room.width - 1, is_middle, rng);
  return (vg_point){x, line_in(room.y, room.y + room.height - 1, is_middle, rng)};
}

static bool is_needed(const vg_site *site, vg_room room) {
  return site->catalogue->stamps[room.stamp].entry || site->catalogue->stamps[room.stamp].sole;
}

/* A random open tile on the edge of a room, or its corner if it has none. */
static vg_point opening_of(const vg_site *site, vg_room room, vg_rng *rng) {
  const vg_rules *rules = site->canvas->rules;
  vg_point found = {room.x, room.y};
  int right = room.x + room.width - 1, bottom = room.y + room.height - 1, seen = 0;
  for (int x = room.x; x <= right; x++) {
    int step = x == room.x || x == right ? 1 : greater(room.height - 1, 1);
    for (int y = room.y; y <= bottom; y += step) {
      bool is_open = !rules->kinds[site->canvas->tiles[x * rules->height + y]].is_barrier;
      if (is_open && vg_rng_below(rng, ++seen) == 0) found = (vg_point){x, y};
    }
  }
  return found;
}

static vg_route draw_route(const vg_site *site, vg_room a, vg_room b, int attempt, vg_rng *rng) {
  vg_box shared = overlap(a, b);
  vg_route route = {.from = point_in(a, attempt == 0, rng)};
  route.to = point_in(b, attempt == 0, rng);
  if (attempt >= ROUTES) {
    if (is_needed(site, a)) route.from = opening_of(site, a, rng);
    if (is_needed(site, b)) route.to = opening_of(site, b, rng);
  } else if (shared.top <= shared.bottom) {
    route.from.y = route.to.y = line_in(shared.top, shared.bottom, attempt == 0, rng);
  } else if (shared.left <= shared.right) {
    route.from.x = route.to.x = line_in(shared.left, shared.right, attempt == 0, rng);
  }
  bool is_level_first = vg_rng_below(rng, 2);
  route.bend.x = is_level_first ? route.to.x : route.from.x;
  route.bend.y = is_level_first ? route.from.y : route.to.y;
  return route;
}

/* Writes the places of a route from its last in the first room to its first in the second, and
 * returns how many they are, or 0 if something is in the way. */
static int trace(const vg_site *site, vg_route route, vg_pair pair, int *places) {
  const vg_rules *rules = site->canvas->rules;
  vg_point at = route.from, aim = route.bend;
  for (int count = 0;;) {
    int place = at.x * rules->height + at.y, owner = site->owners[place];
    if (owner == pair.one + 1) count = 0;
    places[count++] = place;
    if (owner == pair.other + 1) return count;
    if (owner != pair.one + 1 && (owner || rules->kinds[rules->fixed[place]].is_barrier)) return 0;
    if (at.x == aim.x && at.y == aim.y) aim = route.to;
    at = (vg_point){at.x + sign(aim.x - at.x), at.y + sign(aim.y - at.y)};
  }
}

/* Whether a traced route has open tiles at its ends, and touches nothing but them. */
static bool is_sound(const vg_site *site, const int *places, int count, vg_pair pair) {
  const vg_canvas *canvas = site->canvas;
  if (canvas->rules->kinds[canvas->tiles[places[0]]].is_barrier ||
      canvas->rules->kinds[canvas->tiles[places[count - 1]]].is_barrier)
    return false;
  for (int i = 1; i < count - 1; i++)
    for (int near = 0; near < 9; near++) {
      int owner = site->owners[places[i] + (near / 3 - 1) * canvas->rules->height + near % 3 - 1];
      bool is_end =
          (i == 1 && owner == pair.one + 1) || (i == count - 2 && owner == pair.other + 1);
      if (owner && !is_end) return false;
    }
  return true;
}

/* Digs a corridor and its images, and joins the rooms at their ends. */
static void dig(vg_site *site, const int *places, int count) {
  const vg_rules *rules = site->canvas->rules;
  for (int view = 0; view < VG_CANVAS_VIEWS; view++) {
    if (!(rules->views >> view & 1)) continue;
    int one = site->owners[vg_rules_image(rules, places[0], view)];
    int other = site->owners[vg_rules_image(rules, places[count - 1], view)];
    site->parents[vg_set_root(site->parents, one - 1)] = vg_set_root(site->parents, other - 1);
    for (int i = 1; i < count - 1; i++) {
      int place = vg_rules_image(rules, places[i], view);
      site->owners[place] = -one;
      site->canvas->tiles[place] = rules->ground;
    }
  }
}

static void link_pair(vg_site *site, vg_pair pair) {
  vg_room a = site->plan->rooms[pair.one], b = site->plan->rooms[pair.other];
  bool is_loop = vg_set_root(site->parents, pair.one) == vg_set_root(site->parents, pair.other);
  if (is_loop && (pair.key > LONGEST_LOOP || a.view != 0)) return;
  vg_rng rng = vg_rng_seeded((uint64_t)a.salt << 16 | b.salt);
  bool is_lucky = vg_rng_uniform(&rng) < site->catalogue->loops;
  if (is_loop && !is_lucky && !site->links) return;
  int routes = ROUTES + (is_needed(site, a) || is_needed(site, b) ? ROUTES_FROM_OPENINGS : 0);
  for (int attempt = 0; attempt < routes; attempt++) {
    int places[2 * VG_CANVAS_MAX_SIDE];
    int count = trace(site, draw_route(site, a, b, attempt, &rng), pair, places);
    if (count < 3 || !is_sound(site, places, count, pair)) continue;
    dig(site, places, count);
    if (site->links)
      site->links[site->link_count++] =
          (vg_link){{pair.one, pair.other}, {places[1], places[count - 2]}, is_lucky};
    return;
  }
}

void vg_site_unlink(vg_site *site, vg_link link) {
  int height = site->canvas->rules->height, steps[4] = {-height, height, -1, 1};
  for (int place = link.ends[0], next = 0; place > 0; place = next, next = 0) {
    site->owners[place] = 0;
    site->canvas->tiles[place] = site->canvas->rules->wall;
    for (int side = 0; side < 4; side++)
      if (site->owners[place + steps[side]] < 0) next = place + steps[side];
  }
}

vg_status vg_site_link(vg_site *site) {
  const vg_room *rooms = site->plan->rooms;
  int count = site->plan->count, paired = 0;
  if (count == 0) return VG_OK;
  vg_pair *lefts = malloc((size_t)count * (PAIRS_EACH + 1) * sizeof *lefts);
  if (!lefts) return VG_NO_MEMORY;
  vg_pair *pairs = lefts + count;
  for (int i = 0; i < count; i++) {
    site->parents[i] = i;
    lefts[i] = (vg_pair){rooms[i].x, rooms[i].y, i};
  }
  qsort(lefts, count, sizeof *lefts, by_key);

  /* Only rooms within about twice their mean spacing are paired. Pairs are sorted by their places
   * in `lefts`, so that the order of the plan's rooms changes no corridor. */
  int reach = 6 + (int)(2 * sqrt((double)vg_canvas_area(site->canvas) / count));
  for (int i = 0; i < count; i++) {
    vg_room room = rooms[lefts[i].other];
    for (int j = i + 1; j < count && lefts[j].key <= room.x + room.width + reach; j++) {
      int gap = gap_between(room, rooms[lefts[j].other]);
      if (gap <= reach && paired < (i + 1) * PAIRS_EACH) pairs[paired++] = (vg_pair){gap, i, j};
    }
  }
  qsort(pairs, paired, sizeof *pairs, by_key);
  for (int i = 0; i < paired; i++)
    link_pair(site,
              (vg_pair){pairs[i].key, lefts[pairs[i].one].other, lefts[pairs[i].other].other});
  free(lefts);
  return VG_OK;
}
