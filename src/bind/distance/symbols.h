#ifndef VG_BIND_SYMBOLS_H
#define VG_BIND_SYMBOLS_H

#include "bind/bind.h"
#include "core/distance/symbols.h"

/* The cells that two arguments give, from `index` on: a string of 32-bit numbers, and a height. */
vg_symbols vg_check_symbols(lua_State *L, int index);

#endif
