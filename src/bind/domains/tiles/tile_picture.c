/* The ways in which Tiled changes the picture of a tile as it draws it. */
#include "bind/image/image.h"

enum { DIAGONAL = 1, VERTICAL = 2, HORIZONTAL = 4 };

static uint8_t times(uint8_t a, uint8_t b) {
  return (uint8_t)((a * b + 127) / 255);
}

/* styled(image, flips, tint, key): a copy in which x and y are exchanged, and then y and x are
 * mirrored, by the bits of `flips`. Each channel is multiplied by the tint's, and the colour `key`,
 * if there is one, is transparent. */
static int picture_styled(lua_State *L) {
  const vg_image *image = vg_check_image(L, 1, "image");
  int flips = (int)vg_check_integer(L, 2, "flips", 0, 7);
  vg_color tint = vg_check_color(L, 3, "tint");
  bool has_key = !lua_isnoneornil(L, 4);
  vg_color key = has_key ? vg_check_color(L, 4, "key") : tint;
  int width = flips & DIAGONAL ? image->height : image->width;
  int height = flips & DIAGONAL ? image->width : image->height;
  vg_image *out = vg_push_image(L, width, height);
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++) {
      int i = flips & HORIZONTAL ? width - 1 - x : x, j = flips & VERTICAL ? height - 1 - y : y;
      vg_color color = *(flips & DIAGONAL ? vg_image_at(image, j, i) : vg_image_at(image, i, j));
      if (has_key && color.r == key.r && color.g == key.g && color.b == key.b) continue;
      *vg_image_at(out, x, y) = (vg_color){times(color.r, tint.r), times(color.g, tint.g),
                                           times(color.b, tint.b), times(color.a, tint.a)};
    }
  return 1;
}

VG_MODULE(tile_picture) {
  static const luaL_Reg functions[] = {{"styled", picture_styled}, {NULL, NULL}};
  return vg_open(L, functions, NULL);
}
