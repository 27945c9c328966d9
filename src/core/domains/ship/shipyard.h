/* A shipyard: the shapes of a part library, with the canvas and the limits that ships must meet. */
#ifndef VG_SHIPYARD_H
#define VG_SHIPYARD_H

#include "core/base/rng.h"
#include "core/domains/ship/schema.h"
#include "core/grid/grid.h"

enum { VG_PART_MAX_SIDE = 256, VG_EDGE_WORDS = VG_PART_MAX_SIDE / 64, VG_CANVAS_MAX_SIDE = 2048 };

/* The pixels along one side of a part, from the left or from the top. */
typedef struct {
  uint64_t bits[VG_EDGE_WORDS];
  int32_t length;
  int32_t middle; /* twice the place halfway between its first pixel and its last */
} vg_edge;

typedef struct {
  vg_edge edges[4];
  int32_t kind, number, width, height;
  int32_t area, right_area; /* all its pixels, and those from column width / 2 on */
  size_t masks;             /* where its masks start among the yard's words */
} vg_part;

typedef struct {
  int32_t width, height; /* of the canvas; the width is even */
  int32_t least_size, least_weapons, least_thrusters;
  int32_t most_parts; /* where mutation stops adding */
} vg_ship_rules;

/* The parts are sorted by kind, and every kind has some. Their masks follow them. */
typedef struct {
  vg_ship_rules rules;
  int32_t first[VG_KINDS + 1];                  /* where each kind starts among the parts */
  int16_t by_number[VG_KINDS][VG_PART_NUMBERS]; /* a part's place plus 1, or 0 */
  vg_part parts[];
} vg_shipyard;

/* The words that the masks of a part of this size take. */
static inline size_t vg_part_words(int width, int height) {
  return (size_t)2 * vg_grid_stride(width) * height;
}

/* A part's mask or its mirror image, as strips 64 pixels wide of `height` words each. */
static inline uint64_t *vg_part_mask(const vg_shipyard *yard, const vg_part *part, bool mirrored) {
  uint64_t *words = (uint64_t *)(yard->parts + yard->first[VG_KINDS]) + part->masks;
  return words + (mirrored ? vg_part_words(part->width, part->height) / 2 : 0);
}

/* The part that a command names, which the yard must have. */
static inline const vg_part *vg_part_of(const vg_shipyard *yard, const vg_command *command) {
  return yard->parts + yard->by_number[command->kind][command->number] - 1;
}

/* The 64 pixels of an edge from place `from` on, which may lie before or after it. */
static inline uint64_t vg_edge_window(const vg_edge *edge, int from) {
  if (from <= -64 || from >= edge->length) return 0;
  if (from < 0) return edge->bits[0] << -from;
  int word = from / 64, by = from % 64;
  uint64_t next = by && word + 1 < VG_EDGE_WORDS ? edge->bits[word + 1] << (64 - by) : 0;
  return edge->bits[word] >> by | next;
}

/* How far along edge `a` edge `b` starts when their middles meet. */
static inline int vg_edge_offset(const vg_edge *a, const vg_edge *b) {
  return (a->middle - b->middle) >> 1;
}

typedef struct {
  int pixels, unmatched; /* on the two edges together; and those of them that face no pixel */
} vg_joint;

/* Compares two edges from place `from` of `a` on, with `b` starting at `offset`. */
static inline vg_joint vg_edge_joint(const vg_edge *a, const vg_edge *b, int offset, int from) {
  vg_joint joint = {0};
  for (; from < a->length || from < offset + b->length; from += 64) {
    uint64_t ours = vg_edge_window(a, from), theirs = vg_edge_window(b, from - offset);
    int unmatched = __builtin_popcountll(ours ^ theirs);
    joint.pixels += unmatched + 2 * __builtin_popcountll(ours & theirs);
    joint.unmatched += unmatched;
  }
  return joint;
}

/* Completes a zeroed part whose kind, number and `masks` are set, in a yard whose `first` is set.
 * `shape` has a set cell on each of its four sides. */
void vg_shipyard_add(vg_shipyard *yard, vg_part *part, const vg_grid *shape);

/* The first command that names a part which the yard lacks, or -1. */
int vg_shipyard_missing(const vg_shipyard *yard, const vg_schema *schema);

typedef enum { VG_REMOVE, VG_CHANGE, VG_EXPAND_VERTICALLY, VG_EXPAND_HORIZONTALLY } vg_mutation;

/* Each takes a schema with room to grow, whose parts the yard has. */
void vg_ship_mutate_once(const vg_shipyard *yard, vg_schema *schema, vg_mutation how, vg_rng *rng);
/* One to four mutations, each of a random kind. */
void vg_ship_mutate(const vg_shipyard *yard, vg_schema *schema, vg_rng *rng);
/* A thruster, a body and a cockpit in a line, expanded a few times. */
void vg_ship_random(const vg_shipyard *yard, vg_schema *out, vg_rng *rng);

#endif
