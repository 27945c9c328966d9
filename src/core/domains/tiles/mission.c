/* Lays a mission out on rooms that are joined by every corridor that could be dug.
 *
 * The entries take rooms in turn, each at the end of a path of free rooms from the current zone. A
 * zone is a set of rooms with one way in, through the room of the entry that began it. The other
 * rooms then join the zones, nearest first, and only loops within a zone stay. So no loop gets
 * round a lock. */
#include "core/domains/tiles/mission.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NONE = -1, ATTEMPTS = 12 };

/* What is known of a room. A way is 2 * link + end: a corridor as it leaves its rooms[end]. */
typedef struct {
  int32_t first_way;
  int32_t entry, zone; /* NONE for a room that is not the mission's; for one that is still free */
  int32_t steps, way; /* in the last search: the rooms from its zone or NONE, and the way it came */
} vg_node;

typedef struct {
  vg_site *site;
  const vg_mission *mission;
  int count, goal;
  vg_node *nodes;
  int32_t *next_way, *queue;
  bool *is_used;                          /* for each link */
  int32_t cast[VG_MISSION_MAX_ENTRIES];   /* each entry's room, or NONE while it is to be drawn */
  int32_t way_in[VG_MISSION_MAX_ENTRIES]; /* the way by which that room is entered */
} vg_staging;

static int room_behind(const vg_staging *staging, int way) {
  return staging->site->links[way / 2].rooms[way % 2];
}

static int room_ahead(const vg_staging *staging, int way) {
  return room_behind(staging, way ^ 1);
}

/* Whether a room has only its way in: a side room, or the goal. */
static bool is_dead_end(const vg_staging *staging, int room) {
  int entry = staging->nodes[room].entry;
  return entry > 0 && (entry == staging->goal || staging->mission->entries[entry].is_side);
}

/* Whether a corridor would join two of the mission's rooms that must have others between them. */
static bool is_too_direct(const vg_staging *staging, int one, int other) {
  return staging->mission->is_spaced && staging->nodes[one].entry != NONE &&
         staging->nodes[other].entry != NONE;
}

/* Finds the steps to the free rooms from the zones from `first` on. It goes through no room that is
 * kept for an entry. */
static void search(vg_staging *staging, int first) {
  vg_node *nodes = staging->nodes;
  int queued = 0;
  for (int room = 0; room < staging->count; room++) {
    bool is_source = nodes[room].zone >= first && !is_dead_end(staging, room);
    nodes[room].steps = is_source ? 0 : NONE;
    if (is_source) staging->queue[queued++] = room;
  }
  for (int head = 0; head < queued; head++) {
    int room = staging->queue[head];
    for (int way = nodes[room].first_way; way != NONE; way = staging->next_way[way]) {
      int next = room_ahead(staging, way);
      if (nodes[next].zone != NONE || is_too_direct(staging, room, next)) continue;
      /* Of equally short paths, the one that ends in the shortest corridor wins. */
      bool is_tie = nodes[next].steps == nodes[room].steps + 1;
      if (is_tie && way < nodes[next].way) nodes[next].way = way;
      if (nodes[next].steps != NONE) continue;
      nodes[next].steps = nodes[room].steps + 1;
      nodes[next].way = way;
      if (nodes[next].entry == NONE) staging->queue[queued++] = next;
    }
  }
}

/* Whether an entry with no template may have a room. It must bring no pieces of its own. */
static bool is_bare(const vg_site *site, vg_room room) {
  const vg_stamp *stamp = &site->catalogue->stamps[room.stamp];
  const uint8_t *tiles = vg_catalogue_tiles(site->catalogue) + stamp->first;
  for (int i = 0; i < room.width * room.height; i++)
    if (vg_kind_is_placed(&site->canvas->rules->kinds[tiles[i]])) return false;
  return !stamp->entry;
}

/* How well a room's shape suits an entry. The goal likes a large room, a side room a small one, and
 * all like open ground in the middle. */
