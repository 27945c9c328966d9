/* Snapshots of Lua values, by which a search finds and undoes the edits that a user's function
 * makes to its arguments.
 *
 * A snapshot's user value is one flat array. For each table that the values reach it holds the
 * table, the number of its fields, and their keys and values in turn. For each editable object of
 * the core it holds the object, 0, and a copy of its bytes. The library's own
 * classes do not edit what their fields lead to, so a snapshot does not follow those.
 *
 * A short list of numbers, the commonest genome, is quicker kept in C. It is the second user value,
 * and is written into the array only once it has changed. */
#include "bind/base/vector.h"
#include "bind/bind.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { SHORT = 64 };

typedef struct {
  lua_Integer size;  /* the items in use */
  bool is_clean;     /* whether `edited` has found nothing, so that closing need not look again */
  int length;        /* of the short list, or 0 */
  uint64_t integers; /* a bit for each of its numbers that is one */
  double numbers[SHORT];
} vg_snapshot;

/* Where each function keeps things on the stack. */
enum { SELF = 1, ITEMS, OBJECT };
enum { FIRST = 1, SECOND, TAKEN, FILLED, SEEN, QUEUE };

static const vg_type snapshot_type;

static bool is_editable_object(lua_State *L, int index) {
  if (luaL_getmetafield(L, index, "__editable") == LUA_TNIL) return false;
  bool is_editable = lua_toboolean(L, -1);
  lua_pop(L, 1);
  return is_editable;
}

static bool can_change(lua_State *L, int index) {
  int type = lua_type(L, index);
  return type == LUA_TTABLE || (type == LUA_TUSERDATA && is_editable_object(L, index));
}

static bool is_of_library(lua_State *L, int index) {
  int type = luaL_getmetafield(L, index, "__name");
  if (type == LUA_TNIL) return false;
  bool is_ours = type == LUA_TSTRING && strncmp(lua_tostring(L, -1), "vagary.", 7) == 0;
  lua_pop(L, 1);
  return is_ours;
}

/* Adds the value on top of the stack to the queue, unless it has been met. Most genomes are one
 * flat table, so the queue and the set of those met are made only when a second is found. */
static void meet(lua_State *L, lua_Integer *queued) {
  if (lua_rawequal(L, -1, FIRST)) return;
  if (lua_isnil(L, SEEN)) {
    lua_newtable(L);
    lua_replace(L, SEEN);
    lua_newtable(L);
    lua_replace(L, QUEUE);
  }
  lua_pushvalue(L, -1);
  bool is_new = lua_rawget(L, SEEN) == LUA_TNIL;
  lua_pop(L, 1);
  if (!is_new) return;
  lua_pushvalue(L, -1);
  lua_pushboolean(L, true);
  lua_rawset(L, SEEN);
  lua_pushvalue(L, -1);
  lua_rawseti(L, QUEUE, ++*queued);
}

/* Adds the items for the object on top of the stack, and pops it. */
static void add_object(lua_State *L, vg_snapshot *snapshot, lua_Integer *queued) {
  int object = lua_gettop(L);
  lua_Integer start = snapshot->size, size = start + 2;
  if (lua_istable(L, object)) {
    bool follows = !is_of_library(L, object);
    for (lua_pushnil(L); lua_next(L, object);) {
      if (follows && can_change(L, -1)) meet(L, queued);
      lua_pushvalue(L, -2);
      lua_rawseti(L, FILLED, ++size);
      lua_rawseti(L, FILLED, ++size);
    }
  } else {
    lua_pushlstring(L, lua_touserdata(L, object), lua_rawlen(L, object));
    lua_rawseti(L, FILLED, ++size);
  }
  lua_pushinteger(L, (size - start - 2) / 2);
  lua_rawseti(L, FILLED, start + 2);
  snapshot->size = size;
  lua_rawseti(L, FILLED, start + 1);
}

/* Copies the table FIRST into the snapshot if it is a short list of numbers that doubles hold. */
static bool take_list(lua_State *L, vg_snapshot *snapshot) {
  enum { KEY = TAKEN + 1, VALUE };
  int length = 0;
  snapshot->integers = 0;
  for (lua_pushnil(L); lua_next(L, FIRST); lua_settop(L, KEY)) {
    double number = lua_type(L, VALUE) == LUA_TNUMBER ? lua_tonumber(L, VALUE) : NAN;
    bool fits = length < SHORT && fabs(number) < 0x1p53;
    if (!fits || !lua_isinteger(L, KEY) || lua_tointeger(L, KEY) != length + 1) return false;
    snapshot->integers |= (uint64_t)lua_isinteger(L, VALUE) << length;
    snapshot->numbers[length++] = number;
  }
  snapshot->length = length;
  return length > 0;
}

/* (value[, other[, spent]]) gives a snapshot of them, or nil if nothing in them can change. It is
 * taken into `spent`, an earlier one, if that is given. Closing a snapshot puts everything back. */
