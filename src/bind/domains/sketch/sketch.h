#ifndef VG_BIND_SKETCH_H
#define VG_BIND_SKETCH_H

#include "bind/bind.h"
#include "core/domains/sketch/sketch.h"

/* Pushes a map of open tiles, with sides from 1 to VG_SKETCH_MAX_SIDE. */
vg_sketch *vg_push_sketch(lua_State *L, int width, int height);

/* Pushes a copy, for the caller to change before Lua sees it. */
vg_sketch *vg_push_sketch_copy(lua_State *L, const vg_sketch *map);

/* The map at `index`, which must be of this size. */
const vg_sketch *vg_check_sized_sketch(lua_State *L, int index, const char *name, int width,
                                       int height);

#endif
