#include "core/domains/tiles/sokoban.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { DEAD = 16, CORNER = 32, BREADTH_FIRST = -1 };
enum { MOST_CELLS = (VG_SOKOBAN_MAX_SIDE + 2) * (VG_SOKOBAN_MAX_SIDE + 2) };

/* The map with its ring of wall, a row at a time. */
typedef struct {
  int width, height, crates;
  uint8_t cells[MOST_CELLS];
  uint16_t start[1 + VG_SOKOBAN_MAX_CRATES]; /* a state: the player's cell, then each crate's */
  vg_point targets[VG_SOKOBAN_MAX_CRATES];
} vg_board;

typedef struct {
  int32_t parent, moves, estimate, priority;
  char letter;
} vg_node;

typedef struct {
  const vg_board *board;
  int limit, made, heaped;
  vg_node *nodes;
  uint16_t *states; /* one for each node */
  int32_t *heap;
  int32_t *expanded; /* a hash set of nodes by their states; each entry is its node + 1 */
  size_t slots;
} vg_solver;

static bool read_board(vg_board *board, const vg_map *map, const uint8_t *holds) {
  int players = 0, targets = 0;
  board->width = map->width + 2;
  board->height = map->height + 2;
  board->crates = 0;
  memset(board->cells, VG_SOKOBAN_WALL, (size_t)board->width * board->height);
  for (int y = 0; y < map->height; y++)
    for (int x = 0; x < map->width; x++) {
      int cell = (y + 1) * board->width + x + 1, bits = holds[map->tiles[x * map->height + y]];
      board->cells[cell] = (uint8_t)bits;
      if (bits & VG_SOKOBAN_WALL) continue;
      if (bits & VG_SOKOBAN_PLAYER && ++players == 1) board->start[0] = (uint16_t)cell;
      if (bits & VG_SOKOBAN_CRATE && ++board->crates <= VG_SOKOBAN_MAX_CRATES)
        board->start[board->crates] = (uint16_t)cell;
      if (bits & VG_SOKOBAN_TARGET && ++targets <= VG_SOKOBAN_MAX_CRATES)
        board->targets[targets - 1] = (vg_point){x + 1, y + 1};
    }
  return players == 1 && targets == board->crates && targets <= VG_SOKOBAN_MAX_CRATES;
}

/* Whether a cell is neither wall nor target, and has a wall on one side or the other. */
static bool is_along_wall(const vg_board *board, int cell, int across) {
  return !(board->cells[cell] & (VG_SOKOBAN_WALL | VG_SOKOBAN_TARGET)) &&
         (board->cells[cell - across] | board->cells[cell + across]) & VG_SOKOBAN_WALL;
}

/* A crate can never leave a corner, nor a stretch of wall between two corners. */
static void mark_dead_cells(vg_board *board) {
  int width = board->width, cells = width * board->height;
  for (int cell = 0; cell < cells; cell++)
    if (is_along_wall(board, cell, 1) && is_along_wall(board, cell, width))
      board->cells[cell] |= DEAD | CORNER;
  for (int cell = 0; cell < cells; cell++)
    for (int is_row = 0; is_row < 2 && board->cells[cell] & CORNER; is_row++) {
      int along = is_row ? 1 : width, end = cell + along;
      while (is_along_wall(board, end, is_row ? width : 1) && !(board->cells[end] & CORNER))
        end += along;
      for (int between = cell; board->cells[end] & CORNER && between < end; between += along)
        board->cells[between] |= DEAD;
    }
}

static int estimate_of(const vg_board *board, const uint16_t *state) {
  uint64_t taken = 0;
  int sum = 0;
  for (int crate = 1; crate <= board->crates; crate++) {
    int x = state[crate] % board->width, y = state[crate] / board->width;
    int nearest = 0, least = INT_MAX;
    for (int i = 0; i < board->crates; i++) {
      int distance = abs(board->targets[i].x - x) + abs(board->targets[i].y - y);
      if (taken >> i & 1 || distance >= least) continue;
      nearest = i;
      least = distance;
    }
    taken |= UINT64_C(1) << nearest;
    sum += least;
  }
  return sum;
}

static uint16_t *state_of(const vg_solver *solver, int node) {
  return solver->states + (size_t)node * (solver->board->crates + 1);
}

/* Records a node's state as expanded. Returns false if it was already. */
static bool is_new(vg_solver *solver, int node) {
  const uint16_t *state = state_of(solver, node);
  size_t length = solver->board->crates + 1;
  uint64_t hash = 0;
  for (size_t i = 0; i < length; i++)
    hash = (hash + state[i]) * 0x9e3779b97f4a7c15;
  size_t slot = hash >> 32 & (solver->slots - 1);
  for (; solver->expanded[slot]; slot = (slot + 1) & (solver->slots - 1))
    if (!memcmp(state, state_of(solver, solver->expanded[slot] - 1), length * sizeof *state))
      return false;
  solver->expanded[slot] = node + 1;
  return true;
}

/* The heap breaks ties as Python's heapq does, since they decide which solution is found. */
static void rise(vg_solver *solver, int place, int node) {
  for (; place > 0; place = (place - 1) / 2) {
    int above = solver->heap[(place - 1) / 2];
    if (solver->nodes[node].priority >= solver->nodes[above].priority) break;
    solver->heap[place] = above;
  }
  solver->heap[place] = node;
}

