#include "core/domains/tiles/rooms.h"
#include "core/domains/tiles/mission.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* How many random rooms are tried for each one that is missing. */
enum { TRIES = 30 };

static vg_status open_site(vg_site *site, vg_canvas *canvas, const vg_catalogue *catalogue,
                           vg_plan *plan) {
  size_t area = vg_canvas_area(canvas);
  int32_t *room = calloc(area + 2 * (size_t)vg_rooms_capacity(canvas->rules, catalogue), 4);
  if (!room) return VG_NO_MEMORY;
  *site = (vg_site){.canvas = canvas, .catalogue = catalogue, .plan = plan};
  site->owners = room;
  site->parents = room + area;
  plan->count = 0;
  memset(canvas->tiles, canvas->rules->wall, area);
  return VG_OK;
}

static vg_room image_of(const vg_rules *rules, vg_room room, int view) {
  if (view & 1) room.x = (uint16_t)(rules->width - room.x - room.width);
  if (view & 2) room.y = (uint16_t)(rules->height - room.y - room.height);
  room.view = (uint16_t)view;
  return room;
}

/* Whether two rooms leave no wall between them. */
static bool touch(vg_room a, vg_room b) {
  return a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height &&
         b.y <= a.y + a.height;
}

static const uint8_t *tiles_of(const vg_site *site, vg_room room) {
  return vg_catalogue_tiles(site->catalogue) + site->catalogue->stamps[room.stamp].first;
}

static bool is_own_image(const vg_site *site, vg_room room, int view) {
  const uint8_t *tiles = tiles_of(site, room);
  for (int x = 0; x < room.width; x++)
    for (int y = 0; y < room.height; y++) {
      int across = view & 1 ? room.width - 1 - x : x, down = view & 2 ? room.height - 1 - y : y;
      if (tiles[x * room.height + y] != tiles[across * room.height + down]) return false;
    }
  return true;
}

/* Moves a room that touches one of its own images onto the axis between them. Returns false if it
 * cannot lie there as its own image. */
static bool centre(const vg_site *site, vg_room *room) {
  const vg_rules *rules = site->canvas->rules;
  for (int view = 1; view < VG_CANVAS_VIEWS; view++) {
    if (!(rules->views >> view & 1) || !touch(*room, image_of(rules, *room, view))) continue;
    if (view & 1) room->x = (uint16_t)((rules->width - room->width) / 2);
    if (view & 2) room->y = (uint16_t)((rules->height - room->height) / 2);
    vg_room image = image_of(rules, *room, view);
    if (image.x != room->x || image.y != room->y || !is_own_image(site, *room, view)) return false;
  }
  return true;
}

/* Whether a room would have rock all round it, and no fixed wall inside. */
static bool is_clear(const vg_site *site, vg_room room) {
  const vg_rules *rules = site->canvas->rules;
  for (int x = room.x - 1; x <= room.x + room.width; x++)
    for (int y = room.y - 1; y <= room.y + room.height; y++)
      if (site->owners[x * rules->height + y]) return false;
  for (int x = room.x; x < room.x + room.width; x++)
    for (int y = room.y; y < room.y + room.height; y++)
      if (rules->kinds[rules->fixed[x * rules->height + y]].is_barrier) return false;
  return true;
}

/* Adds a room and its images to the plan, if there is space for them. */
static bool claim(vg_site *site, int x, int y, int stamp, int salt) {
  const vg_rules *rules = site->canvas->rules;
  vg_plan *plan = site->plan;
  if (stamp >= site->catalogue->count || plan->count >= site->catalogue->most) return false;
  const vg_stamp *made = &site->catalogue->stamps[stamp];
  if (made->sole & site->sole || (made->entry && site->has_template[made->entry - 1])) return false;
  int width = made->width, height = made->height;
  if (x < 1 || y < 1 || x + width >= rules->width || y + height >= rules->height) return false;
  vg_room room = {x, y, width, height, stamp, salt, 0};
  if (!centre(site, &room) || !is_clear(site, room)) return false;

  site->sole |= made->sole;
  if (made->entry) site->has_template[made->entry - 1] = true;
  for (int view = 0; view < VG_CANVAS_VIEWS; view++) {
    vg_room image = image_of(rules, room, view);
    if (!(rules->views >> view & 1) || site->owners[image.x * rules->height + image.y]) continue;
    plan->rooms[plan->count++] = image;
    for (int i = image.x; i < image.x + width; i++)
      for (int j = image.y; j < image.y + height; j++)
        site->owners[i * rules->height + j] = plan->count;
  }
  return true;
}

static bool keep(vg_site *site, vg_room room) {
  return room.view == 0 && claim(site, room.x, room.y, room.stamp, room.salt);
}

