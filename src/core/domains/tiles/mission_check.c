/* Whether a map follows its mission. Only its tiles and the rectangles of its rooms are read, so
 * this holds for a map that was edited, or that has tunnels to its pins. */
#include "core/domains/tiles/mission.h"
#include "core/domains/tiles/room_graph.h"

#include <stdlib.h>

typedef struct {
  const vg_rules *rules;
  const vg_catalogue *catalogue;
  const uint8_t *tiles;
  vg_plan plan;
  int sides;
  uint8_t barriers[VG_MAP_CODES];
  void *scratch; /* for a walk */
} vg_audit;

static int code_at(const vg_audit *audit, vg_point at) {
  const vg_rules *rules = audit->rules;
  bool is_on = at.x >= 0 && at.x < rules->width && at.y >= 0 && at.y < rules->height;
  return is_on ? audit->tiles[at.x * rules->height + at.y] : rules->wall;
}

/* The ring round a room has this many tiles, without its corners. */
static int ring_size(vg_room room) {
  return 2 * (room.width + room.height);
}

static vg_point ring_point(vg_room room, int i) {
  int along = i / 2;
  if (along < room.width)
    return (vg_point){room.x + along, i % 2 ? room.y + room.height : room.y - 1};
  return (vg_point){i % 2 ? room.x + room.width : room.x - 1, room.y + along - room.width};
}

/* Whether a room has all the tiles of a stamp, apart from pieces on its ground. */
static bool is_stamped(const vg_audit *audit, vg_room room, const vg_stamp *stamp) {
  if (stamp->width != room.width || stamp->height != room.height) return false;
  const uint8_t *tile = vg_catalogue_tiles(audit->catalogue) + stamp->first;
  for (int x = room.x; x < room.x + room.width; x++)
    for (int y = room.y; y < room.y + room.height; y++, tile++) {
      int code = code_at(audit, (vg_point){x, y});
      bool is_on_ground = *tile == audit->rules->ground && !audit->rules->kinds[code].is_barrier;
      if (code != *tile && !is_on_ground) return false;
    }
  return true;
}

/* Whether a room has an entry's template, pieces and lock, and one way out if it is a side room. */
static bool suits(const vg_audit *audit, int index, vg_room room) {
  const vg_catalogue *catalogue = audit->catalogue;
  const vg_plan_entry *entry = &catalogue->mission.entries[index];
  if (!vg_room_is_within(room, audit->rules->width, audit->rules->height)) return false;
  int counts[VG_MAP_CODES] = {0}, ways = 0, locks = 0;
  vg_room_count(audit->rules, audit->tiles, room, counts);
  for (int i = 0; i < entry->count; i++)
    if (counts[entry->holds[i]]-- == 0) return false;
  for (int i = 0; i < ring_size(room); i++) {
    int code = code_at(audit, ring_point(room, i));
    ways += !audit->rules->kinds[code].is_barrier;
    locks += code == entry->lock;
  }
  if ((entry->lock && !locks) || (entry->is_side && ways != 1)) return false;
  for (int i = 0; entry->has_template && i < catalogue->count; i++)
    if (catalogue->stamps[i].entry == index + 1 && is_stamped(audit, room, &catalogue->stamps[i]))
      return true;
  return !entry->has_template;
}

/* A walk from the first room, with one tile shut if there is a `door`. */
static vg_walk walk_from_first(const vg_audit *audit, const vg_point *door) {
  vg_map map = {audit->tiles, audit->rules->width, audit->rules->height};
  vg_walk walk = vg_walk_begin(&map, audit->barriers, audit->sides, audit->scratch);
  if (door) walk.steps[vg_walk_cell(&walk, door->x, door->y)] = VG_CELL_SOLID;
  vg_walk_start_in(&walk, audit->plan.rooms[0]);
  vg_walk_spread(&walk);
  return walk;
}

static bool is_reached(const vg_walk *walk, vg_room room) {
  if (!vg_room_is_within(room, walk->width, walk->height)) return false;
  for (int x = room.x; x < room.x + room.width; x++)
    for (int y = room.y; y < room.y + room.height; y++)
      if (walk->steps[vg_walk_cell(walk, x, y)] >= 0) return true;
  return false;
}

/* Whether a door shuts off an entry's room and the later ones, but no earlier one. That of a side
 * room shuts off no other. */
static bool guards(const vg_audit *audit, int index, vg_point door) {
  const vg_mission *mission = &audit->catalogue->mission;
  vg_walk walk = walk_from_first(audit, &door);
  bool is_side = mission->entries[index].is_side;
  int last = is_side ? mission->count - 1 : vg_mission_goal(mission);
  for (int i = 0; i <= last; i++) {
    bool is_behind = is_side ? i == index : i >= index;
    if (is_reached(&walk, audit->plan.rooms[i]) == is_behind) return false;
  }
  return true;
}

static bool is_guarded(const vg_audit *audit, int index) {
  vg_room room = audit->plan.rooms[index];
  int lock = audit->catalogue->mission.entries[index].lock;
  if (lock == audit->rules->wall) return false;
  for (int i = 0; i < ring_size(room); i++) {
    vg_point door = ring_point(room, i);
    if (code_at(audit, door) == lock && guards(audit, index, door)) return true;
  }
  return false;
}

vg_status vg_mission_faults(const vg_rules *rules, const vg_catalogue *catalogue,
                            const uint8_t *tiles, vg_plan plan, int sides, int *faults) {
  const vg_mission *mission = &catalogue->mission;
  *faults = mission->count;
  if (mission->count == 0 || plan.count < mission->count) return VG_OK;
  vg_audit audit = {rules, catalogue, tiles, plan, sides, {0}, NULL};
  audit.scratch = malloc(vg_walk_room(rules->width, rules->height, false));
  if (!audit.scratch) return VG_NO_MEMORY;
  for (int code = 1; code <= rules->codes; code++)
    audit.barriers[code] = rules->kinds[code].is_barrier;

  bool is_open[VG_MISSION_MAX_ENTRIES];
  vg_walk walk = walk_from_first(&audit, NULL);
  for (int i = 0; i < mission->count; i++)
    is_open[i] = is_reached(&walk, plan.rooms[i]);
  for (int i = 0; i < mission->count; i++)
    *faults -= is_open[i] && suits(&audit, i, plan.rooms[i]) &&
               (!mission->entries[i].lock || is_guarded(&audit, i));
  free(audit.scratch);
  return VG_OK;
}

void vg_mission_recognise(const vg_rules *rules, const vg_catalogue *catalogue,
                          const uint8_t *tiles, vg_plan plan) {
  vg_audit audit = {.rules = rules, .catalogue = catalogue, .tiles = tiles, .plan = plan};
  for (int entry = 0; entry < catalogue->mission.count; entry++)
    for (int i = entry; i < plan.count; i++) {
      vg_room room = plan.rooms[i];
      if (!suits(&audit, entry, room)) continue;
      plan.rooms[i] = plan.rooms[entry];
      plan.rooms[entry] = room;
      break;
    }
}
