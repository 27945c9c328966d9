#ifndef VG_BIND_RNG_H
#define VG_BIND_RNG_H

#include "bind/bind.h"
#include "core/base/rng.h"

/* The random stream at `index`, or an error. */
vg_rng *vg_check_rng(lua_State *L, int index);

#endif