static int snapshot_take(lua_State *L) {
  lua_settop(L, TAKEN);
  bool is_table = lua_istable(L, FIRST);
  bool has_first = is_table || can_change(L, FIRST), has_second = can_change(L, SECOND);
  if (!has_first && !has_second) return 0;
  vg_snapshot *snapshot = vg_test(L, TAKEN, &snapshot_type);
  if (!snapshot) {
    snapshot = lua_newuserdatauv(L, sizeof *snapshot, 2);
    lua_newtable(L);
    lua_setiuservalue(L, -2, 1);
    vg_push_metatable(L, &snapshot_type);
    lua_setmetatable(L, -2);
    lua_replace(L, TAKEN);
  }
  snapshot->size = snapshot->length = 0;
  snapshot->is_clean = false;
  if (is_table && !has_second && take_list(L, snapshot)) {
    lua_pushvalue(L, FIRST);
    lua_setiuservalue(L, TAKEN, 2);
    return 1;
  }
  lua_settop(L, TAKEN);
  lua_getiuservalue(L, TAKEN, 1);
  lua_settop(L, QUEUE);

  lua_Integer queued = 0;
  if (has_second) {
    lua_pushvalue(L, SECOND);
    meet(L, &queued);
    lua_pop(L, 1);
  }
  if (has_first) {
    lua_pushvalue(L, FIRST);
    add_object(L, snapshot, &queued);
  }
  for (lua_Integer next = 1; next <= queued; next++) {
    lua_rawgeti(L, QUEUE, next);
    add_object(L, snapshot, &queued);
  }
  lua_settop(L, TAKEN);
  return 1;
}

static bool is_nan(lua_State *L, int index) {
  return lua_type(L, index) == LUA_TNUMBER && !lua_rawequal(L, index, index);
}

/* Whether the value on top of the stack is item `at`. It pops the value. */
static bool is_item(lua_State *L, lua_Integer at) {
  lua_rawgeti(L, ITEMS, at);
  bool is_same = lua_rawequal(L, -1, -2) || (is_nan(L, -1) && is_nan(L, -2));
  lua_pop(L, 2);
  return is_same;
}

/* Whether the table OBJECT still has just the `count` fields that start at item `first`. A table
 * keeps the order of its fields until it gains one, so few need to be looked up. */
static bool has_fields(lua_State *L, lua_Integer first, lua_Integer count) {
  enum { KEY = OBJECT + 1, VALUE, OLD_KEY, OLD_VALUE };
  lua_Integer found = 0;
  bool is_in_order = true;
  for (lua_pushnil(L); lua_next(L, OBJECT); found++) {
    lua_rawgeti(L, ITEMS, first + 2 * found);
    lua_rawgeti(L, ITEMS, first + 2 * found + 1);
    is_in_order &= lua_rawequal(L, KEY, OLD_KEY) && lua_rawequal(L, VALUE, OLD_VALUE);
    lua_settop(L, KEY);
  }
  if (found != count || is_in_order) return found == count;
  for (lua_Integer at = first; at < first + 2 * count; at += 2) {
    lua_rawgeti(L, ITEMS, at);
    lua_rawget(L, OBJECT);
    if (!is_item(L, at + 1)) return false;
  }
  return true;
}

/* Gives the table OBJECT those fields again, and takes away the others. */
static void put_fields(lua_State *L, lua_Integer first, lua_Integer count, bool keeps_names) {
  for (lua_pushnil(L); lua_next(L, OBJECT);) {
    lua_pop(L, 1);
    if (keeps_names && lua_type(L, -1) == LUA_TSTRING) continue;
    lua_pushvalue(L, -1);
    lua_pushnil(L);
    lua_rawset(L, OBJECT);
  }
  for (lua_Integer at = first; at < first + 2 * count; at += 2) {
    lua_rawgeti(L, ITEMS, at);
    lua_rawgeti(L, ITEMS, at + 1);
    lua_rawset(L, OBJECT);
  }
}

typedef enum { LIST, UNDO, UNDO_BUT_NEW_NAMES } vg_action;

/* Adds OBJECT to the set that is item 0, which is made if need be. */
static void list_object(lua_State *L) {
  if (lua_rawgeti(L, ITEMS, 0) == LUA_TNIL) {
    lua_newtable(L);
    lua_pushvalue(L, -1);
    lua_rawseti(L, ITEMS, 0);
  }
  lua_pushvalue(L, OBJECT);
  lua_pushboolean(L, true);
  lua_rawset(L, -3);
}

/* Whether the short list is as it was. */
static bool has_list(lua_State *L, const vg_snapshot *snapshot) {
  int found = 0;
  lua_getiuservalue(L, SELF, 2);
  for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1), found++) {
    bool is_same = found < snapshot->length && lua_isinteger(L, -2) &&
                   lua_tointeger(L, -2) == found + 1 && lua_type(L, -1) == LUA_TNUMBER &&
                   lua_tonumber(L, -1) == snapshot->numbers[found];
    if (!is_same) return false;
  }
  return found == snapshot->length;
}

