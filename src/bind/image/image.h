#ifndef VG_BIND_IMAGE_H
#define VG_BIND_IMAGE_H

#include "bind/bind.h"
#include "core/image/image.h"
#include "core/image/png_codec.h"

/* Pushes a transparent image, or raises an error if the size is past the limits. */
vg_image *vg_push_image(lua_State *L, lua_Integer width, lua_Integer height);

vg_image *vg_check_image(lua_State *L, int index, const char *name);

/* The colour at `index`: "#rrggbb", "#rrggbbaa" or { r, g, b[, a] }. */
vg_color vg_check_color(lua_State *L, int index, const char *name);

/* Pushes the bytes of a PNG file. */
void vg_push_png(lua_State *L, const vg_png_source *source);

#endif
