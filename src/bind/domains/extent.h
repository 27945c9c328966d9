/* What hulls and sprites share: each object starts with a vg_extent and has no padding. */
#ifndef VG_BIND_EXTENT_H
#define VG_BIND_EXTENT_H

#include "bind/bind.h"
#include "core/domains/extent.h"

/* Adds to the module on top of the stack the constraints too_narrow, too_short and disconnected,
 * and the metrics area, width, height and solidity, for objects of `type`. */
void vg_set_extent_functions(lua_State *L, const vg_type *type);

/* The bodies of a type's `field`, __tostring and __eq. */
int vg_extent_field(lua_State *L, const vg_type *type);
int vg_extent_tostring(lua_State *L, const vg_type *type);
int vg_extent_equal(lua_State *L, const vg_type *type);

#endif
