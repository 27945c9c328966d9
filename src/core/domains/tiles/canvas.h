/* A map that is being made, and the rules that every layout keeps: fixed tiles, symmetry and the
 * counts of kinds. A layout paints the terrain, and vg_canvas_settle does the rest. */
#ifndef VG_CANVAS_H
#define VG_CANVAS_H

#include "core/base/interrupt.h"
#include "core/base/rng.h"
#include "core/base/status.h"
#include "core/domains/tiles/map.h"

enum { VG_CANVAS_MAX_SIDE = 1024, VG_CANVAS_VIEWS = 4 };

/* How the tiles of a kind come to be on a map. */
typedef enum {
  VG_ROLE_TERRAIN, /* the layout paints them, and they have no count */
  VG_ROLE_BULK,    /* the layout paints them, and they have a count */
  VG_ROLE_PIECE,   /* they are put on the ground one by one */
  VG_ROLE_DOOR,    /* pieces that stand in doorways */
  VG_ROLE_POOL,    /* pieces that lie together, and are terrain to a walker */
  VG_ROLE_COUNT,
} vg_role;

typedef struct {
  int32_t least, most;
  uint8_t role;
  bool is_barrier; /* solid, and no piece or door */
  bool is_lone;    /* its count does not allow the symmetry, so each of its tiles stands alone */
} vg_kind;

typedef struct {
  int32_t width, height;
  int32_t codes;        /* kinds have the codes from 1 to this */
  uint8_t wall, ground; /* what a layout builds of; neither is a piece */
  /* Bit v is set if the map equals its view v, and bit 0 always is. Bit 0 of v mirrors x, and bit 1
   * mirrors y. A tile's images are its places in those views. */
  uint8_t views;
  bool is_tidy; /* whether pieces look for fitting places */
  vg_kind kinds[VG_MAP_CODES];
  uint8_t fixed[]; /* for each place, the code that it must have, or 0 */
} vg_rules;

typedef struct vg_canvas {
  const vg_rules *rules;
  uint8_t *tiles;
  vg_rng *rng;
  /* Optional: whether a tile may take a code as the counts are mended. */
  bool (*allows)(const struct vg_canvas *canvas, int place, int code);
  const void *context; /* for `allows` */
  vg_interrupt interrupt;
} vg_canvas;

/* A rectangle, from its first tile to its last. */
typedef struct {
  int left, top, right, bottom;
} vg_box;

static inline int vg_canvas_area(const vg_canvas *canvas) {
  return canvas->rules->width * canvas->rules->height;
}

/* The nearest of the places from 0 to `side` - 1. */
static inline int vg_within(int place, int side) {
  if (place < 0) return 0;
  return place < side ? place : side - 1;
}

/* Uniform from `least` to `most`. */
static inline int vg_canvas_draw(const vg_canvas *canvas, int least, int most) {
  return least + (int)vg_rng_below(canvas->rng, most - least + 1);
}

static inline bool vg_canvas_chance(const vg_canvas *canvas, double chance) {
  return vg_rng_uniform(canvas->rng) < chance;
}

static inline bool vg_kind_is_placed(const vg_kind *kind) {
  return kind->role >= VG_ROLE_PIECE;
}

/* The place of a tile in one view. */
static inline int vg_rules_image(const vg_rules *rules, int place, int view) {
  int x = place / rules->height, y = place % rules->height;
  if (view & 1) x = rules->width - 1 - x;
  if (view & 2) y = rules->height - 1 - y;
  return x * rules->height + y;
}

/* Writes a tile's different images, itself first, and returns how many there are. */
int vg_rules_images(const vg_rules *rules, int place, int images[VG_CANVAS_VIEWS]);

/* A random rectangle on the map, with sides from `least` to `most` unless the edge cuts it. */
vg_box vg_canvas_box(const vg_canvas *canvas, int least, int most);

/* Sets a tile and its images, unless they are fixed. A lone kind has no images. */
static inline void vg_canvas_paint(vg_canvas *canvas, int place, int code) {
  const vg_rules *rules = canvas->rules;
  int images[VG_CANVAS_VIEWS] = {place}, count = 1;
  if (rules->views > 1 && !rules->kinds[code].is_lone)
    count = vg_rules_images(rules, place, images);
  for (int i = 0; i < count; i++)
    if (!rules->fixed[images[i]]) canvas->tiles[images[i]] = (uint8_t)code;
}

/* The same, but it first gives a lone piece ground at its images. */
static inline void vg_canvas_stand(vg_canvas *canvas, int place, int code) {
  if (canvas->rules->kinds[code].is_lone) vg_canvas_paint(canvas, place, canvas->rules->ground);
  vg_canvas_paint(canvas, place, code);
}

/* Sets the fixed tiles, and gives the images of each tile the terrain of the first of them. */
void vg_canvas_impose(vg_canvas *canvas);

/* Copies a random part of another map: a rectangle, or all that lies on one side of a line. */
void vg_canvas_cross(vg_canvas *canvas, const uint8_t *mate);

/* The rest: pieces.c. */

/* Puts on the ground the pieces of another map, as far as they still fit and their counts allow. */
void vg_canvas_carry(vg_canvas *canvas, const uint8_t *other);

/* Moves, adds or takes away one piece. Returns false if the rules have no pieces. */
bool vg_canvas_shuffle(vg_canvas *canvas);

/* Brings each count into its range, as far as there is room. If `anew`, each kind of piece gets a
 * count drawn from its range. Bulk kinds are mended only if the rules are not tidy. */
void vg_canvas_settle(vg_canvas *canvas, bool anew);

/* How many tiles are missing or too many, over all the kinds. */
int64_t vg_rules_miscount(const vg_rules *rules, const uint8_t *tiles);

/* How many doors stand in no doorway, leaving out those that are pinned. */
int vg_rules_stray_doors(const vg_rules *rules, const uint8_t *tiles);

/* joining.c. Walls up each open area of fewer than `least` tiles that has no fixed tile, and digs
 * short tunnels until the others are one. `wide` tunnels are two tiles across. */
vg_status vg_canvas_join(vg_canvas *canvas, int least, bool wide);

/* The root of a set in a forest of parents, for the layouts that join things. */
static inline int vg_set_root(int32_t *parents, int item) {
  while (parents[item] != item)
    item = parents[item] = parents[parents[item]];
  return item;
}

#endif
