#include "core/search/spread_set.h"

#include <math.h>
#include <string.h>

/* Two crowdings count as a tie if they differ by less than rounding could explain. */
static const double TIE = 1 + 1e-9;

size_t vg_spread_set_bytes(int room) {
  return sizeof(double) * room * (room + 2) + sizeof(int) * room;
}

vg_spread_set vg_spread_set_in(void *memory, int room, const vg_space *space, vg_crowding power) {
  vg_spread_set set = {.space = space, .room = room, .distances = memory, .power = power};
  set.crowding = set.distances + (size_t)room * room;
  set.row = set.crowding + room;
  set.members = (int *)(set.row + room);
  return set;
}

static double *distances_of(const vg_spread_set *set, int place) {
  return set->distances + (size_t)place * set->room;
}

/* How much one neighbour at this distance crowds a point. It is at most 10^288, so that a sum of
 * many stays finite. */
static double push_at(const vg_spread_set *set, double distance) {
  double nearness = set->unit / distance, most = set->power == VG_HARD_CROWDING ? 1e6 : 1e24;
  if (!(nearness < most)) nearness = most;
  double push = nearness * nearness * nearness;
  for (int power = 3; power < (int)set->power; power *= 2)
    push *= push;
  return push;
}

/* How much point i is crowded by the things that it should keep away from. */
static double outside_push(const vg_spread_set *set, int i) {
  return set->space->clearance ? push_at(set, set->space->clearance[i]) : 0;
}

static double sum_crowding(const vg_spread_set *set, int place) {
  const double *distances = distances_of(set, place);
  double sum = outside_push(set, set->members[place]);
  for (int other = 0; other < set->held; other++)
    if (other != place) sum += push_at(set, distances[other]);
  return sum;
}

static int most_crowded(const vg_spread_set *set) {
  int worst = 0;
  for (int place = 1; place < set->held; place++)
    if (set->crowding[place] > set->crowding[worst]) worst = place;
  return worst;
}

/* Notes that the group of point i has gained or lost a member. */
static void count_in(vg_spread_set *set, int i, int change) {
  if (set->groups) set->spare[set->groups[i]] += change;
}

static bool is_spare(const vg_spread_set *set, int place) {
  return !set->groups || set->spare[set->groups[set->members[place]]] > 0;
}

static bool is_needed(const vg_spread_set *set, int i) {
  return set->groups && set->spare[set->groups[i]] < 0;
}

/* Whether the quota lets point i take the place of a member. */
static bool may_replace(const vg_spread_set *set, int place, int i) {
  return is_spare(set, place) || set->groups[set->members[place]] == set->groups[i];
}

/* The most crowded member that the quota can spare, or else the most crowded of all. */
static int first_to_leave(const vg_spread_set *set) {
  int worst = most_crowded(set);
  for (int place = 0; place < set->held; place++)
    if (is_spare(set, place) &&
        (!is_spare(set, worst) || set->crowding[place] > set->crowding[worst]))
      worst = place;
  return worst;
}

/* Works out every member's crowding, unless that has been done. */
static void weigh(vg_spread_set *set) {
  if (set->unit > 0) return;
  for (int place = 0; place < set->held; place++)
    for (int other = 0; other < place; other++)
      if (distances_of(set, place)[other] > set->unit) set->unit = distances_of(set, place)[other];
  if (set->unit == 0 || set->unit == INFINITY) set->unit = 1;
  for (int place = 0; place < set->held; place++)
    set->crowding[place] = sum_crowding(set, place);
  set->worst = set->crowding[most_crowded(set)];
}

/* Makes point i the member at `place`. Its distances to the others are in set->row. */
static void put(vg_spread_set *set, int place, int i) {
  set->members[place] = i;
  set->row[place] = 0;
  for (int other = 0; other < set->held; other++)
    distances_of(set, place)[other] = distances_of(set, other)[place] = set->row[other];
}

void vg_spread_set_hold(vg_spread_set *set, const int *members, int count, const double *known) {
  for (int place = 0; place < count; place++) {
    if (vg_interrupted(&set->space->interrupt)) return;
    if (known) {
      memcpy(set->row, known + (size_t)place * count, sizeof(double) * place);
    } else {
      vg_space_gather(set->space, members[place], members, place, set->row);
      vg_space_measure_back(set->space, members[place], members, place, set->row);
    }
    put(set, set->held++, members[place]);
    count_in(set, members[place], 1);
  }
}

/* Removes a member, and moves the last into its place. */
static void drop(vg_spread_set *set, int place) {
  count_in(set, set->members[place], -1);
  for (int other = 0; other < set->held; other++) {
    if (other == place) continue;
    double *distance = &distances_of(set, other)[place];
    double push = push_at(set, *distance);
    *distance = INFINITY;
    /* Taking away most of a sum would leave mostly its rounding, so then it is summed afresh. */
    bool is_most = push > 0.999 * set->crowding[other];
    set->crowding[other] = is_most ? sum_crowding(set, other) : set->crowding[other] - push;
  }
  int last = --set->held;
  if (place == last) return;
  memcpy(set->row, distances_of(set, last), sizeof(double) * set->held);
  put(set, place, set->members[last]);
  set->crowding[place] = set->crowding[last];
}

void vg_spread_set_shrink(vg_spread_set *set, int size) {
  if (set->held <= size) return;
  weigh(set);
  while (set->held > size)
    drop(set, first_to_leave(set));
  set->unit = 0;
}