static double fit_of(const vg_staging *staging, int entry, vg_room room) {
  const vg_canvas *canvas = staging->site->canvas;
  int middle = (room.x + room.width / 2) * canvas->rules->height + room.y + room.height / 2;
  double fit = canvas->tiles[middle] == canvas->rules->ground ? 0 : -2;
  if (room.width * room.height < 4 * staging->mission->entries[entry].count) fit -= 4;
  if (staging->mission->entries[entry].is_side) return fit - log2(room.width * room.height);
  return entry == staging->goal ? fit + log2(room.width * room.height) : fit;
}

/* A free room for an entry, or NONE. The entries share the map, so the more rooms there are for
 * each, the more steps are wanted between them. */
static int draw_room(const vg_staging *staging, int entry) {
  const vg_site *site = staging->site;
  double share = (double)staging->count / staging->mission->count, best_fit = -INFINITY;
  double wanted = sqrt(share) * (0.8 + vg_rng_uniform(site->canvas->rng));
  if (share < 3 || staging->mission->entries[entry].is_side) wanted = 1;
  int best = NONE;
  for (int room = 0; room < staging->count; room++) {
    const vg_node *node = &staging->nodes[room];
    if (node->entry != NONE || (entry > 0 && node->steps <= 0)) continue;
    bool follows_entry = entry > 0 && staging->nodes[room_behind(staging, node->way)].entry != NONE;
    if (follows_entry && staging->mission->is_spaced) continue;
    double fit = fit_of(staging, entry, site->plan->rooms[room]);
    fit += 2 * vg_rng_uniform(site->canvas->rng) - (entry > 0 ? fabs(node->steps - wanted) : 0);
    if (fit > best_fit && is_bare(site, site->plan->rooms[room])) {
      best = room;
      best_fit = fit;
    }
  }
  return best;
}

/* Gives the path that the last search found to a room, and that room, to the zone it starts from.
 */
static void take_path(vg_staging *staging, int room) {
  vg_node *nodes = staging->nodes;
  int source = room;
  while (nodes[source].steps > 0)
    source = room_behind(staging, nodes[source].way);
  for (; room != source; room = room_behind(staging, nodes[room].way)) {
    nodes[room].zone = nodes[source].zone;
    staging->is_used[nodes[room].way / 2] = true;
  }
}

/* Whether the next entry of the main line has no lock, and so must lie beyond this one's room to
 * come after it. A room before a lock may lie on a branch instead, as a key should. */
static bool is_thoroughfare(const vg_mission *mission, int entry) {
  for (int next = entry + 1; next < mission->count; next++)
    if (!mission->entries[next].is_side) return !mission->entries[next].lock;
  return false;
}

/* Finds a room for each entry that has none, and a path to each. A zone has the number of the entry
 * that began it. Returns how many entries had their rooms before one had none. */
static int route(vg_staging *staging) {
  const vg_mission *mission = staging->mission;
  vg_node *nodes = staging->nodes;
  memset(staging->is_used, 0, staging->site->link_count * sizeof *staging->is_used);
  for (int room = 0; room < staging->count; room++)
    nodes[room].entry = nodes[room].zone = NONE;
  for (int entry = 0; entry < mission->count; entry++)
    if (staging->cast[entry] != NONE) nodes[staging->cast[entry]].entry = entry;

  for (int entry = 0, zone = 0, locked_zone = 0; entry < mission->count; entry++) {
    const vg_plan_entry *wanted = &mission->entries[entry];
    int side_zone = entry > staging->goal ? 0 : locked_zone;
    search(staging, wanted->is_side ? side_zone : zone);
    int room = staging->cast[entry] != NONE ? staging->cast[entry] : draw_room(staging, entry);
    if (room == NONE || (entry > 0 && nodes[room].steps == NONE)) return entry;
    staging->cast[entry] = room;
    nodes[room].entry = entry;
    staging->way_in[entry] = entry > 0 ? nodes[room].way : NONE;
    if (entry > 0) take_path(staging, room);
    if (wanted->is_side) continue;
    if (wanted->lock) locked_zone = entry;
    if (wanted->lock || is_thoroughfare(mission, entry)) zone = entry;
    nodes[room].zone = zone;
  }
  return mission->count;
}

