#include "core/domains/tiles/room_graph.h"

void vg_walk_start_in(vg_walk *walk, vg_room room) {
  if (!vg_room_is_within(room, walk->width, walk->height)) return;
  for (int x = room.x; x < room.x + room.width; x++)
    for (int y = room.y; y < room.y + room.height; y++)
      vg_walk_start(walk, vg_walk_cell(walk, x, y));
}

void vg_room_graph(vg_walk *walk, vg_plan plan, int32_t *owners,
                   void (*meet)(void *context, int one, int other), void *context) {
  int owned = 0;
  for (int i = 0; i < plan.count; i++) {
    vg_walk_start_in(walk, plan.rooms[i]);
    while (owned < walk->reached)
      owners[walk->queue[owned++]] = i;
  }
  vg_walk_spread(walk);
  for (; owned < walk->reached; owned++)
    owners[walk->queue[owned]] = owners[vg_walk_back(walk, walk->queue[owned])];

  for (int i = 0; i < walk->reached; i++)
    for (int side = 0; side < walk->sides; side++) {
      int cell = walk->queue[i], next = cell + walk->offsets[side];
      if (walk->steps[next] >= 0 && owners[cell] < owners[next])
        meet(context, owners[cell], owners[next]);
    }
}