/* Puts point i, whose distances are in set->row, in the place of a member. */
static void replace(vg_spread_set *set, int place, int i) {
  count_in(set, set->members[place], -1);
  count_in(set, i, 1);
  for (int other = 0; other < set->held; other++) {
    if (other == place) continue;
    double *distance = &distances_of(set, other)[place];
    double old_push = push_at(set, *distance);
    *distance = set->row[other];
    if (old_push > 0.999 * set->crowding[other])
      set->crowding[other] = sum_crowding(set, other);
    else
      set->crowding[other] += push_at(set, *distance) - old_push;
  }
  put(set, place, i);
  set->crowding[place] = sum_crowding(set, place);
  set->worst = set->crowding[most_crowded(set)];
}

/* Measures point i against a full set, into set->row. It gives up, and returns false, once the
 * point would be the most crowded even if its nearest neighbour left. */
static bool measure_hopeful(vg_spread_set *set, int i) {
  double nearest_push = 0, other_pushes = outside_push(set, i);
  for (int place = 0; place < set->held;) {
    int batch = vg_space_batch(set->space, set->held - place);
    vg_space_gather(set->space, i, set->members + place, batch, set->row + place);
    for (int end = place + batch; place < end; place++) {
      double push = push_at(set, set->row[place]);
      other_pushes += push < nearest_push ? push : nearest_push;
      if (push > nearest_push) nearest_push = push;
    }
    if (other_pushes > TIE * set->worst && !is_needed(set, i)) return false;
  }
  return true;
}

enum { NOBODY = -1 };

/* The member that should make way for point i, whose distances are in set->row. */
static int loser_to(const vg_spread_set *set, int i) {
  int loser = NOBODY;
  double greatest = -1;
  bool needed = is_needed(set, i);
  for (int place = 0; place < set->held; place++) {
    if (needed ? !is_spare(set, place) : !may_replace(set, place, i)) continue;
    double crowding = set->row[place] == 0 ? INFINITY : push_at(set, set->row[place]);
    crowding += set->crowding[place];
    if (crowding > greatest) {
      greatest = crowding;
      loser = place;
    }
  }
  if (loser == NOBODY) return NOBODY;
  /* The two are compared without their push on each other, which could swamp the rest. */
  double own = outside_push(set, i);
  for (int place = 0; place < set->held; place++) {
    if (place == loser) continue;
    if (set->row[place] == 0) return NOBODY;
    own += push_at(set, set->row[place]);
  }
  return needed || own <= TIE * set->crowding[loser] ? loser : NOBODY;
}

static void offer_to_full(vg_spread_set *set, int i, double *gain) {
  weigh(set);
  if (!measure_hopeful(set, i)) return;
  int loser = loser_to(set, i);
  if (loser != NOBODY && !set->space->set) {
    vg_space_measure_back(set->space, i, set->members, set->held, set->row);
    loser = loser_to(set, i);
  }
  if (loser == NOBODY) return;
  double before = set->crowding[loser];
  bool needed = is_needed(set, i);
  replace(set, loser, i);
  if (needed)
    *gain = 1;
  else if (set->crowding[loser] < before)
    *gain = 1 - pow(set->crowding[loser] / before, 1.0 / set->power);
}

static void offer_with_room(vg_spread_set *set, int i, double *gain) {
  vg_space_gather(set->space, i, set->members, set->held, set->row);
  vg_space_measure_back(set->space, i, set->members, set->held, set->row);
  int twin = NOBODY;
  for (int place = 0; place < set->held; place++) {
    if (set->row[place] > 0) continue;
    if (twin != NOBODY || !may_replace(set, place, i)) return;
    twin = place;
  }
  *gain = twin == NOBODY;
  if (twin != NOBODY) count_in(set, set->members[twin], -1);
  count_in(set, i, 1);
  put(set, twin == NOBODY ? set->held++ : twin, i);
}

static bool is_member(const vg_spread_set *set, int i) {
  bool found = false;
  for (int place = 0; place < set->held; place++)
    found |= set->members[place] == i;
  return found;
}

void vg_spread_set_offer_all(vg_spread_set *set, int size, double *gains) {
  const vg_space *space = set->space;
  for (int i = 0; i < space->count; i++) {
    if (vg_interrupted(&space->interrupt)) return;
    if (is_member(set, i) || (space->clearance && space->clearance[i] == 0)) continue;
    if (set->held < size)
      offer_with_room(set, i, &gains[i]);
    else
      offer_to_full(set, i, &gains[i]);
  }
}

/* The place of one of the two members that are farthest apart. */
static int end_of_longest(const vg_spread_set *set) {
  int end = 0;
  double longest = 0;
  for (int place = 0; place < set->held; place++)
    for (int other = place + 1; other < set->held; other++)
      if (distances_of(set, place)[other] > longest) {
        longest = distances_of(set, place)[other];
        end = place;
      }
  return end;
}

void vg_spread_set_read(vg_spread_set *set, int *members, double *gaps, double *known) {
  const int held = set->held;
  int *places = members, next = end_of_longest(set);
  double *nearest = set->row;
  for (int place = 0; place < held; place++)
    nearest[place] = INFINITY;
  for (int k = 0; k < held; k++) {
    const double *distances = distances_of(set, next);
    places[k] = next;
    gaps[k] = nearest[next];
    nearest[next] = -1;
    for (int place = 0; place < held; place++)
      if (distances[place] < nearest[place]) nearest[place] = distances[place];
    for (int place = 0; place < held; place++)
      if (nearest[place] > nearest[next]) next = place;
  }
  if (held > 0) gaps[0] = held > 1 ? gaps[1] : 0;
  for (int a = 0; a < held; a++)
    for (int b = 0; b < held; b++)
      known[(size_t)a * held + b] = distances_of(set, places[a])[places[b]];
  for (int k = 0; k < held; k++)
    members[k] = set->members[places[k]];
}
