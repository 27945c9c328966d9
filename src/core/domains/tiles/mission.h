/* A mission (see rooms.h) on a map of rooms: laying it out, furnishing it, and checking it. */
#ifndef VG_MISSION_H
#define VG_MISSION_H

#include "core/domains/tiles/rooms.h"

/* The last entry that is no side room. Those after it may hang off any part of the dungeon. */
static inline int vg_mission_goal(const vg_mission *mission) {
  int goal = mission->count - 1;
  while (goal > 0 && mission->entries[goal].is_side)
    goal--;
  return goal;
}

/* mission.c. Joins the painted rooms of a site so that they follow the mission, puts its rooms
 * first, and paints their locks and pieces. Entry i keeps the room that lies where `parent` has its
 * room i, if it can. If no way is found, the plan is left with no rooms. */
vg_status vg_mission_lay_out(vg_site *site, vg_plan parent);

/* mission_pieces.c. */

/* Paints what an entry holds and its room lacks: the first piece in the middle, and the others ever
 * farther from the place of the way in. */
void vg_mission_stock(vg_canvas *canvas, const vg_plan_entry *entry, vg_room room, int way_in);

/* Brings the counts into their ranges, by sharing pieces among the rooms that are not the
 * mission's. It first takes what fits of the `inherited` tiles, if there are any, and `moves` one
 * piece. */
vg_status vg_mission_furnish(vg_canvas *canvas, const vg_catalogue *catalogue, vg_plan plan,
                             const uint8_t *inherited, bool moves);

/* mission_check.c. */

/* Counts the entries that a map fails, by walks over its tiles. The plan may hold anything. */
vg_status vg_mission_faults(const vg_rules *rules, const vg_catalogue *catalogue,
                            const uint8_t *tiles, vg_plan plan, int sides, int *faults);

/* Puts first, for each entry in turn, a room that has its template, its pieces and its lock. */
void vg_mission_recognise(const vg_rules *rules, const vg_catalogue *catalogue,
                          const uint8_t *tiles, vg_plan plan);

/* Adds to `counts`, by code, the tiles of a room that is on the map. */
static inline void vg_room_count(const vg_rules *rules, const uint8_t *tiles, vg_room room,
                                 int counts[VG_MAP_CODES]) {
  for (int x = room.x; x < room.x + room.width; x++)
    for (int y = room.y; y < room.y + room.height; y++)
      counts[tiles[x * rules->height + y]]++;
}

#endif
