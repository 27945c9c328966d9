#include "bind/base/vector.h"
#include "bind/base/vector_arithmetic.h"

#include <math.h>
#include <string.h>

static const vg_type vector_type, not_finite_type;

vg_vector *vg_push_vector(lua_State *L, int length, int planes) {
  if (length < 0 || length > VG_VECTOR_MAX_LENGTH)
    vg_fail(L, "a vector holds at most %d numbers, got %d", VG_VECTOR_MAX_LENGTH, length);
  vg_vector *vector = vg_new(L, &vector_type, vg_vector_size(length, planes));
  *vector = (vg_vector){length, planes};
  return vector;
}

double *vg_push_reals(lua_State *L, int length) {
  vg_vector *vector = vg_new_unset(L, &vector_type, vg_vector_size(length, 0));
  *vector = (vg_vector){length, 0};
  return vg_vector_reals(vector);
}

void vg_push_sparse(lua_State *L, int length, const vg_entry *entries, int64_t count) {
  size_t bytes = sizeof(vg_entry) * count;
  vg_sparse_vector *vector = vg_new_unset(L, &vector_type, sizeof *vector + bytes);
  *vector = (vg_sparse_vector){{length, VG_SPARSE}, count};
  memcpy(vector->entries, entries, bytes);
}

void vg_mark_not_finite(lua_State *L) {
  vg_push_metatable(L, &not_finite_type);
  lua_setmetatable(L, -2);
}

/* The name of row `row` of `name` in an error; `name` itself for row 0. */
static const char *row_name(lua_State *L, const char *name, int row) {
  return row ? lua_pushfstring(L, "%s[%d]", name, row) : name;
}

/* Copies the numbers of the array at `index`, an absolute one, into `vector`. */
static void fill(lua_State *L, int index, vg_vector *vector, const char *name, int row) {
  if (!vector->length) {
    lua_pushnil(L);
    if (lua_next(L, index))
      vg_fail(L, "%s: expected an array of numbers, such as { x, y }, got a table with other keys",
              row_name(L, name, row));
  }
  for (int i = 0; i < vector->length; i++) {
    double value = lua_rawgeti(L, index, i + 1) == LUA_TNUMBER ? lua_tonumber(L, -1) : NAN;
    if (!isfinite(value)) {
      int top = lua_gettop(L);
      vg_expected(L, top, row_name(L, row_name(L, name, row), i + 1), "a finite number");
    }
    vg_vector_reals(vector)[i] = value;
    lua_pop(L, 1);
  }
}

/* Raises the error for a value that is neither a vector nor an array. */
static _Noreturn void refuse(lua_State *L, int index, const char *name) {
  const vg_vector *marked = vg_test(L, index, &not_finite_type);
  for (int i = 0; marked && i < marked->length; i++) {
    if (isfinite(vg_vector_reals(marked)[i])) continue;
    name = row_name(L, name, i + 1);
    lua_pushnumber(L, vg_vector_reals(marked)[i]);
    vg_expected(L, -1, name, "a finite number");
  }
  vg_expected(L, index, name, "an array of numbers");
}

const vg_vector *vg_check_point(lua_State *L, int index, const char *name) {
  vg_vector *vector = vg_test(L, index, &vector_type);
  if (vector) return vector;
  if (!lua_istable(L, index)) refuse(L, index, name);
  index = lua_absindex(L, index);
  vector = vg_push_vector(L, vg_check_array(L, index, name, VG_VECTOR_MAX_LENGTH), 0);
  fill(L, index, vector, name, 0);
  lua_replace(L, index);
  return vector;
}

/* Replaces the vector at `index` by a real one. */
static const vg_vector *make_real(lua_State *L, int index, const vg_vector *given) {
  index = lua_absindex(L, index);
  vg_vector *real = vg_push_vector(L, given->length, 0);
  vg_vector_unpack(given, vg_vector_reals(real));
  lua_replace(L, index);
  return real;
}