static int take_least(vg_solver *solver) {
  int32_t *heap = solver->heap;
  int least = heap[0], last = heap[--solver->heaped], place = 0;
  for (int child = 1; child < solver->heaped; child = 2 * place + 1) {
    bool has_right = child + 1 < solver->heaped;
    if (has_right && solver->nodes[heap[child]].priority >= solver->nodes[heap[child + 1]].priority)
      child++;
    heap[place] = heap[child];
    place = child;
  }
  rise(solver, place, last);
  return least;
}

/* The place in a state of the crate on a cell, or 0. */
static int crate_on(const vg_board *board, const uint16_t *state, int cell) {
  for (int crate = 1; crate <= board->crates; crate++)
    if (state[crate] == cell) return crate;
  return 0;
}

/* Makes the node for one move from another, and returns false if the move is no use. */
static bool make_child(vg_solver *solver, int parent, int side) {
  const vg_board *board = solver->board;
  const int offsets[] = {-1, 1, -board->width, board->width};
  const uint16_t *before = state_of(solver, parent);
  int cell = before[0] + offsets[side], beyond = cell + offsets[side];
  if (board->cells[cell] & VG_SOKOBAN_WALL) return false;
  int pushed = crate_on(board, before, cell);
  if (pushed && (board->cells[beyond] & VG_SOKOBAN_WALL || crate_on(board, before, beyond)))
    return false;

  uint16_t *state = state_of(solver, solver->made);
  memcpy(state, before, (board->crates + 1) * sizeof *state);
  state[0] = (uint16_t)cell;
  if (pushed) state[pushed] = (uint16_t)beyond;
  for (int crate = 1; pushed && crate <= board->crates; crate++)
    if (board->cells[state[crate]] & DEAD) return false;
  solver->nodes[solver->made++] = (vg_node){
      .parent = parent,
      .moves = solver->nodes[parent].moves + 1,
      .estimate = pushed ? estimate_of(board, state) : solver->nodes[parent].estimate,
      .letter = (pushed ? "LRUD" : "lrud")[side],
  };
  return true;
}

/* One search, in which a move weighs `halves` / 2. Returns the winning node, or -1. It is sure if
 * it ran out of nodes, or if it won breadth first. */
static int search(vg_solver *solver, int halves, vg_solution *solution,
                  const vg_interrupt *interrupt) {
  const vg_board *board = solver->board;
  memset(solver->expanded, 0, solver->slots * sizeof *solver->expanded);
  memcpy(solver->states, board->start, (board->crates + 1) * sizeof *board->start);
  solver->nodes[0] = (vg_node){.estimate = estimate_of(board, board->start)};
  solver->heap[0] = 0;
  solver->made = solver->heaped = 1;
  solution->remaining = INT_MAX;
  int taken = 0;
  for (; taken < solver->limit && taken < solver->made; taken++) {
    if (vg_interrupted(interrupt)) break;
    int node = halves == BREADTH_FIRST ? taken : take_least(solver);
    int estimate = solver->nodes[node].estimate;
    if (estimate < solution->remaining) solution->remaining = estimate;
    solution->is_sure = halves == BREADTH_FIRST;
    if (estimate == 0) return node;
    if (!is_new(solver, node)) continue;
    for (int side = 0; side < 4; side++) {
      if (!make_child(solver, node, side) || halves == BREADTH_FIRST) continue;
      vg_node *child = &solver->nodes[solver->made - 1];
      child->priority = 2 * child->estimate + halves * child->moves;
      rise(solver, solver->heaped++, solver->made - 1);
    }
  }
  solution->is_sure = taken == solver->made;
  return -1;
}

vg_status vg_sokoban_solve(const vg_map *map, const uint8_t *holds, int limit, char *moves,
                           vg_solution *solution, const vg_interrupt *interrupt) {
  vg_board board;
  if (!read_board(&board, map, holds)) return VG_INVALID;
  mark_dead_cells(&board);
  size_t most = 4 * (size_t)limit + 1;
  vg_solver solver = {.board = &board, .limit = limit, .slots = 4};
  while (solver.slots < 3 * (size_t)limit / 2 + 1)
    solver.slots *= 2;
  solver.nodes = malloc(most * sizeof *solver.nodes);
  solver.states = malloc(most * (board.crates + 1) * sizeof *solver.states);
  solver.heap = malloc((most + solver.slots) * sizeof *solver.heap);
  bool has_room = solver.nodes && solver.states && solver.heap;

  /* A search that ran out of nodes has seen every state, so the others would find the same. */
  static const int HALVES[] = {BREADTH_FIRST, 2, 1, 0};
  int won = -1;
  *solution = (vg_solution){.length = -1};
  for (int i = 0; has_room && i < 4 && won < 0 && !solution->is_sure; i++) {
    solver.expanded = solver.heap + most;
    won = search(&solver, HALVES[i], solution, interrupt);
  }
  if (won >= 0) solution->length = solver.nodes[won].moves;
  for (int node = won; node > 0; node = solver.nodes[node].parent)
    moves[solver.nodes[node].moves - 1] = solver.nodes[node].letter;
  free(solver.nodes);
  free(solver.states);
  free(solver.heap);
  return has_room ? VG_OK : VG_NO_MEMORY;
}
