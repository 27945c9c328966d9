/* The four mutations. They keep to a ship's anatomy (bodies in columns, weapons at the front,
 * thrusters at the back, connectors to the side) and prefer parts whose edges meet well, but they
 * never look at the whole ship: parts may still collide or block one another. */
#include "core/domains/ship/shipyard.h"

enum { TRIES = 6, LARGEST_EXPANSION = 4 };

typedef struct {
  const vg_shipyard *yard;
  vg_schema *schema;
  vg_rng *rng;
} editor;

/* The neighbours that a part must meet, by the side on which they lie. */
typedef struct {
  const vg_part *beside[4];
} socket;

static int below(const editor *edit, int count) {
  return (int)vg_rng_below(edit->rng, count);
}

static bool chance(const editor *edit, int percent) {
  return below(edit, 100) < percent;
}

static const vg_part *part_at(const editor *edit, int i) {
  return vg_part_of(edit->yard, &edit->schema->commands[i]);
}

static bool is_vertical(vg_side side) {
  return side == VG_UP || side == VG_DOWN;
}

/* The share of edge pixels that match, at the worst of the joints. */
static float fit(const vg_part *part, const socket *place) {
  float worst = 1;
  for (vg_side side = VG_UP; side <= VG_RIGHT; side++) {
    if (!place->beside[side]) continue;
    const vg_edge *ours = &part->edges[side], *theirs = &place->beside[side]->edges[side ^ 1];
    int offset = vg_edge_offset(ours, theirs);
    vg_joint joint = vg_edge_joint(ours, theirs, offset, offset < 0 ? offset : 0);
    float share = 1 - (float)joint.unmatched / (float)joint.pixels;
    if (share < worst) worst = share;
  }
  return worst;
}

/* Draws parts of a kind, other than `old` if there are others, and keeps each with a chance of its
 * fit squared. Returns the number of the first kept, or of the best fit after a few tries. */
static int choose(const editor *edit, vg_kind kind, const socket *place, const vg_part *old) {
  const vg_part *parts = edit->yard->parts + edit->yard->first[kind], *best = parts;
  int count = edit->yard->first[kind + 1] - edit->yard->first[kind] - (old != NULL);
  float best_fit = -1;
  for (int i = 0; i < TRIES && count > 0; i++) {
    const vg_part *part = parts + below(edit, count);
    if (old && part >= old) part++;
    float share = fit(part, place);
    if (vg_rng_uniform(edit->rng) < share * share) return part->number;
    if (share > best_fit) best = part, best_fit = share;
  }
  return best->number;
}

/* Returns the new command. */
static int attach(const editor *edit, int parent, vg_side side, vg_kind kind) {
  socket place = {0};
  place.beside[side ^ 1] = part_at(edit, parent);
  vg_schema_attach(edit->schema, parent, side, kind, choose(edit, kind, &place, NULL));
  return parent + 1;
}

static void insert(const editor *edit, int i, vg_kind kind) {
  const vg_command *command = &edit->schema->commands[i];
  socket place = {0};
  place.beside[command->side] = part_at(edit, i);
  place.beside[command->side ^ 1] = part_at(edit, command->parent);
  vg_schema_insert(edit->schema, i, kind, choose(edit, kind, &place, NULL));
}

static bool is_free(const editor *edit, int i, vg_side side) {
  bool holds_parent = i > 0 && edit->schema->commands[i].side == (side ^ 1);
  return !holds_parent && vg_schema_child(edit->schema, i, side) < 0;
}

static bool is_on_axis(const editor *edit, int i) {
  const vg_command *commands = edit->schema->commands;
  while (i > 0 && is_vertical(commands[i].side))
    i = commands[i].parent;
  return i == 0;
}

/* Command `i` and all that hangs from it. */
static int family_size(const editor *edit, int i) {
  return vg_schema_end(edit->schema, i) - i;
}

/* The parts in the column of command `i`, each directly above or below another. */
static int column_length(const editor *edit, int i) {
  const vg_schema *schema = edit->schema;
  while (i > 0 && is_vertical(schema->commands[i].side))
    i = schema->commands[i].parent;
  int length = 1;
  for (vg_side side = VG_UP; side <= VG_DOWN; side++)
    for (int j = i; (j = vg_schema_child(schema, j, side)) >= 0;)
      length++;
  return length;
}

/* A longer column is seldom infeasible, so left alone the search would fill with sticks. */
static bool may_lengthen(const editor *edit, int i) {
  int64_t bodies = column_length(edit, i) - 2;
  return bodies < 2 || vg_rng_below(edit->rng, bodies * bodies * bodies * bodies) == 0;
}

/* Each of these tries a mutation at command `i`, and says whether it applied there. */

/* A part goes with all that hangs from it, or the gap that it leaves is closed. On the axis only a
 * body goes and the gap is always closed, so a ship keeps its nose and its tail. Large losses
 * are rare, or offspring would seldom resemble their parents. */
static bool remove_at(const editor *edit, int i) {
  const vg_command *command = &edit->schema->commands[i];
  if (i == 0) return false;
  int heir = vg_schema_child(edit->schema, i, command->side);
  if (!is_on_axis(edit, i)) {
    if (chance(edit, 50)) heir = -1;
  } else if (command->kind != VG_BODY) {
    return false;
  }
  int lost = family_size(edit, i) - (heir < 0 ? 0 : family_size(edit, heir));
  if (below(edit, lost * lost) > 0) return false;
  vg_schema_remove(edit->schema, i, heir);
  return true;
}

