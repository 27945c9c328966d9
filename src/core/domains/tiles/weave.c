#include "core/domains/tiles/weave.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_SQUARE_WORDS = VG_PATTERNS_MAX_SPOTS * (VG_SQUARES_MAX_CODE / 64 + 1) };

/* The decisions that any weaving may take, besides those for each cell. */
enum { LEAST_EFFORT = 20 };

/* A large set rules out little beside it, and looking past it takes most of the time. So a pattern
 * waits until a cell of it has no more than MANY codes. A square does not narrow a cell to more
 * than FEW, unless there has been a dead end there. */
enum { MANY = 64, FEW = 3 };

typedef struct {
  int32_t size, saved_size; /* of its set, now and before this decision */
  int32_t turn;             /* its place in the order of deciding, or -1 if it is not in the box */
  uint8_t failures;         /* how often a dead end has undecided it */
  bool is_saved, is_queued;
} vg_cell;

/* The cells are those of a frame round the box, a column at a time. The frame takes in the map's
 * margin where it reaches that. A square is named by its top left cell. */
typedef struct {
  vg_weaving job;
  const uint8_t *kinds;
  int left, top, width, height; /* the frame */
  int side, span, offsets[VG_PATTERNS_MAX_SPOTS];
  vg_cell *cells;
  uint64_t *sets, *saved_sets;
  uint64_t *choices; /* for each kind, its codes; and first, those that a free cell may take */
  uint64_t *scratch; /* one set */
  int32_t *order, *changed;
  int32_t *queue; /* a ring of the squares to revise or, for pairs, of the cells */
  int area, turns, changes, head, queued;
  bool is_counting;
  int32_t counts[VG_MAP_CODES]; /* the decided cells of each kind */
} vg_solver;

static uint64_t *set_of(const vg_solver *solver, int cell) {
  return solver->sets + (size_t)cell * solver->span;
}

static int first_code(const uint64_t *set) {
  int word = 0;
  while (!set[word])
    word++;
  return 64 * word + __builtin_ctzll(set[word]);
}

static int size_of(const uint64_t *set, int span) {
  int size = 0;
  for (int word = 0; word < span; word++)
    size += __builtin_popcountll(set[word]);
  return size;
}

static int place_of(const vg_solver *solver, int cell) {
  int x = cell / solver->height + solver->left, y = cell % solver->height + solver->top;
  return x * solver->job.rules->height + y;
}

static int cell_of(const vg_solver *solver, int place) {
  int height = solver->job.rules->height;
  return (place / height - solver->left) * solver->height + place % height - solver->top;
}

/* Writes the different images of a cell on the map, itself first, and returns how many. */
static int images_of(const vg_solver *solver, int cell, int images[VG_CANVAS_VIEWS]) {
  images[0] = cell;
  if (solver->job.rules->views == 1) return 1;
  int count = vg_rules_images(solver->job.rules, place_of(solver, cell), images);
  for (int i = 0; i < count; i++)
    images[i] = cell_of(solver, images[i]);
  return count;
}

static void enqueue(vg_solver *solver, int cell) {
  if (solver->cells[cell].is_queued) return;
  solver->cells[cell].is_queued = true;
  int at = solver->head + solver->queued++;
  solver->queue[at < solver->area ? at : at - solver->area] = cell;
}

/* Queues what a change of a cell bears on. */
static void wake(vg_solver *solver, int cell) {
  int side = solver->side;
  if (side == 1) {
    enqueue(solver, cell);
    return;
  }
  int x = cell / solver->height, y = cell % solver->height;
  for (int left = x < side ? 0 : x - side + 1; left <= x && left + side <= solver->width; left++)
    for (int top = y < side ? 0 : y - side + 1; top <= y && top + side <= solver->height; top++)
      enqueue(solver, left * solver->height + top);
}

static void store(vg_solver *solver, int cell, const uint64_t *codes, int size) {
  uint64_t *set = set_of(solver, cell);
  if (solver->is_counting && solver->cells[cell].size == 1)
    solver->counts[solver->kinds[first_code(set)]]--;
  for (int word = 0; word < solver->span; word++)
    set[word] = codes[word];
  solver->cells[cell].size = size;
  if (solver->is_counting && size == 1) solver->counts[solver->kinds[first_code(set)]]++;
}

