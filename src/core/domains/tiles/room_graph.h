/* Which rooms of a map lead to which. It is read from the tiles, so it holds after an edit. */
#ifndef VG_ROOM_GRAPH_H
#define VG_ROOM_GRAPH_H

#include "core/domains/tiles/rooms.h"
#include "core/domains/tiles/walk.h"

/* Gives each open tile to the room that is nearest on foot, and calls `meet` wherever the tiles of
 * two rooms touch. The walk has just begun, and `owners` is scratch for each of its cells. The plan
 * may hold anything. */
void vg_room_graph(vg_walk *walk, vg_plan plan, int32_t *owners,
                   void (*meet)(void *context, int one, int other), void *context);

/* Makes a room's open tiles starts of the next spread. */
void vg_walk_start_in(vg_walk *walk, vg_room room);

#endif
