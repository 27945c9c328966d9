#ifndef VG_BIND_MAP_H
#define VG_BIND_MAP_H

#include "bind/bind.h"
#include "core/domains/tiles/map.h"

/* The map that the first two arguments give: its tiles, as a string, and its height. */
vg_map vg_check_map(lua_State *L);

/* A string that gives each code a byte below `limit`. */
const uint8_t *vg_check_code_table(lua_State *L, int index, const char *name, int limit);

#endif