/* Gives a cell and its images a set that is not empty, in a way that can be undone. */
static void change(vg_solver *solver, int cell, const uint64_t *codes) {
  int images[VG_CANVAS_VIEWS], count = images_of(solver, cell, images);
  int size = size_of(codes, solver->span);
  for (int i = 0; i < count; i++) {
    vg_cell *image = &solver->cells[images[i]];
    if (i > 0 && solver->job.rules->fixed[place_of(solver, images[i])]) continue;
    if (!image->is_saved) {
      image->is_saved = true;
      image->saved_size = image->size;
      uint64_t *saved = solver->saved_sets + (size_t)solver->changes * solver->span;
      for (int word = 0; word < solver->span; word++)
        saved[word] = set_of(solver, images[i])[word];
      solver->changed[solver->changes++] = images[i];
    }
    store(solver, images[i], codes, size);
    wake(solver, images[i]);
  }
}

/* Leaves a cell only the codes that are in a set. Returns false if that would be none. */
static inline bool narrow(vg_solver *solver, int cell, const uint64_t *allowed) {
  const uint64_t *set = set_of(solver, cell);
  uint64_t kept = 0, lost = 0;
  for (int word = 0; word < solver->span; word++)
    lost |= set[word] & ~allowed[word];
  if (!lost) return true;
  for (int word = 0; word < solver->span; word++)
    kept |= solver->scratch[word] = set[word] & allowed[word];
  if (kept) change(solver, cell, solver->scratch);
  return kept != 0;
}

/* The cell that lies one way from another, or -1 if that is outside the frame. */
static int beside(const vg_solver *solver, int cell, int way) {
  if (way < 2) {
    int other = way == 0 ? cell - solver->height : cell + solver->height;
    return other >= 0 && other < solver->area ? other : -1;
  }
  int y = cell % solver->height + (way == 2 ? -1 : 1);
  return y >= 0 && y < solver->height ? cell + (way == 2 ? -1 : 1) : -1;
}

static bool revise_pairs(vg_solver *solver, int cell) {
  if (solver->cells[cell].size > MANY) return true;
  const uint64_t *allowed = vg_patterns_ask(solver->job.patterns, set_of(solver, cell));
  for (int way = 0; way < VG_PATTERNS_WAYS; way++, allowed += solver->span) {
    int other = beside(solver, cell, way);
    if (other < 0 || (solver->cells[other].turn < 0 && solver->cells[cell].turn < 0)) continue;
    if (!narrow(solver, other, allowed)) return false;
  }
  return true;
}

static void read_square(const vg_solver *solver, int square, uint64_t *codes) {
  for (int spot = 0; spot < solver->side * solver->side; spot++) {
    const uint64_t *set = set_of(solver, square + solver->offsets[spot]);
    *codes++ = set[0];
    for (int word = 1; word < solver->span; word++)
      *codes++ = set[word];
  }
}

static bool revise_square(vg_solver *solver, int square) {
  int spots = solver->side * solver->side, first_small = 0;
  while (first_small < spots && solver->cells[square + solver->offsets[first_small]].size > MANY)
    first_small++;
  if (first_small == spots) return true;
  uint64_t codes[MAX_SQUARE_WORDS];
  read_square(solver, square, codes);
  const uint64_t *allowed = vg_patterns_ask(solver->job.patterns, codes);
  for (int spot = 0; spot < spots; spot++, allowed += solver->span) {
    if (solver->span == 1 && *allowed == codes[spot]) continue;
    int cell = square + solver->offsets[spot];
    if (solver->cells[cell].failures == 0 && size_of(allowed, solver->span) > FEW) continue;
    if (!narrow(solver, cell, allowed)) return false;
  }
  return true;
}

/* Revises what is queued until nothing is. At a contradiction, it undoes all since the last call.
 */
static bool propagate(vg_solver *solver) {
  bool is_sound = true, has_images = solver->job.rules->views > 1;
  while (solver->queued > 0) {
    int cell = solver->queue[solver->head];
    solver->head = solver->head + 1 < solver->area ? solver->head + 1 : 0;
    solver->queued--;
    solver->cells[cell].is_queued = !has_images; /* only images can make it need its own news */
    if (solver->queued % 64 == 63 && vg_interrupted(&solver->job.interrupt)) is_sound = false;
    if (is_sound)
      is_sound = solver->side == 1 ? revise_pairs(solver, cell) : revise_square(solver, cell);
    if (!has_images) solver->cells[cell].is_queued = false;
  }
  for (int i = 0; i < solver->changes; i++) {
    vg_cell *cell = &solver->cells[solver->changed[i]];
    cell->is_saved = false;
    if (is_sound) continue;
    const uint64_t *saved = solver->saved_sets + (size_t)i * solver->span;
    store(solver, solver->changed[i], saved, cell->saved_size);
  }
  solver->changes = 0;
  return is_sound;
}

