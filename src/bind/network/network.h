#ifndef VG_BIND_NETWORK_H
#define VG_BIND_NETWORK_H

#include "bind/bind.h"
#include "core/network/network.h"

/* The network at `index`, or an error. */
vg_network *vg_check_network(lua_State *L, int index);

/* Pushes a copy of the array at `index` that no script can reach, which keeps its items alive
 * while they are in use. Returns where it is. */
int vg_push_private_array(lua_State *L, int index, const char *name);

#endif
