#include "core/distance/looks.h"

#include "bind/base/vector.h"
#include "bind/distance/symbols.h"
#include "bind/image/image.h"

/* of_map(cells..., kinds) */
static int looks_of_map(lua_State *L) {
  vg_symbols map = vg_check_symbols(L, 1);
  int kinds = (int)vg_check_integer(L, 3, "kinds", 1, VG_LOOKS_MAX_KINDS);
  bool is_sound = map.width > 0;
  for (size_t i = 0; i < vg_symbols_area(&map); i++)
    is_sound &= map.at[i] - 1 < (uint32_t)kinds;
  if (!is_sound) vg_fail(L, "cells: expected at least one, each from 1 to %d", kinds);
  double room[1024];
  size_t size = sizeof *room * vg_map_looks_scratch(map.height, kinds);
  double *scratch = size <= sizeof room ? room : lua_newuserdatauv(L, size, 0);
  double *out = vg_vector_reals(vg_push_vector(L, vg_map_looks_length(kinds), 0));
  VG_PICK(vg_map_looks)(out, &map, kinds, scratch);
  return 1;
}

/* of_picture(image) */
static int looks_of_picture(lua_State *L) {
  const vg_image *image = vg_check_image(L, 1, "image");
  VG_PICK(vg_picture_looks)(vg_push_reals(L, VG_PICTURE_LOOKS_LENGTH), image);
  return 1;
}

VG_MODULE(looks) {
  static const luaL_Reg functions[] = {
      {"of_map", looks_of_map}, {"of_picture", looks_of_picture}, {NULL, NULL}};
  return vg_open(L, functions, NULL);
}