const vg_vector *vg_check_vector(lua_State *L, int index, const char *name) {
  const vg_vector *given = vg_check_point(L, index, name);
  return given->planes == VG_SPARSE ? make_real(L, index, given) : given;
}

const vg_vector *vg_check_reals(lua_State *L, int index, const char *name) {
  const vg_vector *given = vg_check_point(L, index, name);
  return given->planes ? make_real(L, index, given) : given;
}

/* A vector of either type, or NULL. */
static const vg_vector *test_any(lua_State *L, int index) {
  const vg_vector *vector = vg_test(L, index, &vector_type);
  return vector ? vector : vg_test(L, index, &not_finite_type);
}

const vg_vector *vg_check_any_reals(lua_State *L, int index, const char *name) {
  const vg_vector *vector = test_any(L, index);
  return vector && !vector->planes ? vector : vg_check_reals(L, index, name);
}

/* Checks the row on top of the stack against the others. Returns it if it is a vector. */
static const vg_vector *measure_row(lua_State *L, vg_rows *rows, const char *name, int row) {
  const vg_vector *vector = vg_test(L, -1, &vector_type);
  int top = lua_gettop(L);
  if (!vector && !lua_istable(L, top)) refuse(L, top, row_name(L, name, row));
  int length = vector ? vector->length : vg_check_array(L, top, name, VG_VECTOR_MAX_LENGTH);
  if (rows->length < 0) rows->length = length;
  if (length != rows->length)
    vg_fail(L, "%s[%d]: expected %d numbers, got %d", name, row, rows->length, length);
  rows->any_packed |= vector && vector->planes != 0;
  return vector;
}

/* The quick way through the rows, for as long as they are vectors of the right length. They are
 * fetched in groups, so that the processor can wait for several at once. Returns how many it took.
 */
static int take_vectors(lua_State *L, int index, vg_rows *rows) {
  enum { GROUP = 32 };
  luaL_checkstack(L, 2 * GROUP + 1, NULL);
  vg_push_metatable(L, &vector_type);
  int base = lua_gettop(L), taken = 0;
  const void *metatable = lua_topointer(L, base);
  for (bool whole = true; whole && taken < rows->count; lua_settop(L, base)) {
    int group = rows->count - taken < GROUP ? rows->count - taken : GROUP;
    for (int i = 1; i <= group; i++)
      lua_rawgeti(L, index, taken + i);
    for (int i = 1; i <= group; i++) {
      rows->rows[taken + i - 1] = lua_touserdata(L, base + i);
      __builtin_prefetch(rows->rows[taken + i - 1]);
    }
    for (int i = 1; i <= group; i++) {
      const vg_vector *row = rows->rows[taken];
      whole = row && lua_getmetatable(L, base + i) && lua_topointer(L, -1) == metatable &&
              row->planes != VG_SPARSE && (rows->length < 0 || row->length == rows->length);
      if (!whole) break;
      rows->length = row->length;
      rows->any_packed |= row->planes > 0;
      taken++;
    }
  }
  lua_pop(L, 1);
  return taken;
}

/* Rows given as arrays, and sparse ones that may not stay so, are copied into one block, made when
 * the first of them is met. Finalisers can run at an allocation and edit the array, so the pass
 * starts again after that one. */
static vg_rows check_rows(lua_State *L, int index, const char *name, int length,
                          bool keeps_sparse) {
  index = lua_absindex(L, index);
  vg_rows rows = {NULL, vg_check_array(L, index, name, VG_MAX_ROWS), length, false};
  rows.rows = lua_newuserdatauv(L, sizeof(const vg_vector *) * rows.count, 1);
  char *block = NULL;
  for (int i = take_vectors(L, index, &rows); i < rows.count; i++) {
    lua_rawgeti(L, index, i + 1);
    const vg_vector *row = rows.rows[i] = measure_row(L, &rows, name, i + 1);
    bool needs_copy = !row || (row->planes == VG_SPARSE && !keeps_sparse);
    size_t size = vg_vector_size(rows.length, 0);
    if (needs_copy && !block) {
      block = lua_newuserdatauv(L, size * rows.count, 0);
      lua_setiuservalue(L, -3, 1);
      i = -1;
    } else if (needs_copy) {
      vg_vector *copy = (vg_vector *)(block + size * i);
      *copy = (vg_vector){rows.length, 0};
      if (row)
        vg_vector_unpack(row, vg_vector_reals(copy));
      else
        fill(L, lua_gettop(L), copy, name, i + 1);
      rows.rows[i] = copy;
    }
    lua_pop(L, 1);
  }
  return rows;
}

