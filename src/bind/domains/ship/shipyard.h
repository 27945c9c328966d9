#ifndef VG_BIND_SHIPYARD_H
#define VG_BIND_SHIPYARD_H

#include "bind/bind.h"
#include "core/domains/ship/shipyard.h"

/* A yard's user value is the Lua table that it was made from. */
const vg_shipyard *vg_check_shipyard(lua_State *L, int index);

/* The room for one survey at the end of the yard at `index`. Any Lua call or allocation may run a
 * finaliser that surveys another ship there, so make none while a survey is in use. */
void *vg_shipyard_scratch(lua_State *L, int index);

/* The schema at `index`, or an error if the yard lacks one of its parts. */
const vg_schema *vg_check_buildable(lua_State *L, int index, const vg_shipyard *yard);

#endif
