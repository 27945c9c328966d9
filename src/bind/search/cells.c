/* Finds the cells of points: in a grid, or among centroids by a tree. Cells count from 1. */
#include "bind/base/vector.h"
#include "core/neighbours/cell_tree.h"

static const vg_type tree_type = {.name = "vagary.cell_tree"};

/* tree(centroids), or nil if they have too many features for one. */
static int cells_tree(lua_State *L) {
  int count = vg_check_array(L, 1, "centroids", VG_MAX_ROWS);
  lua_rawgeti(L, 1, 1);
  int length = vg_check_vector(L, -1, "centroids[1]")->length;
  if (length < 1 || length > VG_CELL_TREE_MAX_LENGTH) return 0;
  /* Nothing is allocated while rows are in use, since a finaliser could then drop one. */
  vg_cell_tree *tree = vg_new(L, &tree_type, vg_cell_tree_size(count, length));
  vg_rows centroids = vg_check_rows(L, 1, "centroids", length);
  if (centroids.count != count || count == 0) vg_check_status(L, VG_INVALID, "centroids");
  vg_cell_tree_build(tree, centroids.rows, count);
  lua_pop(L, 1);
  return 1;
}

/* Pushes point `i` of the first argument, as a vector of `length` numbers. */
static const vg_vector *push_point(lua_State *L, int i, int length) {
  lua_rawgeti(L, 1, i);
  const vg_vector *point = vg_check_vector(L, -1, "features");
  if (point->length != length)
    vg_fail(L, "features: expected %d numbers, got %d", length, point->length);
  return point;
}

/* Pops a point, and puts its cell in the array beneath. */
static void note_cell(lua_State *L, int i, lua_Integer cell) {
  lua_pop(L, 1);
  lua_pushinteger(L, cell + 1);
  lua_rawseti(L, -2, i);
}

/* in_tree(points, tree) */
static int cells_in_tree(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  int count = vg_check_array(L, 1, "points", VG_MAX_ROWS);
  const vg_cell_tree *tree = vg_check(L, 2, "tree", &tree_type);
  lua_createtable(L, count, 0);
  for (int i = 1; i <= count; i++) {
    vg_check_interrupt(L, &interrupt);
    note_cell(L, i, vg_cell_tree_nearest(tree, push_point(L, i, tree->length)));
  }
  return 1;
}

/* in_grid(points, sizes, lows, highs). The first feature runs fastest, and a point beyond the
 * bounds belongs to the cell at the edge. */
static int cells_in_grid(lua_State *L) {
  int count = vg_check_array(L, 1, "points", VG_MAX_ROWS);
  const vg_vector *sizes = vg_check_vector(L, 2, "sizes");
  const vg_vector *lows = vg_check_vector(L, 3, "lows"), *highs = vg_check_vector(L, 4, "highs");
  bool is_sound = lows->length == sizes->length && highs->length == sizes->length;
  double total = 1;
  for (int d = 0; d < sizes->length; d++) {
    total *= vg_vector_get(sizes, d);
    is_sound = is_sound && vg_vector_get(sizes, d) >= 1 && total <= 0x1p52;
  }
  vg_check_status(L, is_sound ? VG_OK : VG_INVALID, "grid");

  lua_createtable(L, count, 0);
  for (int i = 1; i <= count; i++) {
    const vg_vector *point = push_point(L, i, sizes->length);
    lua_Integer cell = 0;
    for (int d = sizes->length - 1; d >= 0; d--) {
      double size = vg_vector_get(sizes, d), low = vg_vector_get(lows, d);
      double at = (vg_vector_get(point, d) - low) / (vg_vector_get(highs, d) - low) * size;
      at = at < size ? at : size - 1;
      cell = cell * (lua_Integer)size + (at > 0 ? (lua_Integer)at : 0);
    }
    note_cell(L, i, cell);
  }
  return 1;
}

VG_MODULE(cells) {
  static const luaL_Reg functions[] = {
      {"tree", cells_tree}, {"in_tree", cells_in_tree}, {"in_grid", cells_in_grid}, {NULL, NULL}};
  return vg_open(L, functions, NULL);
}
