#ifndef VG_BIND_HEIGHTMAP_H
#define VG_BIND_HEIGHTMAP_H

#include "bind/bind.h"
#include "core/domains/terrain/heightmap.h"

vg_heightmap *vg_check_heightmap(lua_State *L, int index, const char *name);

#endif
