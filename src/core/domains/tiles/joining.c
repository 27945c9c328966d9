/* Joins the open areas of a map. All of them grow into the walls at one pace, and where two meet
 * that are not yet joined, the way that each came is dug out. */
#include "core/domains/tiles/canvas.h"

#include <stdlib.h>

enum { UNCLAIMED = -1 };

typedef struct {
  vg_canvas *canvas;
  int32_t *area_of; /* for each place, the first place of the area that has claimed it */
  int32_t *before;  /* for a claimed wall, the place that claimed it; for an open tile, itself */
  int32_t *parents; /* the sets of areas that are joined */
  int32_t *queue;
  int queued, areas;
} vg_joining;

/* Writes the places beside one, and returns how many there are. */
static int places_beside(const vg_rules *rules, int place, int beside[4]) {
  int x = place / rules->height, y = place % rules->height, count = 0;
  if (x > 0) beside[count++] = place - rules->height;
  if (x < rules->width - 1) beside[count++] = place + rules->height;
  if (y > 0) beside[count++] = place - 1;
  if (y < rules->height - 1) beside[count++] = place + 1;
  return count;
}

static bool is_open(const vg_canvas *canvas, int place) {
  return !canvas->rules->kinds[canvas->tiles[place]].is_barrier;
}

static void claim(vg_joining *joining, int place, int area, int from) {
  joining->area_of[place] = area;
  joining->before[place] = from;
  joining->queue[joining->queued++] = place;
}

/* Queues the area that starts at `first`, or walls it up if it is too small. */
static void find_area(vg_joining *joining, int first, int least) {
  vg_canvas *canvas = joining->canvas;
  int begin = joining->queued;
  bool is_fixed = false;
  claim(joining, first, first, first);
  for (int head = begin; head < joining->queued; head++) {
    int beside[4], count = places_beside(canvas->rules, joining->queue[head], beside);
    is_fixed |= canvas->rules->fixed[joining->queue[head]] != 0;
    for (int i = 0; i < count; i++)
      if (joining->area_of[beside[i]] == UNCLAIMED && is_open(canvas, beside[i]))
        claim(joining, beside[i], first, beside[i]);
  }
  if (is_fixed || joining->queued - begin >= least) {
    joining->parents[first] = first;
    joining->areas++;
    return;
  }
  while (joining->queued > begin) {
    int place = joining->queue[--joining->queued];
    canvas->tiles[place] = canvas->rules->wall;
    joining->area_of[place] = UNCLAIMED;
  }
}

static void dig_back(vg_joining *joining, int place, bool wide) {
  vg_canvas *canvas = joining->canvas;
  const vg_rules *rules = canvas->rules;
  for (; joining->before[place] != place; place = joining->before[place]) {
    vg_canvas_paint(canvas, place, rules->ground);
    int beside[4], count = wide ? places_beside(rules, place, beside) : 0;
    for (int i = 0; i < count; i++)
      if (beside[i] > place && !is_open(canvas, beside[i]))
        vg_canvas_paint(canvas, beside[i], rules->ground);
  }
}

static void grow(vg_joining *joining, bool wide) {
  const vg_rules *rules = joining->canvas->rules;
  for (int head = 0; head < joining->queued && joining->areas > 1; head++) {
    int place = joining->queue[head], beside[4], count = places_beside(rules, place, beside);
    for (int i = 0; i < count; i++) {
      int next = beside[i];
      if (joining->area_of[next] == UNCLAIMED) {
        if (!rules->fixed[next]) claim(joining, next, joining->area_of[place], place);
        continue;
      }
      int ours = vg_set_root(joining->parents, joining->area_of[place]);
      int theirs = vg_set_root(joining->parents, joining->area_of[next]);
      if (ours == theirs) continue;
      joining->parents[ours] = theirs;
      joining->areas--;
      dig_back(joining, place, wide);
      dig_back(joining, next, wide);
    }
  }
}

vg_status vg_canvas_join(vg_canvas *canvas, int least, bool wide) {
  size_t area = vg_canvas_area(canvas);
  int32_t *room = malloc(4 * area * sizeof *room);
  if (!room) return VG_NO_MEMORY;
  vg_joining joining = {canvas, room, room + area, room + 2 * area, room + 3 * area, 0, 0};
  for (size_t place = 0; place < area; place++)
    joining.area_of[place] = UNCLAIMED;
  for (int place = 0; place < (int)area; place++)
    if (joining.area_of[place] == UNCLAIMED && is_open(canvas, place))
      find_area(&joining, place, least);
  grow(&joining, wide);
  free(room);
  return VG_OK;
}
