/* Rooms and corridors. The genome is a plan: a list of rooms, each of which is a stamp at a place.
 * The corridors follow from the plan, so a change to one room leaves the far ones as they were. */
#ifndef VG_ROOMS_H
#define VG_ROOMS_H

#include "core/domains/tiles/canvas.h"

/* The tiles of a room. A corridor may meet it at any open tile of its edge. */
typedef struct {
  int32_t width, height;
  int32_t first; /* where its tiles begin in the catalogue's, a column at a time */
  double weight; /* the sum of the chances of the stamps up to this one */
  int32_t entry; /* i + 1 if it is the template of the mission's entry i, and otherwise 0 */
  uint32_t sole; /* a bit for each kind of which it holds all that a map may have */
} vg_stamp;

enum { VG_MISSION_MAX_ENTRIES = 100, VG_ENTRY_MAX_HOLDS = 60 };

/* One room of a mission. */
typedef struct {
  uint8_t lock; /* the code of its door, or 0 */
  uint8_t is_side, has_template;
  uint8_t count, holds[VG_ENTRY_MAX_HOLDS]; /* the codes of its pieces */
} vg_plan_entry;

/* The rooms that a player must come through, in order. A script calls this the dungeon's `plan`.
 * The first entry has no lock, and is no side room. A map's room i is that of entry i. */
typedef struct {
  int32_t count;  /* 0 if there is no mission */
  bool is_spaced; /* whether other rooms must lie between these */
  vg_plan_entry entries[VG_MISSION_MAX_ENTRIES];
} vg_mission;

/* The stamps, largest first, and after them their tiles. */
typedef struct {
  int32_t count;
  int32_t least, most; /* how many rooms a map should have */
  int32_t codes;       /* the greatest code among the tiles */
  double loops;        /* the chance of a corridor between near rooms that are joined already */
  vg_mission mission;
  vg_stamp stamps[];
} vg_catalogue;

static inline uint8_t *vg_catalogue_tiles(const vg_catalogue *catalogue) {
  return (uint8_t *)(catalogue->stamps + catalogue->count);
}

typedef struct {
  uint16_t x, y, width, height;
  uint16_t stamp;
  uint16_t salt; /* decides where its corridors meet it, and which make loops */
  uint16_t view; /* not 0 for the image of an earlier room under the map's symmetry */
} vg_room;

typedef struct {
  vg_room *rooms;
  int count;
} vg_plan;

static inline bool vg_room_has(vg_room room, int x, int y) {
  return x >= room.x && x < room.x + room.width && y >= room.y && y < room.y + room.height;
}

static inline bool vg_room_is_within(vg_room room, int width, int height) {
  return room.x + room.width <= width && room.y + room.height <= height;
}

/* The most rooms that a map can have. Each takes a tile, and a wall on two sides of it. */
static inline int vg_rooms_capacity(const vg_rules *rules, const vg_catalogue *catalogue) {
  int fit = (rules->width / 2) * (rules->height / 2);
  return (catalogue->most < fit ? catalogue->most : fit) + VG_CANVAS_VIEWS;
}

/* Each of these paints the terrain of a new map, and writes its plan to `out`, which has room for
 * vg_rooms_capacity rooms. The plans that they are given may hold anything. A mission's locks and
 * pieces are painted too, but only if the rooms happen to allow it: see vg_mission_faults. */

vg_status vg_rooms_random(vg_canvas *canvas, const vg_catalogue *catalogue, vg_plan *out);

/* If `changed`, one room is moved, reshaped, added or taken away, or gets other corridors. */
vg_status vg_rooms_mutate(vg_canvas *canvas, const vg_catalogue *catalogue, vg_plan parent,
                          bool changed, vg_plan *out);

/* The rooms of one plan on one side of a line, and those of another on the other side. */
vg_status vg_rooms_cross(vg_canvas *canvas, const vg_catalogue *catalogue, vg_plan one,
                         vg_plan other, vg_plan *out);

/* The plan of a map that has none: the largest stamps whose walls and open tiles match its own. */
vg_status vg_rooms_recognise(vg_canvas *canvas, const vg_catalogue *catalogue, const uint8_t *tiles,
                             vg_plan *out);

/* A corridor between two rooms. */
typedef struct {
  int32_t rooms[2];
  int32_t ends[2]; /* the places of its tiles beside those rooms */
  bool is_lucky;   /* whether it stays if it only makes a loop */
} vg_link;

/* What the files of this layout share: the rooms so far, and who owns each tile. */
typedef struct {
  vg_canvas *canvas;
  const vg_catalogue *catalogue;
  vg_plan *plan;
  int32_t *owners;  /* 0 for rock, i + 1 in room i, and -(i + 1) in a corridor that leads from it */
  int32_t *parents; /* the sets of rooms that are joined */
  vg_link *links;   /* for a mission: the corridors, shortest first */
  int link_count;
  uint32_t sole;                             /* the bits of the stamps so far */
  bool has_template[VG_MISSION_MAX_ENTRIES]; /* whether each entry's has been placed */
} vg_site;

/* The most corridors for each room. They never cross, and a planar graph has fewer edges. */
enum { VG_LINKS_EACH = 3 };

/* Digs straight and L-shaped corridors between the rooms, nearest pairs first, until as many are
 * joined as can be. No corridor touches another, or a room on its way. For a mission it digs
 * every loop that it can, and lists the corridors. */
vg_status vg_site_link(vg_site *site);

/* Walls up a corridor of that list. */
void vg_site_unlink(vg_site *site, vg_link link);

#endif