static int draw_stamp(const vg_site *site) {
  const vg_stamp *stamps = site->catalogue->stamps;
  int low = 0, high = site->catalogue->count - 1;
  double drawn = vg_rng_uniform(site->canvas->rng) * stamps[high].weight;
  while (low < high) {
    int middle = (low + high) / 2;
    if (drawn < stamps[middle].weight)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

static int draw_salt(const vg_site *site) {
  return vg_canvas_draw(site->canvas, 0, UINT16_MAX);
}

/* A stamp is tried in several places, or the small ones would crowd out the large. */
static bool claim_anywhere(vg_site *site, int stamp) {
  const vg_canvas *canvas = site->canvas;
  int right = canvas->rules->width - 1 - site->catalogue->stamps[stamp].width;
  int bottom = canvas->rules->height - 1 - site->catalogue->stamps[stamp].height;
  for (int tries = 0; tries < 4 && right >= 1 && bottom >= 1; tries++) {
    int x = vg_canvas_draw(canvas, 1, right), y = vg_canvas_draw(canvas, 1, bottom);
    if (claim(site, x, y, stamp, draw_salt(site))) return true;
  }
  return false;
}

static bool claim_random(vg_site *site) {
  return claim_anywhere(site, draw_stamp(site));
}

/* One of the stamps of an entry's template. */
static int draw_template(const vg_site *site, int entry) {
  int drawn = 0;
  for (int stamp = 0, seen = 0; stamp < site->catalogue->count; stamp++)
    if (site->catalogue->stamps[stamp].entry == entry + 1 &&
        !vg_canvas_draw(site->canvas, 0, seen++))
      drawn = stamp;
  return drawn;
}

/* Tries a stamp near the room that was placed last: the more rooms for each entry, the less near.
 */
static void claim_near(vg_site *site, int stamp) {
  const vg_mission *mission = &site->catalogue->mission;
  double rooms =
      fmax(1 + mission->is_spaced, sqrt((double)site->catalogue->least / mission->count));
  vg_room last = site->plan->rooms[site->plan->count - 1];
  const vg_stamp *made = &site->catalogue->stamps[stamp];
  int gap = (int)(vg_canvas_draw(site->canvas, 3, 7) * rooms);
  bool is_level = vg_canvas_chance(site->canvas, 0.5),
       is_after = vg_canvas_chance(site->canvas, 0.5);
  int x = last.x + vg_canvas_draw(site->canvas, -gap, gap);
  int y = last.y + vg_canvas_draw(site->canvas, -gap, gap);
  if (is_level)
    x = is_after ? last.x + last.width + gap : last.x - gap - made->width;
  else
    y = is_after ? last.y + last.height + gap : last.y - gap - made->height;
  claim(site, x, y, stamp, draw_salt(site));
}

/* Places each of the mission's templates that is missing, as far as they fit. Those of rooms that
 * follow one another are put near, or else the paths between them would have to cross. */
static void claim_templates(vg_site *site) {
  const vg_mission *mission = &site->catalogue->mission;
  for (int entry = 0, follows = 0; entry < mission->count; entry++) {
    bool is_missing = mission->entries[entry].has_template && !site->has_template[entry];
    for (int tries = 0; is_missing && tries < 2 * TRIES && !site->has_template[entry]; tries++) {
      if (follows && tries < TRIES)
        claim_near(site, draw_template(site, entry));
      else
        claim_anywhere(site, draw_template(site, entry));
    }
    follows = is_missing && site->has_template[entry];
  }
}

static void paint_rooms(vg_site *site) {
  for (int i = 0; i < site->plan->count; i++) {
    vg_room room = site->plan->rooms[i];
    const uint8_t *tile = tiles_of(site, room);
    for (int x = room.x; room.view == 0 && x < room.x + room.width; x++)
      for (int y = room.y; y < room.y + room.height; y++, tile++)
        vg_canvas_stand(site->canvas, x * site->canvas->rules->height + y, *tile);
  }
}

/* Takes away all but the largest set of joined rooms, with their corridors. */
static void drop_strays(vg_site *site) {
  vg_plan *plan = site->plan;
  int32_t *sizes = site->parents + plan->count, largest = 0;
  for (int i = 0; i < plan->count; i++) {
    int root = vg_set_root(site->parents, i);
    if (++sizes[root] > sizes[largest]) largest = root;
  }
  if (sizes[largest] == plan->count) return;
  for (int place = 0; place < vg_canvas_area(site->canvas); place++)
    if (site->owners[place] && vg_set_root(site->parents, abs(site->owners[place]) - 1) != largest)
      site->canvas->tiles[place] = site->canvas->rules->wall;
  int kept = 0;
  for (int i = 0; i < plan->count; i++)
    if (vg_set_root(site->parents, i) == largest) plan->rooms[kept++] = plan->rooms[i];
  plan->count = kept;
}

/* Adds random rooms until there are `wanted`, paints the map, and frees the site. A mission's
 * entries stay where they were in `parent`, if they can. */
static vg_status build(vg_site *site, int wanted, vg_plan parent) {
  int capacity = vg_rooms_capacity(site->canvas->rules, site->catalogue);
  if (wanted < site->catalogue->least) wanted = site->catalogue->least;
  if (wanted > capacity) wanted = capacity;
  claim_templates(site);
  for (int tries = TRIES * (wanted - site->plan->count); tries > 0; tries--)
    if (claim_random(site) && site->plan->count >= wanted) break;
  paint_rooms(site);
  bool has_mission = site->catalogue->mission.count > 0;
  vg_status status = has_mission ? vg_mission_lay_out(site, parent) : vg_site_link(site);
  if (status == VG_OK && !has_mission) drop_strays(site);
  free(site->owners);
  return status;
}

vg_status vg_rooms_random(vg_canvas *canvas, const vg_catalogue *catalogue, vg_plan *out) {
  vg_site site;
  if (open_site(&site, canvas, catalogue, out) != VG_OK) return VG_NO_MEMORY;
  return build(&site, vg_canvas_draw(canvas, catalogue->least, catalogue->most), (vg_plan){0});
}

/* A room after a small change: of its place, its stamp or its corridors. */
static vg_room altered(const vg_site *site, vg_room room) {
  const vg_canvas *canvas = site->canvas;
  double luck = vg_rng_uniform(canvas->rng);
  if (luck < 0.45) {
    room.x = (uint16_t)(room.x + vg_canvas_draw(canvas, -3, 3));
    room.y = (uint16_t)(room.y + vg_canvas_draw(canvas, -3, 3));
  } else if (luck < 0.85) {
    room.stamp = (uint16_t)draw_stamp(site);
    room.x = (uint16_t)(room.x + (room.width - site->catalogue->stamps[room.stamp].width) / 2);
    room.y = (uint16_t)(room.y + (room.height - site->catalogue->stamps[room.stamp].height) / 2);
  } else {
    room.salt = (uint16_t)draw_salt(site);
  }
  return room;
}

vg_status vg_rooms_mutate(vg_canvas *canvas, const vg_catalogue *catalogue, vg_plan parent,
                          bool changed, vg_plan *out) {
  vg_site site;
  if (open_site(&site, canvas, catalogue, out) != VG_OK) return VG_NO_MEMORY;
  int chosen = changed && parent.count > 0 ? vg_canvas_draw(canvas, 0, parent.count - 1) : -1;
  while (chosen > 0 && parent.rooms[chosen].view != 0)
    chosen--;
  double luck = chosen >= 0 ? vg_rng_uniform(canvas->rng) : 1;
  int wanted = parent.count;
  if (luck < 0.15) { /* a new room, which may push others out */
    claim_random(&site);
    wanted++;
    chosen = -1;
  }
  for (int i = 0; i < parent.count; i++)
    if (i != chosen) keep(&site, parent.rooms[i]);
  if (luck < 0.25 && chosen >= 0) wanted = out->count; /* one room fewer */
  /* Unless the chosen room comes back altered, `build` adds another in its stead. */
  for (int tries = 0; chosen >= 0 && luck >= 0.4 && tries < 8; tries++)
    if (keep(&site, altered(&site, parent.rooms[chosen]))) break;
  return build(&site, wanted, parent);
}

vg_status vg_rooms_cross(vg_canvas *canvas, const vg_catalogue *catalogue, vg_plan one,
                         vg_plan other, vg_plan *out) {
  vg_site site;
  if (open_site(&site, canvas, catalogue, out) != VG_OK) return VG_NO_MEMORY;
  bool is_upright = vg_canvas_chance(canvas, 0.5);
  int side = is_upright ? canvas->rules->width : canvas->rules->height;
  int line = vg_canvas_draw(canvas, side / 4, 3 * side / 4);
  for (int i = 0; i < one.count && i < catalogue->mission.count; i++)
    if (catalogue->mission.entries[i].has_template) keep(&site, one.rooms[i]);
  for (int i = 0; i < one.count + other.count; i++) {
    vg_room room = i < one.count ? one.rooms[i] : other.rooms[i - one.count];
    int middle = is_upright ? room.x + room.width / 2 : room.y + room.height / 2;
    if ((middle < line) == (i < one.count)) keep(&site, room);
  }
  return build(&site, (one.count + other.count) / 2, one);
}

static bool matches(const vg_site *site, const uint8_t *tiles, vg_room room) {
  const vg_rules *rules = site->canvas->rules;
  const uint8_t *tile = tiles_of(site, room);
  for (int x = room.x; x < room.x + room.width; x++)
    for (int y = room.y; y < room.y + room.height; y++, tile++)
      if ((*tile == rules->wall) != (tiles[x * rules->height + y] == rules->wall)) return false;
  return true;
}

vg_status vg_rooms_recognise(vg_canvas *canvas, const vg_catalogue *catalogue, const uint8_t *tiles,
                             vg_plan *out) {
  vg_site site;
  if (open_site(&site, canvas, catalogue, out) != VG_OK) return VG_NO_MEMORY;
  for (int stamp = 0; stamp < catalogue->count; stamp++) {
    int width = catalogue->stamps[stamp].width, height = catalogue->stamps[stamp].height;
    for (int x = 1; x + width < canvas->rules->width; x++)
      for (int y = 1; y + height < canvas->rules->height; y++) {
        vg_room room = {x, y, width, height, stamp, x * 251 + y, 0};
        if (matches(&site, tiles, room)) keep(&site, room);
      }
  }
  if (catalogue->mission.count == 0) return build(&site, 0, (vg_plan){0});
  vg_mission_recognise(canvas->rules, catalogue, tiles, *out);
  free(site.owners);
  return VG_OK;
}