vg_rows vg_check_rows(lua_State *L, int index, const char *name, int length) {
  return check_rows(L, index, name, length, false);
}

vg_rows vg_check_points(lua_State *L, int index, const char *name, int length) {
  return check_rows(L, index, name, length, true);
}

static const vg_vector *check_self(lua_State *L) {
  const vg_vector *vector = test_any(L, 1);
  return vector ? vector : vg_check(L, 1, "self", &vector_type);
}

static int vector_new(lua_State *L) {
  vg_check_point(L, 1, lua_type(L, 2) == LUA_TSTRING ? lua_tostring(L, 2) : "numbers");
  lua_settop(L, 1);
  return 1;
}

/* (values, count) gives the length of the first `count` values, if all but the gaps are vectors of
 * one length, and otherwise nil. */
static int vector_common_length(lua_State *L) {
  vg_check_array(L, 1, "values", INT_MAX);
  int count = (int)vg_check_integer(L, 2, "count", 0, VG_MAX_ROWS), length = -1;
  lua_settop(L, 2);
  vg_push_metatable(L, &vector_type);
  const void *metatable = lua_topointer(L, 3);
  for (int i = 0; i < count; i++) {
    if (lua_rawgeti(L, 1, i + 1) != LUA_TNIL) {
      const vg_vector *vector = lua_touserdata(L, 4);
      bool is_vector = vector && lua_getmetatable(L, 4) && lua_topointer(L, 5) == metatable;
      if (!is_vector || (length >= 0 && vector->length != length)) return 0;
      length = vector->length;
    }
    lua_settop(L, 3);
  }
  lua_pushinteger(L, length);
  return length >= 0;
}

/* (vector) gives the memory that it takes. */
static int vector_bytes(lua_State *L) {
  check_self(L);
  lua_pushinteger(L, (lua_Integer)lua_rawlen(L, 1));
  return 1;
}

static void push_element(lua_State *L, const vg_vector *vector, int i) {
  if (vector->planes > 0)
    lua_pushinteger(L, (lua_Integer)vg_vector_get(vector, i));
  else
    lua_pushnumber(L, vg_vector_get(vector, i));
}

static int vector_field(lua_State *L) {
  const vg_vector *vector = check_self(L);
  lua_Integer i = lua_type(L, 2) == LUA_TNUMBER ? lua_tointeger(L, 2) : 0;
  if (i < 1 || i > vector->length) return 0;
  push_element(L, vector, (int)i - 1);
  return 1;
}

static int vector_length(lua_State *L) {
  lua_pushinteger(L, check_self(L)->length);
  return 1;
}

static int vector_array(lua_State *L) {
  const vg_vector *vector = check_self(L);
  lua_createtable(L, vector->length, 0);
  for (int i = 0; i < vector->length; i++) {
    push_element(L, vector, i);
    lua_rawseti(L, -2, i + 1);
  }
  return 1;
}

static int vector_equal(lua_State *L) {
  const vg_vector *a = test_any(L, 1), *b = test_any(L, 2);
  bool same = a && b && a->length == b->length;
  for (int i = 0; same && i < a->length; i++)
    same = vg_vector_get(a, i) == vg_vector_get(b, i);
  lua_pushboolean(L, same);
  return 1;
}