/* Draws one of some codes by their weights, as they are offered. */
typedef struct {
  int code;
  double total;
} vg_lottery;

static void offer(vg_solver *solver, vg_lottery *lottery, int code, double weight) {
  int kind = solver->kinds[code];
  if (solver->job.wants) weight *= solver->job.wants[code];
  if (solver->is_counting && solver->counts[kind] >= solver->job.rules->kinds[kind].most)
    weight *= 1e-6;
  lottery->total += weight;
  if (vg_rng_uniform(solver->job.rng) * lottery->total < weight) lottery->code = code;
}

/* Draws a code by how often it lies beside that of a decided neighbour. */
static int draw_by_pairs(vg_solver *solver, int cell) {
  const vg_patterns *patterns = solver->job.patterns;
  const uint16_t *others = vg_patterns_part(patterns, patterns->others);
  const float *weights = vg_patterns_part(patterns, patterns->weights);
  vg_lottery lottery = {first_code(set_of(solver, cell)), 0};
  int first_way = (int)vg_rng_below(solver->job.rng, VG_PATTERNS_WAYS);
  for (int tries = 0; tries < VG_PATTERNS_WAYS; tries++) {
    int way = first_way ^ tries, other = beside(solver, cell, way);
    if (other < 0 || solver->cells[other].size != 1) continue;
    const int32_t *pairs = vg_patterns_pairs(patterns, way ^ 1, first_code(set_of(solver, other)));
    for (int i = pairs[0]; i < pairs[1]; i++)
      if (vg_set_has(set_of(solver, cell), others[i]))
        offer(solver, &lottery, others[i], weights[i]);
    return lottery.code;
  }
  for (int code = 1; code <= patterns->codes; code++)
    if (vg_set_has(set_of(solver, cell), code)) offer(solver, &lottery, code, 1);
  return lottery.code;
}

/* The first of `side` places in a row that hold `at`, and as many as can be of those between it and
 * `start`. */
static int towards(int at, int start, int side, int length) {
  int first = at > start ? at - side + 1 : at;
  if (abs(at - start) < side - 1) first = (at + start - side + 1 + (at & 1)) / 2;
  return vg_within(first, length - side + 1);
}

/* Draws a code by the square that reaches back to the start, since that has most decided cells. */
static int draw_by_square(vg_solver *solver, int cell) {
  const vg_patterns *patterns = solver->job.patterns;
  const float *weights = vg_patterns_part(patterns, patterns->weights);
  int side = solver->side, x = cell / solver->height, y = cell % solver->height;
  int left = towards(x, solver->job.start.x - solver->left, side, solver->width);
  int top = towards(y, solver->job.start.y - solver->top, side, solver->height);
  uint64_t codes[MAX_SQUARE_WORDS], live[VG_SQUARES_MOST / 64];
  read_square(solver, left * solver->height + top, codes);
  VG_PICK(vg_patterns_narrow)(patterns, codes, live);
  vg_lottery lottery = {first_code(set_of(solver, cell)), 0};
  for (int code = 1; code <= patterns->codes; code++) {
    if (!vg_set_has(set_of(solver, cell), code)) continue;
    const uint64_t *with = vg_patterns_with(patterns, (x - left) * side + y - top, code);
    double weight = 0;
    for (int word = 0; word < patterns->words; word++)
      for (uint64_t bits = with[word] & live[word]; bits; bits &= bits - 1)
        weight += weights[64 * word + __builtin_ctzll(bits)];
    offer(solver, &lottery, code, weight);
  }
  return lottery.code;
}

static int choose_code(vg_solver *solver, int cell) {
  int hinted = solver->job.hint ? solver->job.hint[place_of(solver, cell)] : 0;
  if (solver->cells[cell].failures == 0 && vg_set_has(set_of(solver, cell), hinted)) return hinted;
  return solver->side == 1 ? draw_by_pairs(solver, cell) : draw_by_square(solver, cell);
}

