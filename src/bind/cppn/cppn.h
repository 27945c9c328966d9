#ifndef VG_BIND_CPPN_H
#define VG_BIND_CPPN_H

#include "bind/bind.h"
#include "core/cppn/cppn.h"

/* The genome at `index`, which must have so many inputs and outputs. */
const vg_cppn *vg_check_cppn_shape(lua_State *L, int index, const char *name, int inputs,
                                   int outputs);

/* Pushes a genome with this header, for the caller to fill in before Lua sees it. */
vg_cppn *vg_push_cppn(lua_State *L, vg_cppn_header header);

/* Pushes a copy, whose weights the caller may set to finite numbers before Lua sees it. */
vg_cppn *vg_push_cppn_copy(lua_State *L, const vg_cppn *cppn);

/* Rows enough for most networks, to be kept on the C stack. */
typedef struct {
  _Alignas(64) vg_cppn_row rows[128];
} vg_cppn_room;

/* A row for each node: `room` if that is enough, or else a block that this pushes. */
vg_cppn_row *vg_cppn_values(lua_State *L, const vg_cppn *cppn, vg_cppn_room *room);

#endif