static bool change_at(const editor *edit, int i) {
  vg_command *command = &edit->schema->commands[i];
  socket place = {0};
  for (vg_side side = VG_UP; side <= VG_RIGHT; side++) {
    int child = vg_schema_child(edit->schema, i, side);
    if (child >= 0) place.beside[side] = part_at(edit, child);
  }
  if (i > 0) place.beside[command->side ^ 1] = part_at(edit, command->parent);
  int old = command->number;
  command->number = choose(edit, command->kind, &place, part_at(edit, i));
  return command->number != old;
}

/* A column gets a weapon in front or a thruster behind, or another body. */
static bool lengthen_at(const editor *edit, int i) {
  vg_command command = edit->schema->commands[i];
  bool bare_front = command.kind == VG_BODY || command.kind == VG_THRUSTER;
  if (command.kind == VG_CONNECTOR) return false;
  if (bare_front && is_free(edit, i, VG_UP))
    attach(edit, i, VG_UP, is_on_axis(edit, i) ? VG_COCKPIT : VG_WEAPON);
  else if (command.kind != VG_THRUSTER && is_free(edit, i, VG_DOWN))
    attach(edit, i, VG_DOWN, VG_THRUSTER);
  else if (i > 0 && is_vertical(command.side) && may_lengthen(edit, i))
    insert(edit, i, VG_BODY);
  else
    return false;
  return true;
}

/* A body to the right of command `i`, most often with a weapon and a thruster. */
static void attach_pod(const editor *edit, int i) {
  int body = attach(edit, i, VG_RIGHT, VG_BODY);
  if (chance(edit, 80)) attach(edit, body, VG_DOWN, VG_THRUSTER);
  if (chance(edit, 80)) attach(edit, body, VG_UP, VG_WEAPON);
}

/* A part gets a wing, a weapon or a pod beside it, or is moved outward on a connector. */
static bool widen_at(const editor *edit, int i) {
  static const int percent_taken[VG_KINDS] = {[VG_BODY] = 100,
                                              [VG_CONNECTOR] = 60,
                                              [VG_COCKPIT] = 30,
                                              [VG_THRUSTER] = 30,
                                              [VG_WEAPON] = 15};
  vg_command command = edit->schema->commands[i];
  if (!chance(edit, percent_taken[command.kind])) return false;
  if (!is_free(edit, i, VG_RIGHT)) {
    if (i == 0 || is_vertical(command.side)) return false;
    insert(edit, i, VG_CONNECTOR);
    return true;
  }
  if (chance(edit, command.kind == VG_CONNECTOR ? 30 : 80)) {
    i = attach(edit, i, VG_RIGHT, VG_CONNECTOR);
    if (chance(edit, 55)) return true;
  }
  if (chance(edit, 50))
    attach_pod(edit, i);
  else
    attach(edit, i, VG_RIGHT, VG_WEAPON);
  return true;
}

void vg_ship_mutate_once(const vg_shipyard *yard, vg_schema *schema, vg_mutation how, vg_rng *rng) {
  static bool (*const mutations[])(const editor *, int) = {remove_at, change_at, lengthen_at,
                                                           widen_at};
  editor edit = {yard, schema, rng};
  int growth = how == VG_EXPAND_HORIZONTALLY ? LARGEST_EXPANSION : how == VG_EXPAND_VERTICALLY;
  if (growth && schema->count + growth > yard->rules.most_parts) return;
  for (int i = 0; i < 4 * TRIES; i++)
    if (mutations[how](&edit, below(&edit, schema->count))) return;
}

void vg_ship_mutate(const vg_shipyard *yard, vg_schema *schema, vg_rng *rng) {
  static const int percent[] = {[VG_REMOVE] = 15,
                                [VG_CHANGE] = 55,
                                [VG_EXPAND_VERTICALLY] = 15,
                                [VG_EXPAND_HORIZONTALLY] = 15};
  for (int times = 1 + (int)vg_rng_below(rng, 4); times > 0; times--) {
    vg_mutation how = VG_REMOVE;
    for (int draw = (int)vg_rng_below(rng, 100); draw >= percent[how]; how++)
      draw -= percent[how];
    vg_ship_mutate_once(yard, schema, how, rng);
  }
}

void vg_ship_random(const vg_shipyard *yard, vg_schema *out, vg_rng *rng) {
  editor edit = {yard, out, rng};
  socket anywhere = {0};
  out->count = 1;
  out->commands[0] =
      (vg_command){-1, choose(&edit, VG_THRUSTER, &anywhere, NULL), VG_UP, VG_THRUSTER, 0};
  attach(&edit, attach(&edit, 0, VG_UP, VG_BODY), VG_UP, VG_COCKPIT);
  for (int times = below(&edit, 2); times > 0; times--)
    vg_ship_mutate_once(yard, out, VG_EXPAND_VERTICALLY, rng);
  for (int times = 1 + below(&edit, 3); times > 0; times--)
    vg_ship_mutate_once(yard, out, VG_EXPAND_HORIZONTALLY, rng);
}
