/* A step of making a map is called as (rules, tiles, rng, ...), and returns the new tiles. */
#ifndef VG_BIND_CANVAS_H
#define VG_BIND_CANVAS_H

#include "bind/bind.h"
#include "core/domains/tiles/canvas.h"

const vg_rules *vg_check_rules(lua_State *L, int index);

/* A string of the size of the rules' maps, whose bytes are their codes. */
const uint8_t *vg_check_tiles(lua_State *L, int index, const char *name, const vg_rules *rules);

/* The canvas of the first three arguments. With nil for the tiles, it is all ground. Its tiles are
 * in `buffer`, so nothing may be pushed until vg_return_canvas. */
vg_canvas vg_open_canvas(lua_State *L, luaL_Buffer *buffer);

/* Raises an error unless `status` is VG_OK, and otherwise pushes the tiles. Returns 1. */
int vg_return_canvas(luaL_Buffer *buffer, const vg_canvas *canvas, vg_status status);

/* Whether every byte is a code from `least` to `most`. */
bool vg_are_codes(const uint8_t *bytes, size_t size, int least, int most);

#endif
