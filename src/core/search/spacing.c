#include "core/search/spacing.h"

#include <math.h>

/* Lowers each point's distance to the nearest chosen one, now that point i is chosen too. */
static void note_chosen(const vg_space *space, int i, double *nearest, double *row) {
  if (space->set) vg_point_set_row(space->set, i, 0, row);
  nearest[i] = 0;
  for (int j = 0; j < space->count; j++) {
    if (nearest[j] == 0) continue;
    double distance = space->set ? row[j] : space->ask(space->context, j, i);
    vg_space_measure_back(space, j, &i, 1, &distance);
    if (distance < nearest[j]) nearest[j] = distance;
  }
}

static void forget_chosen(const vg_space *space, double *nearest) {
  for (int j = 0; j < space->count; j++)
    nearest[j] = space->clearance ? space->clearance[j] : INFINITY;
}

/* The place of the first of the greatest numbers. */
static int greatest_of(const double *numbers, int count) {
  int best = 0;
  for (int j = 1; j < count; j++)
    if (numbers[j] > numbers[best]) best = j;
  return best;
}

/* A point on the rim: the clearest, or else the farthest from point 0. */
static int starting_point(const vg_space *space, double *nearest, double *row) {
  forget_chosen(space, nearest);
  if (!space->clearance) note_chosen(space, 0, nearest, row);
  return greatest_of(nearest, space->count);
}

int vg_choose_farthest(const vg_space *space, int *chosen, int held, int size, double *gaps,
                       double *scratch) {
  if (space->count == 0) return 0;
  double *nearest = scratch, *row = scratch + space->count;
  int next = held > 0 ? chosen[0] : starting_point(space, nearest, row);
  forget_chosen(space, nearest);
  int count = 0;
  while (count < size && (count < held || nearest[next] > 0)) {
    chosen[count] = next;
    gaps[count++] = nearest[next];
    if (count == size || vg_interrupted(&space->interrupt)) break;
    note_chosen(space, next, nearest, row);
    next = count < held ? chosen[count] : greatest_of(nearest, space->count);
  }
  return count;
}

static bool is_clash(double distance, double radius) {
  return distance < radius || distance == 0;
}

static bool is_better(const vg_apart *choice, int a, int b) {
  return choice->merits && choice->merits[a] > choice->merits[b];
}

enum { NO_CLASH = -1, REFUSED = -2 };

/* The place of the one member that point i clashes with and beats; or NO_CLASH; or REFUSED. It
 * measures from the point to the members, or from them to it if `backwards`. `rival` is what an
 * earlier look found. */
static int find_rival(const vg_space *space, const vg_apart *choice, int i, bool backwards,
                      int rival) {
  for (int place = 0; place < choice->held; place++) {
    int member = choice->chosen[place];
    if (member == i) return REFUSED;
    if (place == rival) continue;
    double distance;
    vg_space_gather(space, backwards ? member : i, backwards ? &i : &member, 1, &distance);
    if (!is_clash(distance, choice->radius)) continue;
    if (rival != NO_CLASH || !is_better(choice, i, member)) return REFUSED;
    rival = place;
  }
  return rival;
}

static int place_of_worst(const vg_apart *choice) {
  int worst = 0;
  for (int place = 1; place < choice->held; place++)
    if (is_better(choice, choice->chosen[worst], choice->chosen[place])) worst = place;
  return worst;
}

void vg_choose_apart(const vg_space *space, vg_apart *choice) {
  int worst = place_of_worst(choice);
  for (int i = 0; i < space->count; i++) {
    if (vg_interrupted(&space->interrupt)) return;
    bool is_full = choice->held == choice->size;
    if (is_full && !is_better(choice, i, choice->chosen[worst])) continue;
    if (space->clearance && is_clash(space->clearance[i], choice->radius)) continue;
    int rival = find_rival(space, choice, i, false, NO_CLASH);
    if (rival != REFUSED && !space->set) rival = find_rival(space, choice, i, true, rival);
    if (rival == REFUSED) continue;
    if (rival == NO_CLASH) rival = is_full ? worst : choice->held++;
    choice->chosen[rival] = i;
    worst = place_of_worst(choice);
  }
}

enum { RULED_OUT = -1 };

/* Rules point i out, so that it no longer counts against those that it clashes with. */
static void rule_out(const double *distances, int count, double radius, int i, int *clashes) {
  clashes[i] = RULED_OUT;
  for (int j = 0; j < count; j++)
    if (clashes[j] != RULED_OUT && is_clash(distances[(size_t)i * count + j], radius)) clashes[j]--;
}

int vg_choose_unclashing(const double *distances, int count, double radius, int *chosen,
                         int *clashes) {
  for (int i = 0; i < count; i++) {
    clashes[i] = 0;
    for (int j = 0; j < count; j++)
      clashes[i] += j != i && is_clash(distances[(size_t)j * count + i], radius);
  }
  for (int held = 0;; held++) {
    int best = RULED_OUT;
    for (int i = 0; i < count; i++)
      if (clashes[i] != RULED_OUT && (best == RULED_OUT || clashes[i] < clashes[best])) best = i;
    if (best == RULED_OUT) return held;
    chosen[held] = best;
    rule_out(distances, count, radius, best, clashes);
    for (int j = 0; j < count; j++)
      if (clashes[j] != RULED_OUT && is_clash(distances[(size_t)best * count + j], radius))
        rule_out(distances, count, radius, j, clashes);
  }
}