static int vector_tostring(lua_State *L) {
  enum { SHOWN = 8 };
  const vg_vector *vector = check_self(L);
  lua_pushfstring(L, "vector of %d {", vector->length);
  for (int i = 0; i < vector->length && i < SHOWN; i++) {
    char number[32];
    snprintf(number, sizeof number, "%.4g", vg_vector_get(vector, i));
    lua_pushstring(L, i ? ", " : " ");
    vg_with_points(L, number);
    lua_concat(L, 3);
  }
  lua_pushstring(L, vector->length > SHOWN ? ", ... }" : " }");
  lua_concat(L, 2);
  return 1;
}

static int vector_pack(lua_State *L) {
  return vg_pack_bytes(L, &vector_type);
}

static bool is_sound(const vg_vector *vector) {
  int tail = vector->length % 64;
  for (int p = 0; tail && p < vector->planes; p++)
    if (vg_vector_plane(vector, p)[vector->length / 64] >> tail) return false;
  for (int i = 0; !vector->planes && i < vector->length; i++)
    if (!isfinite(vg_vector_reals(vector)[i])) return false;
  return true;
}

/* Pushes the sparse vector that some bytes hold, and says whether it is sound. */
static bool unpack_sparse(lua_State *L, const char *bytes, size_t size) {
  if (size < sizeof(vg_sparse_vector) || size % sizeof(vg_entry)) return false;
  const vg_sparse_vector *vector = memcpy(vg_new_unset(L, &vector_type, size), bytes, size);
  bool sound = (size_t)vector->count == (size - sizeof *vector) / sizeof(vg_entry);
  for (int64_t k = 0, next = 0; sound && k < vector->count; k++) {
    vg_entry entry = vector->entries[k];
    sound = entry.place >= next && entry.place < vector->header.length && isfinite(entry.value);
    if (sound) next = entry.place + 1;
  }
  return sound;
}

static int vector_unpack(lua_State *L) {
  size_t size;
  const char *bytes = vg_check_string(L, 1, "bytes", &size);
  vg_vector head = {-1, 0};
  if (size >= sizeof head) memcpy(&head, bytes, sizeof head);
  bool sound = head.length >= 0 && head.length <= VG_VECTOR_MAX_LENGTH;
  if (head.planes == VG_SPARSE)
    sound = sound && unpack_sparse(L, bytes, size);
  else
    sound = sound && head.planes >= 0 && head.planes <= VG_VECTOR_MAX_PLANES &&
            size == vg_vector_size(head.length, head.planes) &&
            is_sound(memcpy(vg_push_vector(L, head.length, head.planes), bytes, size));
  if (!sound) vg_check_status(L, VG_INVALID, "stored vector");
  return 1;
}

static const luaL_Reg methods[] = {{"array", vector_array}, {NULL, NULL}};

static const luaL_Reg metamethods[] = {
    {"__len", vector_length}, {"__eq", vector_equal},      {"__tostring", vector_tostring},
    {"__pack", vector_pack},  {"__unpack", vector_unpack}, {NULL, NULL},
};

static const vg_type vector_type = {
    .name = "vagary.vector",
    .methods = methods,
    .metamethods = metamethods,
    .field = vector_field,
    .more_methods = vg_vector_functions,
    .more_metamethods = vg_vector_operators,
};

static const luaL_Reg not_finite_metamethods[] = {{"__len", vector_length},
                                                  {"__eq", vector_equal},
                                                  {"__tostring", vector_tostring},
                                                  {NULL, NULL}};

static const vg_type not_finite_type = {
    .name = "vagary.vector_not_finite",
    .methods = methods,
    .metamethods = not_finite_metamethods,
    .field = vector_field,
    .more_methods = vg_vector_functions,
    .more_metamethods = vg_vector_operators,
};

VG_MODULE(vector) {
  static const luaL_Reg functions[] = {{"new", vector_new},
                                       {"bytes", vector_bytes},
                                       {"common_length", vector_common_length},
                                       {NULL, NULL}};
  return vg_open(L, functions, &vector_type);
}