/* Gives a cell a code or, if that leads to a contradiction, rules the code out. Returns false if
 * that leads to one too. */
static bool try_code(vg_solver *solver, int cell, int code) {
  uint64_t *codes = solver->scratch;
  memset(codes, 0, solver->span * sizeof *codes);
  vg_set_add(codes, code);
  change(solver, cell, codes);
  if (propagate(solver)) return true;
  memcpy(codes, set_of(solver, cell), solver->span * sizeof *codes);
  codes[code >> 6] ^= UINT64_C(1) << (code & 63);
  change(solver, cell, codes);
  return propagate(solver);
}

/* Makes a cell of the box undecided. */
static void loosen(vg_solver *solver, int cell) {
  int kind = solver->job.rules->fixed[place_of(solver, cell)];
  change(solver, cell, solver->choices + (size_t)kind * solver->span);
  int images[VG_CANVAS_VIEWS], count = solver->side == 1 ? images_of(solver, cell, images) : 0;
  for (int i = 0; i < count; i++)
    for (int way = 0; way < VG_PATTERNS_WAYS; way++)
      if (beside(solver, images[i], way) >= 0) enqueue(solver, beside(solver, images[i], way));
}

/* Undecides the cells round a dead end, and farther out those that only follow from them. What
 * cannot end here may have begun far away, so they are a strip across or down, which doubles in
 * length with each failure. Returns the earliest of their turns. */
static int back_off(vg_solver *solver, int dead_end, int64_t *effort) {
  int failures = solver->cells[dead_end].failures, turn = solver->cells[dead_end].turn;
  int near = solver->side + 1 + failures, earliest = turn;
  int length = near + (failures < 10 ? (1 << failures) - 1 : VG_CANVAS_MAX_SIDE);
  bool is_wide = vg_rng_below(solver->job.rng, 2);
  int wide = is_wide ? length : near, tall = is_wide ? near : length;
  int x = dead_end / solver->height, y = dead_end % solver->height;
  vg_box box = {
      vg_within(x - wide - near, solver->width), vg_within(y - tall - near, solver->height),
      vg_within(x + wide + near, solver->width), vg_within(y + tall + near, solver->height)};
  for (int i = box.left; i <= box.right; i++)
    for (int j = box.top; j <= box.bottom; j++) {
      vg_cell *cell = &solver->cells[i * solver->height + j];
      bool is_near = abs(i - x) <= wide && abs(j - y) <= tall;
      if (cell->turn < (is_near ? 0 : turn)) continue;
      if (abs(i - x) <= near && abs(j - y) <= near && cell->failures < UINT8_MAX) cell->failures++;
      if (cell->turn < earliest) earliest = cell->turn;
      *effort -= is_near;
      loosen(solver, i * solver->height + j);
    }
  propagate(solver);
  return earliest;
}

static bool decide(vg_solver *solver) {
  int64_t effort = (int64_t)solver->job.effort * solver->turns + LEAST_EFFORT;
  for (int turn = 0; turn < solver->turns;) {
    int cell = solver->order[turn];
    if (solver->cells[cell].size == 1) {
      turn++;
      continue;
    }
    if (--effort < 0 || vg_interrupted(&solver->job.interrupt)) return false;
    if (!try_code(solver, cell, choose_code(solver, cell))) turn = back_off(solver, cell, &effort);
  }
  return true;
}

/* Orders the cells of the box by their steps from the start. */
static void put_in_order(vg_solver *solver) {
  vg_box box = solver->job.box;
  vg_point start = solver->job.start;
  for (int steps = 0; steps <= box.right - box.left + box.bottom - box.top; steps++)
    for (int x = box.left; x <= box.right; x++) {
      int down = steps - abs(x - start.x);
      for (int y = start.y - down; y <= start.y + down; y += down ? 2 * down : 1) {
        if (y < box.top || y > box.bottom) continue;
        int cell = (x - solver->left) * solver->height + y - solver->top;
        solver->cells[cell].turn = solver->turns;
        solver->order[solver->turns++] = cell;
      }
    }
}

/* Gives every cell the code that the map has, and finds the choices. A lone piece is never woven.
 * Returns false if the cells of the box would have no choice. */
