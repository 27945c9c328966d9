/* A set of points of a fixed size, which grows more spread out as points are offered to it.
 *
 * A member's crowding is the sum of d^-p over its distances d to the other members: its share of
 * the set's Riesz energy. With so high a power the nearest neighbours count for nearly all, and the
 * others break their ties. When an offer takes the set over size, the most crowded leaves. So the
 * energy never rises. A newcomer wins a tie, which lets a search drift.
 *
 * Under a quota, a member makes way only for one of its own group, unless its group has some to
 * spare. A newcomer whose group is short gets in however crowded it is. */
#ifndef VG_SPREAD_SET_H
#define VG_SPREAD_SET_H

#include "core/search/space.h"

enum { VG_SPREAD_MAX_SIZE = 4096 };

/* The two powers. The soft one leads a search well, since it rewards a step away from any near
 * neighbour. The hard one cares for little but the least distance, and suits a final choice. */
typedef enum { VG_SOFT_CROWDING = 12, VG_HARD_CROWDING = 48 } vg_crowding;

typedef struct {
  const vg_space *space;
  int held, room;
  int *members;      /* the points' numbers */
  double *distances; /* between the members: `room` rows of `room` */
  double *crowding;  /* of each member, once `unit` is set */
  double *row;       /* scratch for one point's distances to the members */
  double unit;       /* distances are measured in this, so that their powers stay finite */
  double worst;      /* the greatest crowding */
  vg_crowding power; /* p */
  const int *groups; /* optional: each point's group, for a quota */
  int *spare;        /* for each group, its members less its quota */
} vg_spread_set;

/* The bytes of memory that a set needs to have room for so many. */
size_t vg_spread_set_bytes(int room);

/* An empty set that works in the caller's memory. */
vg_spread_set vg_spread_set_in(void *memory, int room, const vg_space *space, vg_crowding power);

/* Makes `count` points the members, whatever their distances. `known` is the square table of those
 * distances, or NULL to have them measured. */
void vg_spread_set_hold(vg_spread_set *set, const int *members, int count, const double *known);

/* Drops the most crowded until no more than `size` remain. */
void vg_spread_set_shrink(vg_spread_set *set, int size);

/* Offers every point of the space that is no member, in order, to a set of at most `size`. A point
 * at distance 0 from a member can only take that member's place. For each point that gets in,
 * `gains` receives the share of its room that the one it replaced did not have, where room is
 * crowding^(-1/p). That is 1 for a point that replaced nobody. */
void vg_spread_set_offer_all(vg_spread_set *set, int size, double *gains);

/* Writes the members in farthest-point order, which starts from the two that are farthest apart.
 * `gaps` gets each one's distance from those before it, and the first has that of the second.
 * `known` gets the square table of their distances. The set cannot be used afterwards. */
void vg_spread_set_read(vg_spread_set *set, int *members, double *gaps, double *known);

#endif
