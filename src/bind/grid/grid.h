#ifndef VG_BIND_GRID_H
#define VG_BIND_GRID_H

#include "bind/bind.h"
#include "core/grid/grid.h"

/* Pushes a clear grid, or raises an error if the size is past the limits. */
vg_grid *vg_push_grid(lua_State *L, lua_Integer width, lua_Integer height);

vg_grid *vg_check_grid(lua_State *L, int index, const char *name);

#endif