/* Routes every entry. A long mission tends to wall itself in, and then its last few rooms are drawn
 * again. */
static bool route_all(vg_staging *staging) {
  const vg_mission *mission = staging->mission;
  for (int tries = 0; tries <= mission->count / 2; tries++) {
    if (vg_interrupted(&staging->site->canvas->interrupt)) return false;
    int routed = route(staging);
    /* A second pass draws nothing, so a child that has the same rooms has the same paths. */
    if (routed == mission->count) routed = route(staging);
    if (routed == mission->count) return true;
    int first = routed - vg_canvas_draw(staging->site->canvas, 0, 2 + tries);
    for (int entry = first < 0 ? 0 : first; entry <= routed; entry++)
      if (!mission->entries[entry].has_template) staging->cast[entry] = NONE;
  }
  return false;
}

/* Joins the free rooms to the zones by the shortest corridors, as Kruskal's algorithm does, and
 * keeps the lucky loops. Returns how many rooms no zone has reached. */
static int spread_zones(vg_staging *staging) {
  const vg_site *site = staging->site;
  vg_node *nodes = staging->nodes;
  int32_t *parents = site->parents, strays = 0;
  for (int room = 0; room < staging->count; room++)
    parents[room] = nodes[room].zone == NONE ? room : staging->cast[nodes[room].zone];
  for (int i = 0; i < site->link_count; i++) {
    int one = site->links[i].rooms[0], other = site->links[i].rooms[1];
    bool is_barred = is_dead_end(staging, one) || is_dead_end(staging, other);
    if (is_barred || is_too_direct(staging, one, other)) continue;
    one = vg_set_root(parents, one);
    other = vg_set_root(parents, other);
    if (one == other) {
      staging->is_used[i] |= site->links[i].is_lucky;
    } else if (nodes[one].zone == NONE || nodes[other].zone == NONE) {
      staging->is_used[i] = true;
      if (nodes[one].zone == NONE)
        parents[one] = other;
      else
        parents[other] = one;
    }
  }
  for (int room = 0; room < staging->count; room++) {
    nodes[room].zone = nodes[vg_set_root(parents, room)].zone;
    strays += nodes[room].zone == NONE;
  }
  return strays;
}

/* Gives the entries their templates' rooms, and the first `kept` of the others their old rooms. */
static bool recall(vg_staging *staging, vg_plan parent, int kept) {
  const vg_site *site = staging->site;
  const vg_rules *rules = site->canvas->rules;
  for (int entry = 0; entry < staging->mission->count; entry++) {
    bool has_template = staging->mission->entries[entry].has_template;
    if (has_template && !site->has_template[entry]) return false;
    staging->cast[entry] = NONE;
    if (has_template || entry >= kept || entry >= parent.count) continue;
    int x = vg_within(parent.rooms[entry].x + parent.rooms[entry].width / 2, rules->width);
    int y = vg_within(parent.rooms[entry].y + parent.rooms[entry].height / 2, rules->height);
    int room = site->owners[x * rules->height + y] - 1;
    bool is_free = room >= 0 && is_bare(site, site->plan->rooms[room]);
    for (int earlier = 0; earlier < entry; earlier++)
      is_free = is_free && staging->cast[earlier] != room;
    if (is_free) staging->cast[entry] = room;
  }
  for (int room = 0; room < staging->count; room++) {
    int entry = site->catalogue->stamps[site->plan->rooms[room].stamp].entry;
    if (entry) staging->cast[entry - 1] = room;
  }
  return true;
}

