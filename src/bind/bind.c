#include "bind/bind.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* __index for a type with fields. Upvalues: the methods, and the type. */
static int index_object(lua_State *L) {
  lua_settop(L, 2);
  lua_pushvalue(L, 2);
  if (lua_rawget(L, lua_upvalueindex(1)) != LUA_TNIL) return 1;
  lua_pop(L, 1);
  const vg_type *type = lua_touserdata(L, lua_upvalueindex(2));
  return type->field(L);
}

static void set_index(lua_State *L, const vg_type *type) {
  lua_newtable(L);
  if (type->methods) luaL_setfuncs(L, type->methods, 0);
  if (type->more_methods) luaL_setfuncs(L, type->more_methods, 0);
  lua_pushvalue(L, -1);
  lua_setfield(L, -3, "__methods");
  if (type->field) {
    lua_pushlightuserdata(L, (void *)type);
    lua_pushcclosure(L, index_object, 2);
  }
  lua_setfield(L, -2, "__index");
}

static void set_field_names(lua_State *L, const vg_type *type) {
  lua_newtable(L);
  for (int i = 0; type->fields && type->fields[i]; i++) {
    lua_pushstring(L, type->fields[i]);
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, "__fields");
}

/* The registry holds the metatable under the type's address, for checks, and under its name, for
 * reading files. Both are set last, so that running out of memory leaves no half-made type. */
void vg_push_metatable(lua_State *L, const vg_type *type) {
  if (lua_rawgetp(L, LUA_REGISTRYINDEX, type) == LUA_TTABLE) return;
  lua_pop(L, 1);
  luaL_checkstack(L, 8, NULL);
  lua_newtable(L);
  lua_pushstring(L, type->name);
  lua_setfield(L, -2, "__name");
  lua_pushboolean(L, type->editable);
  lua_setfield(L, -2, "__editable");
  if (type->metamethods) luaL_setfuncs(L, type->metamethods, 0);
  if (type->more_metamethods) luaL_setfuncs(L, type->more_metamethods, 0);
  set_index(L, type);
  set_field_names(L, type);
  lua_pushvalue(L, -1);
  lua_setfield(L, LUA_REGISTRYINDEX, type->name);
  lua_pushvalue(L, -1);
  lua_rawsetp(L, LUA_REGISTRYINDEX, type);
}

int vg_open(lua_State *L, const luaL_Reg *functions, const vg_type *type) {
  lua_newtable(L);
  luaL_setfuncs(L, functions, 0);
  if (type) {
    vg_push_metatable(L, type);
    lua_getfield(L, -1, "__methods");
    lua_setfield(L, -3, "methods"); /* the library may add methods written in Lua */
    lua_pop(L, 1);
  }
  return 1;
}

void *vg_new_unset(lua_State *L, const vg_type *type, size_t size) {
  void *object = lua_newuserdatauv(L, size, 0);
  vg_push_metatable(L, type);
  lua_setmetatable(L, -2);
  return object;
}

/* Touching a gigabyte for the first time can take seconds. */
void *vg_clear(lua_State *L, void *memory, size_t size) {
  enum { PIECE = 1 << 24 };
  if (size <= PIECE) return memset(memory, 0, size);
  vg_interrupt interrupt = vg_watch_interrupt(L);
  for (size_t done = 0; done < size; done += PIECE) {
    memset((char *)memory + done, 0, size - done < PIECE ? size - done : PIECE);
    vg_check_interrupt(L, &interrupt);
  }
  return memory;
}

void *vg_new(lua_State *L, const vg_type *type, size_t size) {
  return vg_clear(L, vg_new_unset(L, type, size), size);
}

void *vg_test(lua_State *L, int index, const vg_type *type) {
  void *object = lua_touserdata(L, index);
  if (!object || !lua_getmetatable(L, index)) return NULL;
  lua_rawgetp(L, LUA_REGISTRYINDEX, type);
  bool same = lua_rawequal(L, -1, -2);
  lua_pop(L, 2);
  return same ? object : NULL;
}

/* Pushes "file:line: " of the user's own code, which the library's errors module finds. */
static void push_position(lua_State *L) {
  luaL_checkstack(L, 8, NULL);
  if (lua_getfield(L, LUA_REGISTRYINDEX, "vagary:position") == LUA_TFUNCTION) {
    lua_call(L, 0, 1);
  } else {
    lua_pop(L, 1);
    luaL_where(L, 1);
  }
}

void vg_fail(lua_State *L, const char *format, ...) {
  push_position(L);
  va_list arguments;
  va_start(arguments, format);
  lua_pushvfstring(L, format, arguments);
  va_end(arguments);
  lua_concat(L, 2);
  lua_error(L);
  abort(); /* lua_error does not return, but is not declared so */
}

const char *vg_with_points(lua_State *L, const char *text) {
  return luaL_gsub(L, text, ",", ".");
}

static const char *describe(lua_State *L, int index) {
  switch (lua_type(L, index)) {
  case LUA_TNONE:
  case LUA_TNIL:
    return "nil";
  case LUA_TNUMBER:
    return isnan(lua_tonumber(L, index)) ? "NaN"
                                         : vg_with_points(L, luaL_tolstring(L, index, NULL));
  case LUA_TBOOLEAN:
    return lua_toboolean(L, index) ? "true" : "false";
  case LUA_TSTRING:
    if (lua_rawlen(L, index) > 40) return "a long string";
    return lua_pushfstring(L, "\"%s\"", lua_tostring(L, index));
  default:
    if (luaL_getmetafield(L, index, "__name") == LUA_TSTRING)
      return lua_pushfstring(L, "a %s", lua_tostring(L, -1));
    return lua_pushfstring(L, "a %s", luaL_typename(L, index));
  }
}

