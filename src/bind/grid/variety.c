/* Each function sizes its table from the grids, makes it, and reads the grids again. A finaliser
 * could have changed them in between, so each is checked against the room there is. */
#include "core/grid/variety.h"

#include "bind/base/vector.h"
#include "bind/grid/grid.h"

#include <string.h>

enum { MAX_GRIDS = 1 << 24, MAX_OUTLINE = 1 << 25 };

/* The grid at a place, counted from 0, in the array at `index`, which keeps it alive. */
static const vg_grid *grid_in(lua_State *L, int index, int place) {
  lua_rawgeti(L, index, place + 1);
  const vg_grid *grid = vg_check_grid(L, -1, "grids");
  lua_pop(L, 1);
  return grid;
}

static void *push_zeros(lua_State *L, size_t size) {
  return memset(lua_newuserdatauv(L, size, 0), 0, size);
}

/* (grids) */
static int variety_cells(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  int count = vg_check_array(L, 1, "grids", MAX_GRIDS), width = 1, height = 1;
  for (int i = 0; i < count; i++) {
    const vg_grid *grid = grid_in(L, 1, i);
    width = grid->width > width ? grid->width : width;
    height = grid->height > height ? grid->height : height;
  }
  if (!vg_grid_fits(width, height)) vg_check_status(L, VG_TOO_LARGE, "the frame round the grids");
  int32_t *counts = push_zeros(L, sizeof *counts * width * height);
  for (int i = 0; i < count; i++) {
    const vg_grid *grid = grid_in(L, 1, i);
    if (grid->width > width || grid->height > height) vg_check_status(L, VG_INVALID, "grids");
    vg_check_interrupt(L, &interrupt);
    vg_tally_cells(grid, counts, width, height);
  }
  lua_pushnumber(L, vg_cell_diversity(counts, width * height, count));
  return 1;
}

/* (grids, their outlines) */
static int variety_patterns(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  int count = vg_check_array(L, 1, "grids", MAX_GRIDS), room = 0, bits = 1;
  vg_check_array(L, 2, "outlines", MAX_GRIDS);
  for (int i = 0; i < count && room <= MAX_OUTLINE; i++)
    room += vg_grid_area(grid_in(L, 2, i));
  if (room > MAX_OUTLINE) vg_fail(L, "grids: expected at most %d cells of outline", MAX_OUTLINE);
  while (1 << bits <= room + room / 4)
    bits++;
  vg_pattern_slot *slots = push_zeros(L, sizeof *slots << bits);
  for (int i = 0; i < count; i++) {
    const vg_grid *grid = grid_in(L, 1, i), *outline = grid_in(L, 2, i);
    room -= vg_grid_area(outline);
    if (room < 0 || grid->width != outline->width || grid->height != outline->height)
      vg_check_status(L, VG_INVALID, "outlines");
    vg_check_interrupt(L, &interrupt);
    vg_tally_patterns(grid, outline, slots, bits);
  }
  lua_pushnumber(L, vg_effective_patterns(slots, bits));
  return 1;
}

/* (grid) gives its cells in reading order, as a vector of bits. */
static int variety_bits(lua_State *L) {
  const vg_grid *grid = vg_check_grid(L, 1, "grid");
  uint64_t *words = vg_vector_plane(vg_push_vector(L, grid->width * grid->height, 1), 0);
  for (int y = 0, at = 0; y < grid->height; y++)
    for (int x = 0; x < grid->width; x++, at++)
      words[at / 64] |= (uint64_t)vg_grid_get(grid, x, y) << at % 64;
  return 1;
}

VG_MODULE(variety) {
  static const luaL_Reg functions[] = {{"cells", variety_cells},
                                       {"patterns", variety_patterns},
                                       {"bits", variety_bits},
                                       {NULL, NULL}};
  return vg_open(L, functions, NULL);
}