/* Each attempt keeps fewer of the old rooms, and puts up with more rooms that are cut off. */
static bool stage(vg_staging *staging, vg_plan parent) {
  int entries = staging->mission->count, spare = staging->count - staging->site->catalogue->least;
  for (int attempt = 0; attempt < ATTEMPTS && spare >= 0; attempt++) {
    if (!recall(staging, parent, entries - 2 * attempt * entries / ATTEMPTS)) return false;
    if (!route_all(staging)) continue;
    int strays = spread_zones(staging);
    if (strays <= spare && strays <= (attempt + 1) * staging->count / (4 * ATTEMPTS)) return true;
  }
  return false;
}

/* Walls up what is not used, paints the locks and the pieces, and puts the mission's rooms first.
 */
static void finish(vg_staging *staging) {
  vg_site *site = staging->site;
  vg_canvas *canvas = site->canvas;
  vg_room *rooms = site->plan->rooms, firsts[VG_MISSION_MAX_ENTRIES];
  int entries = staging->mission->count, others = 0;
  for (int i = 0; i < site->link_count; i++)
    if (!staging->is_used[i] || staging->nodes[site->links[i].rooms[0]].zone == NONE)
      vg_site_unlink(site, site->links[i]);
  for (int entry = 0; entry < entries; entry++) {
    const vg_plan_entry *wanted = &staging->mission->entries[entry];
    int way = staging->way_in[entry];
    int door = way == NONE ? 0 : site->links[way / 2].ends[1 - way % 2];
    firsts[entry] = rooms[staging->cast[entry]];
    if (wanted->lock) vg_canvas_paint(canvas, door, wanted->lock);
    vg_mission_stock(canvas, wanted, firsts[entry], door);
  }
  for (int i = 0; i < staging->count; i++) {
    vg_room room = rooms[i];
    if (staging->nodes[i].zone == NONE) {
      for (int x = room.x; x < room.x + room.width; x++)
        memset(&canvas->tiles[x * canvas->rules->height + room.y], canvas->rules->wall,
               room.height);
    } else if (staging->nodes[i].entry == NONE) {
      rooms[others++] = room;
    }
  }
  memmove(rooms + entries, rooms, others * sizeof *rooms);
  memcpy(rooms, firsts, entries * sizeof *rooms);
  site->plan->count = entries + others;
}

/* Lists the ways out of each room, shortest first. */
static void list_ways(vg_staging *staging) {
  for (int room = 0; room < staging->count; room++)
    staging->nodes[room].first_way = NONE;
  for (int way = 2 * staging->site->link_count - 1; way >= 0; way--) {
    vg_node *node = &staging->nodes[room_behind(staging, way)];
    staging->next_way[way] = node->first_way;
    node->first_way = way;
  }
}

vg_status vg_mission_lay_out(vg_site *site, vg_plan parent) {
  if (site->canvas->rules->views != 1) return VG_INVALID;
  const vg_mission *mission = &site->catalogue->mission;
  size_t rooms = site->plan->count + 1, links = VG_LINKS_EACH * rooms;
  vg_staging staging = {.site = site, .mission = mission, .count = site->plan->count};
  staging.goal = vg_mission_goal(mission);
  staging.nodes = calloc(rooms, sizeof *staging.nodes);
  staging.queue = calloc(rooms + 2 * links, sizeof *staging.queue);
  staging.is_used = calloc(links, sizeof *staging.is_used);
  site->links = calloc(links, sizeof *site->links);
  bool has_memory = staging.nodes && staging.queue && staging.is_used && site->links;
  vg_status status = has_memory ? vg_site_link(site) : VG_NO_MEMORY;
  if (status == VG_OK) {
    staging.next_way = staging.queue + rooms;
    list_ways(&staging);
    if (stage(&staging, parent))
      finish(&staging);
    else
      site->plan->count = 0;
  }
  free(staging.nodes);
  free(staging.queue);
  free(staging.is_used);
  free(site->links);
  return status;
}