void vg_expected(lua_State *L, int index, const char *name, const char *expected) {
  vg_fail(L, "%s: expected %s, got %s", name, expected, describe(L, lua_absindex(L, index)));
}

/* Pins `index` to the same value whatever is pushed next, even if no argument was given. */
static int pin(lua_State *L, int index) {
  luaL_checkstack(L, 8, NULL);
  if (!lua_isnone(L, index)) return lua_absindex(L, index);
  lua_pushnil(L);
  return lua_gettop(L);
}

void *vg_check(lua_State *L, int index, const char *name, const vg_type *type) {
  void *object = vg_test(L, index, type);
  if (object) return object;
  index = pin(L, index);
  vg_expected(L, index, name, lua_pushfstring(L, "a %s", type->name));
}

lua_Integer vg_check_integer(lua_State *L, int index, const char *name, lua_Integer low,
                             lua_Integer high) {
  int whole = 0;
  lua_Integer value = lua_type(L, index) == LUA_TNUMBER ? lua_tointegerx(L, index, &whole) : 0;
  if (whole && value >= low && value <= high) return value;
  index = pin(L, index);
  if (low == LUA_MININTEGER) vg_expected(L, index, name, "an integer");
  if (high == LUA_MAXINTEGER)
    vg_expected(L, index, name, lua_pushfstring(L, "an integer of at least %I", low));
  vg_expected(L, index, name, lua_pushfstring(L, "an integer from %I to %I", low, high));
}

double vg_check_finite(lua_State *L, int index, const char *name) {
  double value = lua_type(L, index) == LUA_TNUMBER ? lua_tonumber(L, index) : NAN;
  if (!isfinite(value)) vg_expected(L, index, name, "a finite number");
  return value;
}

double vg_check_number(lua_State *L, int index, const char *name, double low, double high) {
  double value = vg_check_finite(L, index, name);
  if (value >= low && value <= high) return value;
  index = pin(L, index);
  const char *range = isinf(high) ? lua_pushfstring(L, "a number of at least %f", low)
                                  : lua_pushfstring(L, "a number from %f to %f", low, high);
  vg_expected(L, index, name, vg_with_points(L, range));
}

const char *vg_check_string(lua_State *L, int index, const char *name, size_t *size) {
  if (lua_type(L, index) != LUA_TSTRING) vg_expected(L, index, name, "a string");
  return lua_tolstring(L, index, size);
}

int vg_check_choice(lua_State *L, int index, const char *name, const char *const *choices) {
  for (int i = 0; choices[i]; i++)
    if (vg_is_key(L, index, choices[i])) return i;
  index = pin(L, index);
  lua_pushstring(L, "one of ");
  for (int i = 0; choices[i]; i++) {
    lua_pushfstring(L, i ? ", %s" : "%s", choices[i]);
    lua_concat(L, 2);
  }
  vg_expected(L, index, name, lua_tostring(L, -1));
}

int vg_check_array(lua_State *L, int index, const char *name, int most) {
  if (!lua_istable(L, index)) vg_expected(L, index, name, "an array");
  lua_Unsigned length = lua_rawlen(L, index);
  if (length > (lua_Unsigned)most)
    vg_fail(L, "%s: expected at most %d items, got %I", name, most, (lua_Integer)length);
  return (int)length;
}

bool vg_is_key(lua_State *L, int index, const char *key) {
  return lua_type(L, index) == LUA_TSTRING && strcmp(lua_tostring(L, index), key) == 0;
}

void vg_check_status(lua_State *L, vg_status status, const char *what) {
  static const char *const reasons[] = {
      [VG_NO_MEMORY] = "not enough memory",
      [VG_TOO_LARGE] = "too large",
      [VG_INVALID] = "not valid",
  };
  if (status != VG_OK) vg_fail(L, "%s: %s", what, reasons[status]);
}

/* On Ctrl-C, Lua's interpreter and our REPL give the main coroutine a hook for calls, which raises
 * the error. So a new hook of that sort is a Ctrl-C, and no signal handler of ours is needed. */
static bool has_new_hook(const vg_interrupt *interrupt) {
  return lua_gethook(interrupt->state) != (lua_Hook)interrupt->hook &&
         lua_gethookmask(interrupt->state) & LUA_MASKCALL;
}

vg_interrupt vg_watch_interrupt(lua_State *L) {
  lua_rawgeti(L, LUA_REGISTRYINDEX, LUA_RIDX_MAINTHREAD);
  lua_State *first = lua_tothread(L, -1);
  lua_pop(L, 1);
  return (vg_interrupt){has_new_hook, first, (void (*)(void))lua_gethook(first)};
}

/* In the main coroutine, vg_fail's own call sets off the hook, whose error comes in place of this.
 */
void vg_check_interrupt(lua_State *L, const vg_interrupt *interrupt) {
  if (vg_interrupted(interrupt)) vg_fail(L, "interrupted!");
}

int vg_pack_bytes(lua_State *L, const vg_type *type) {
  const char *bytes = vg_check(L, 1, "self", type);
  lua_pushlstring(L, bytes, lua_rawlen(L, 1));
  return 1;
}

void vg_push_numbers(lua_State *L, const double *numbers, int count) {
  lua_createtable(L, count, 0);
  for (int i = 0; i < count; i++) {
    lua_pushnumber(L, numbers[i]);
    lua_rawseti(L, -2, i + 1);
  }
}
