/* The pieces of a map that has a mission: those that its rooms hold, and the counted ones. */
#include "core/domains/tiles/mission.h"

#include <math.h>
#include <stdlib.h>

/* The ground of a room that is nearest to a point, or -1. Clear ground all round counts for more.
 */
static int place_near(const vg_canvas *canvas, vg_room room, double aim_x, double aim_y) {
  const vg_rules *rules = canvas->rules;
  int best = -1;
  double best_cost = INFINITY;
  for (int x = room.x; x < room.x + room.width; x++)
    for (int y = room.y; y < room.y + room.height; y++) {
      int place = x * rules->height + y;
      if (canvas->tiles[place] != rules->ground || rules->fixed[place]) continue;
      double cost = hypot(x - aim_x, y - aim_y);
      for (int near = 0; near < 9; near++) {
        int code = canvas->tiles[place + (near / 3 - 1) * rules->height + near % 3 - 1];
        if (code != rules->ground) cost += rules->kinds[code].is_barrier ? 0.3 : 2;
      }
      if (cost < best_cost) {
        best = place;
        best_cost = cost;
      }
    }
  return best;
}

void vg_mission_stock(vg_canvas *canvas, const vg_plan_entry *entry, vg_room room, int way_in) {
  int height = canvas->rules->height, had[VG_MAP_CODES] = {0};
  vg_room_count(canvas->rules, canvas->tiles, room, had);
  double x = room.x + (room.width - 1) / 2.0, y = room.y + (room.height - 1) / 2.0;
  vg_point from = {vg_within(way_in / height - room.x, room.width) + room.x,
                   vg_within(way_in % height - room.y, room.height) + room.y};
  for (int i = 0; i < entry->count; i++) {
    if (had[entry->holds[i]]-- > 0) continue;
    double beyond = i > 0 ? (double)i / (entry->count - 1) : 0;
    int place = place_near(canvas, room, x + beyond * (x - from.x), y + beyond * (y - from.y));
    if (place >= 0) canvas->tiles[place] = entry->holds[i];
  }
}

typedef struct {
  vg_plan plan;
  int entries;
  int32_t *owners; /* for each place, i + 1 in room i, or else 0 */
} vg_sharing;

/* Counted doors stay out of the mission's rooms. The other kinds keep to the other rooms, none of
 * which takes more than half as much again as an even share of a kind of piece. */
static bool allows(const vg_canvas *canvas, int place, int code) {
  const vg_sharing *sharing = canvas->context;
  const vg_rules *rules = canvas->rules;
  const vg_kind *kind = &rules->kinds[code];
  int owner = sharing->owners[place] - 1;
  if (owner < 0) return kind->role == VG_ROLE_DOOR;
  if (owner < sharing->entries) return false;
  if (kind->role != VG_ROLE_PIECE) return true;
  int counts[VG_MAP_CODES] = {0};
  vg_room_count(rules, canvas->tiles, sharing->plan.rooms[owner], counts);
  return counts[code] < 1.5 * kind->most / (sharing->plan.count - sharing->entries);
}

vg_status vg_mission_furnish(vg_canvas *canvas, const vg_catalogue *catalogue, vg_plan plan,
                             const uint8_t *inherited, bool moves) {
  const vg_rules *rules = canvas->rules;
  vg_sharing sharing = {plan, catalogue->mission.count, NULL};
  sharing.owners = calloc(vg_canvas_area(canvas), sizeof *sharing.owners);
  if (!sharing.owners) return VG_NO_MEMORY;
  for (int i = 0; i < plan.count; i++) {
    vg_room room = plan.rooms[i];
    if (!vg_room_is_within(room, rules->width, rules->height)) continue;
    for (int x = room.x; x < room.x + room.width; x++)
      for (int y = room.y; y < room.y + room.height; y++)
        sharing.owners[x * rules->height + y] = i + 1;
  }
  canvas->allows = allows;
  canvas->context = &sharing;
  if (inherited) vg_canvas_carry(canvas, inherited);
  if (moves) vg_canvas_shuffle(canvas);
  vg_canvas_settle(canvas, !inherited);
  canvas->allows = NULL;
  canvas->context = NULL;
  free(sharing.owners);
  return VG_OK;
}
