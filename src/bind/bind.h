/* What the bindings share. Each file here is the module vagary.core.NAME, which Lua finds inside
 * vagary.so by the name of its entry point.
 *
 * An object is one userdata that holds its header and payload and no pointer, so it needs no
 * finaliser and an error cannot leak it. Errors name the argument and say expected and got. */
#ifndef VG_BIND_H
#define VG_BIND_H

#include "core/base/interrupt.h"
#include "core/base/status.h"

#include <lauxlib.h>
#include <lua.h>
#include <stdbool.h>

#define VG_MODULE(name)                                                                            \
  __attribute__((visibility("default"))) int luaopen_vagary_core_##name(lua_State *L);             \
  int luaopen_vagary_core_##name(lua_State *L)

typedef struct {
  const char *name; /* "vagary.thing": shown in errors and stored in files */
  const luaL_Reg *methods;
  /* Besides Lua's own: __pack(object) gives its bytes, and __unpack(bytes) checks them as
   * untrusted and gives the object back. Workers and checkpoints need both. */
  const luaL_Reg *metamethods;
  /* Optional: given (object, key) for a key that is no method, pushes the field or returns 0. */
  lua_CFunction field;
  const char *const *fields; /* the names that `field` knows, closed by NULL, for completion */
  bool editable;             /* whether a method changes the object in place */
  const luaL_Reg *more_methods, *more_metamethods; /* optional: those from another file */
} vg_type;

/* Pushes the metatable of `type`, made on first use. */
void vg_push_metatable(lua_State *L, const vg_type *type);

/* Pushes a module table of `functions`, and registers `type` unless it is NULL. Returns 1. */
int vg_open(lua_State *L, const luaL_Reg *functions, const vg_type *type);

/* Zeroes memory that Lua owns, and returns it. Ctrl-C may raise its error here. */
void *vg_clear(lua_State *L, void *memory, size_t size);

/* Pushes a new object of `size` zeroed bytes. */
void *vg_new(lua_State *L, const vg_type *type, size_t size);

/* The same with bytes that the caller must set, before anything else can see the object. */
void *vg_new_unset(lua_State *L, const vg_type *type, size_t size);

/* The object at `index`, or NULL if it is anything else. */
void *vg_test(lua_State *L, int index, const vg_type *type);

/* Raises an error; the format is lua_pushfstring's. */
_Noreturn void vg_fail(lua_State *L, const char *format, ...);

/* Raises "NAME: expected EXPECTED, got" the value at `index`. */
_Noreturn void vg_expected(lua_State *L, int index, const char *name, const char *expected);

/* Each returns the value at `index` or raises an error that calls it `name`. */
void *vg_check(lua_State *L, int index, const char *name, const vg_type *type);
lua_Integer vg_check_integer(lua_State *L, int index, const char *name, lua_Integer low,
                             lua_Integer high);
double vg_check_finite(lua_State *L, int index, const char *name);
double vg_check_number(lua_State *L, int index, const char *name, double low, double high);
const char *vg_check_string(lua_State *L, int index, const char *name, size_t *size);
/* The place of a string in `choices`, which is closed by NULL. */
int vg_check_choice(lua_State *L, int index, const char *name, const char *const *choices);
/* The length of an array of at most `most` items. */
int vg_check_array(lua_State *L, int index, const char *name, int most);

/* Pushes a new array of `count` numbers. */
void vg_push_numbers(lua_State *L, const double *numbers, int count);

/* Pushes a number as a function's one result. Returns 1. */
static inline int vg_return_number(lua_State *L, double number) {
  lua_pushnumber(L, number);
  return 1;
}

/* Pushes a text of numbers with points in place of a locale's decimal commas. */
const char *vg_with_points(lua_State *L, const char *text);

/* Whether the value at `index` is the string `key`. */
bool vg_is_key(lua_State *L, int index, const char *key);

/* Raises an error that starts with `what` unless `status` is VG_OK. */
void vg_check_status(lua_State *L, vg_status status, const char *what);

/* An interrupt that is pending once Ctrl-C is pressed. A long call takes one before all else. */
vg_interrupt vg_watch_interrupt(lua_State *L);

/* Raises Ctrl-C's error if an interrupt is pending. */
void vg_check_interrupt(lua_State *L, const vg_interrupt *interrupt);

/* A __pack that gives the object's own bytes. Only for a type with no padding left unset. */
int vg_pack_bytes(lua_State *L, const vg_type *type);

#endif
