#include "bind/domains/ship/schema.h"

#include <string.h>

static const vg_type schema_type;

void vg_push_schema(lua_State *L, const vg_schema *schema) {
  memcpy(vg_new(L, &schema_type, vg_schema_size(schema)), schema, vg_schema_size(schema));
}

static const char *describe_at(lua_State *L, const char *text, size_t size, size_t at) {
  if (at == size) return "the end";
  if (text[at] > ' ' && text[at] <= '~') return lua_pushfstring(L, "\"%c\"", text[at]);
  return lua_pushfstring(L, "byte %d", (unsigned char)text[at]);
}

static int schema_parse(lua_State *L) {
  size_t size, at;
  const char *text = vg_check_string(L, 1, "schema", &size);
  vg_schema schema;
  const char *expected = vg_schema_parse(&schema, text, size, &at);
  if (expected)
    vg_fail(L, "schema: position %I: expected %s, got %s", (lua_Integer)at + 1, expected,
            describe_at(L, text, size, at));
  vg_push_schema(L, &schema);
  return 1;
}

const vg_schema *vg_check_schema(lua_State *L, int index) {
  if (lua_type(L, index) == LUA_TSTRING) {
    index = lua_absindex(L, index);
    lua_pushcfunction(L, schema_parse);
    lua_pushvalue(L, index);
    lua_call(L, 1, 1);
    lua_replace(L, index);
  }
  return vg_check(L, index, "schema", &schema_type);
}

static int schema_tostring(lua_State *L) {
  char text[VG_COMMAND_MAX_TEXT * VG_SCHEMA_MAX_COMMANDS];
  lua_pushlstring(L, text, vg_schema_print(vg_check_schema(L, 1), text));
  return 1;
}

static int schema_length(lua_State *L) {
  lua_pushinteger(L, vg_check_schema(L, 1)->count);
  return 1;
}

static int schema_equal(lua_State *L) {
  const vg_schema *a = vg_test(L, 1, &schema_type), *b = vg_test(L, 2, &schema_type);
  lua_pushboolean(L, a && b && a->count == b->count && memcmp(a, b, vg_schema_size(a)) == 0);
  return 1;
}

static const luaL_Reg metamethods[] = {
    {"__eq", schema_equal},      {"__len", schema_length},   {"__tostring", schema_tostring},
    {"__pack", schema_tostring}, {"__unpack", schema_parse}, {NULL, NULL},
};

static const vg_type schema_type = {.name = "vagary.schema", .metamethods = metamethods};

VG_MODULE(schema) {
  static const luaL_Reg functions[] = {{"parse", schema_parse}, {NULL, NULL}};
  return vg_open(L, functions, &schema_type);
}