static bool begin(vg_solver *solver) {
  const vg_rules *rules = solver->job.rules;
  for (int kind = 1; kind <= rules->codes; kind++)
    solver->is_counting |= rules->kinds[kind].most < rules->width * rules->height;
  for (int place = 0; solver->is_counting && place < rules->width * rules->height; place++)
    solver->counts[solver->kinds[solver->job.cells[place]]]++;
  for (int spot = 0; spot < solver->side * solver->side; spot++)
    solver->offsets[spot] = spot / solver->side * solver->height + spot % solver->side;
  for (int x = solver->left, cell = 0; x < solver->left + solver->width; x++)
    for (int y = solver->top; y < solver->top + solver->height; y++, cell++) {
      bool is_on = x >= 0 && x < rules->width && y >= 0 && y < rules->height;
      vg_set_add(set_of(solver, cell), is_on ? solver->job.cells[x * rules->height + y] : 0);
      solver->cells[cell] = (vg_cell){.size = 1, .turn = -1};
    }
  for (int code = 1; code <= solver->job.patterns->codes; code++) {
    int kind = solver->kinds[code];
    vg_set_add(solver->choices + (size_t)kind * solver->span, code);
    if (kind == rules->ground || (!rules->kinds[kind].is_lone && rules->kinds[kind].most > 0))
      vg_set_add(solver->choices, code);
  }
  put_in_order(solver);
  for (int turn = 0; turn < solver->turns; turn++) {
    size_t kind = rules->fixed[place_of(solver, solver->order[turn])];
    if (size_of(solver->choices + kind * solver->span, solver->span) == 0) return false;
  }
  return true;
}

static bool solve(vg_solver *solver) {
  if (!begin(solver)) return false;
  for (int turn = solver->turns - 1; turn >= 0; turn--)
    loosen(solver, solver->order[turn]);
  if (!propagate(solver) || !decide(solver)) return false;
  for (int turn = 0; turn < solver->turns; turn++) {
    int images[VG_CANVAS_VIEWS], count = images_of(solver, solver->order[turn], images);
    for (int i = 0; i < count; i++)
      solver->job.cells[place_of(solver, images[i])] =
          (uint16_t)first_code(set_of(solver, images[i]));
  }
  return true;
}

/* The frame holds every pattern over the box. Under a symmetry it is the whole map. */
static void set_frame(vg_solver *solver) {
  const vg_rules *rules = solver->job.rules;
  int margin = solver->job.patterns->margin, reach = solver->side > 1 ? solver->side - 1 : 1;
  if (rules->views > 1) reach = VG_CANVAS_MAX_SIDE;
  vg_box box = solver->job.box;
  int width = rules->width + 2 * margin, height = rules->height + 2 * margin;
  solver->left = vg_within(box.left + margin - reach, width) - margin;
  solver->top = vg_within(box.top + margin - reach, height) - margin;
  solver->width = vg_within(box.right + margin + reach, width) - margin - solver->left + 1;
  solver->height = vg_within(box.bottom + margin + reach, height) - margin - solver->top + 1;
  solver->area = solver->width * solver->height;
}

vg_status vg_weave(const vg_weaving *weaving) {
  const vg_patterns *patterns = weaving->patterns;
  vg_solver solver = {.job = *weaving, .side = patterns->side, .span = patterns->span};
  solver.kinds = vg_patterns_part(patterns, patterns->kinds);
  set_frame(&solver);
  size_t area = solver.area, span = solver.span;
  uint64_t *sets = calloc((area + weaving->rules->codes + 2) * span, sizeof *sets);
  uint64_t *saved_sets = malloc(area * span * sizeof *saved_sets);
  vg_cell *cells = malloc(area * sizeof *cells);
  int32_t *lists = malloc(3 * area * sizeof *lists);
  vg_status status = VG_NO_MEMORY;
  if (sets && saved_sets && cells && lists) {
    solver.sets = sets;
    solver.scratch = sets + area * span;
    solver.choices = solver.scratch + span;
    solver.saved_sets = saved_sets;
    solver.cells = cells;
    solver.order = lists;
    solver.changed = lists + area;
    solver.queue = lists + 2 * area;
    status = solve(&solver) ? VG_OK : VG_INVALID;
  }
  free(sets);
  free(saved_sets);
  free(cells);
  free(lists);
  return status;
}