/* Writes the short list into ITEMS, as any other table would be. */
static void spell_out_list(lua_State *L, vg_snapshot *snapshot) {
  lua_getiuservalue(L, SELF, 2);
  lua_rawseti(L, ITEMS, 1);
  lua_pushinteger(L, snapshot->length);
  lua_rawseti(L, ITEMS, 2);
  for (lua_Integer i = 0; i < snapshot->length; i++) {
    lua_pushinteger(L, i + 1);
    lua_rawseti(L, ITEMS, 3 + 2 * i);
    if (snapshot->integers >> i & 1)
      lua_pushinteger(L, (lua_Integer)snapshot->numbers[i]);
    else
      lua_pushnumber(L, snapshot->numbers[i]);
    lua_rawseti(L, ITEMS, 4 + 2 * i);
  }
  snapshot->size = 2 + 2 * snapshot->length;
  snapshot->length = 0;
}

/* Acts on each object that differs from the snapshot, and says whether any does. LIST leaves the
 * set of them as item 0. */
static bool compare(lua_State *L, vg_snapshot *snapshot, vg_action action) {
  if (snapshot->length && has_list(L, snapshot)) return false;
  bool any_differs = false;
  lua_settop(L, SELF);
  lua_getiuservalue(L, SELF, 1);
  if (snapshot->length) spell_out_list(L, snapshot);
  for (lua_Integer at = 1; at < snapshot->size;) {
    bool is_table = lua_rawgeti(L, ITEMS, at) == LUA_TTABLE, is_same;
    lua_rawgeti(L, ITEMS, at + 1);
    lua_Integer count = lua_tointeger(L, -1);
    lua_pop(L, 1);
    if (is_table) {
      is_same = has_fields(L, at + 2, count);
      if (!is_same && action != LIST) put_fields(L, at + 2, count, action == UNDO_BUT_NEW_NAMES);
    } else {
      size_t size;
      lua_rawgeti(L, ITEMS, at + 2);
      const char *bytes = lua_tolstring(L, -1, &size);
      is_same = memcmp(lua_touserdata(L, OBJECT), bytes, size) == 0;
      if (!is_same && action != LIST) memcpy(lua_touserdata(L, OBJECT), bytes, size);
    }
    if (!is_same && action == LIST) list_object(L);
    any_differs |= !is_same;
    at += is_table ? 2 + 2 * count : 3;
    lua_settop(L, ITEMS);
  }
  return any_differs;
}

/* Gives the set of the objects that have been edited. If there are none it gives nil, and the
 * snapshot is spent. */
static int snapshot_edited(lua_State *L) {
  vg_snapshot *snapshot = vg_check(L, SELF, "self", &snapshot_type);
  snapshot->is_clean = !compare(L, snapshot, LIST);
  if (snapshot->is_clean) return 0;
  lua_rawgeti(L, ITEMS, 0);
  lua_pushnil(L);
  lua_rawseti(L, ITEMS, 0);
  return 1;
}

/* ([keeps_new_names]) puts everything back, but if asked to, leaves the new fields that have names.
 */
static int snapshot_undo(lua_State *L) {
  vg_snapshot *snapshot = vg_check(L, SELF, "self", &snapshot_type);
  compare(L, snapshot, lua_toboolean(L, 2) ? UNDO_BUT_NEW_NAMES : UNDO);
  return 0;
}

static int snapshot_close(lua_State *L) {
  vg_snapshot *snapshot = vg_check(L, SELF, "self", &snapshot_type);
  if (!snapshot->is_clean) compare(L, snapshot, UNDO);
  return 0;
}

/* (values, count) says whether any of the first `count` values could be edited. */
static int snapshot_is_needed(lua_State *L) {
  vg_check_array(L, 1, "values", INT_MAX);
  lua_Integer count = vg_check_integer(L, 2, "count", 0, VG_MAX_ROWS);
  const void *fixed = NULL; /* the last metatable whose objects cannot change */
  bool is_needed = false;
  for (lua_Integer i = 1; i <= count && !is_needed; i++) {
    lua_settop(L, 2);
    int type = lua_rawgeti(L, 1, i);
    is_needed = type == LUA_TTABLE;
    if (type == LUA_TUSERDATA && lua_getmetatable(L, 3) && lua_topointer(L, 4) != fixed) {
      fixed = lua_topointer(L, 4);
      is_needed = is_editable_object(L, 3);
    }
  }
  lua_pushboolean(L, is_needed);
  return 1;
}

static const luaL_Reg methods[] = {
    {"edited", snapshot_edited}, {"undo", snapshot_undo}, {NULL, NULL}};
static const luaL_Reg metamethods[] = {{"__close", snapshot_close}, {NULL, NULL}};
static const vg_type snapshot_type = {
    .name = "vagary.snapshot", .methods = methods, .metamethods = metamethods};

VG_MODULE(snapshot) {
  static const luaL_Reg functions[] = {
      {"take", snapshot_take}, {"is_needed", snapshot_is_needed}, {NULL, NULL}};
  return vg_open(L, functions, &snapshot_type);
}
