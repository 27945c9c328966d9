#include "bind/image/image.h"

#include <stdlib.h>
#include <string.h>

enum { FAR = 1 << 28 }; /* how far off an image a position may lie */

static const vg_type image_type;

static const char *push_size_problem(lua_State *L, lua_Integer width, lua_Integer height) {
  return lua_pushfstring(L, "an image has 1 to %d pixels a side and at most %d in all, got %I x %I",
                         VG_IMAGE_MAX_SIDE, VG_IMAGE_MAX_AREA, width, height);
}

vg_image *vg_push_image(lua_State *L, lua_Integer width, lua_Integer height) {
  if (!vg_image_fits(width, height)) vg_fail(L, "%s", push_size_problem(L, width, height));
  vg_image *image = vg_new(L, &image_type, vg_image_size((int)width, (int)height));
  image->width = (int)width;
  image->height = (int)height;
  return image;
}

vg_image *vg_check_image(lua_State *L, int index, const char *name) {
  return vg_check(L, index, name, &image_type);
}

static uint8_t check_channel(lua_State *L, int index, const char *name) {
  return (uint8_t)(vg_check_number(L, index, name, 0, 255) + 0.5);
}

static vg_color color_of_array(lua_State *L, int index, const char *name) {
  uint8_t channels[4] = {0, 0, 0, 255};
  for (int i = 0; i < 4; i++) {
    if (lua_rawgeti(L, index, i + 1) != LUA_TNIL || i < 3) channels[i] = check_channel(L, -1, name);
    lua_pop(L, 1);
  }
  return (vg_color){channels[0], channels[1], channels[2], channels[3]};
}

vg_color vg_check_color(lua_State *L, int index, const char *name) {
  if (lua_istable(L, index)) return color_of_array(L, lua_absindex(L, index), name);
  size_t size = 0;
  const char *text = lua_type(L, index) == LUA_TSTRING ? lua_tolstring(L, index, &size) : "";
  if ((size != 7 && size != 9) || text[0] != '#' ||
      strspn(text + 1, "0123456789abcdefABCDEF") != size - 1)
    vg_expected(L, index, name, "\"#rrggbb\", \"#rrggbbaa\" or { r, g, b[, a] }");
  unsigned long value = strtoul(text + 1, NULL, 16);
  if (size == 7) value = value << 8 | 0xff;
  return (vg_color){value >> 24 & 0xff, value >> 16 & 0xff, value >> 8 & 0xff, value & 0xff};
}

void vg_push_png(lua_State *L, const vg_png_source *source) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  luaL_Buffer buffer;
  size_t size;
  char *room = luaL_buffinitsize(L, &buffer, vg_png_bound(source));
  vg_check_status(L, vg_png_encode(source, (uint8_t *)room, &size, &interrupt), "encoding a PNG");
  vg_check_interrupt(L, &interrupt);
  luaL_pushresultsize(&buffer, size);
}

static vg_image *check_self(lua_State *L) {
  return vg_check_image(L, 1, "self");
}

static int check_side(lua_State *L, int index, const char *name) {
  return (int)vg_check_integer(L, index, name, 1, VG_IMAGE_MAX_SIDE);
}

static int check_offset(lua_State *L, int index, const char *name) {
  return (int)vg_check_integer(L, index, name, -FAR, FAR) - 1;
}

static vg_color *check_pixel(lua_State *L) {
  vg_image *image = check_self(L);
  int x = (int)vg_check_integer(L, 2, "x", 1, image->width);
  return vg_image_at(image, x - 1, (int)vg_check_integer(L, 3, "y", 1, image->height) - 1);
}

static int return_self(lua_State *L) {
  lua_settop(L, 1);
  return 1;
}

static int image_new(lua_State *L) {
  int width = check_side(L, 1, "width"), height = check_side(L, 2, "height");
  vg_color color = lua_isnoneornil(L, 3) ? (vg_color){0} : vg_check_color(L, 3, "color");
  vg_image_fill(vg_push_image(L, width, height), 0, 0, width, height, color);
  return 1;
}

static int refuse(lua_State *L, const char *reason) {
  lua_pushnil(L);
  lua_pushstring(L, reason);
  return 2;
}

static int image_decode(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  enum { BEST_RATIO = 1032 * 8 }; /* deflate's limit, at one bit a pixel */
  size_t size;
  const uint8_t *bytes = (const uint8_t *)vg_check_string(L, 1, "bytes", &size);
  int64_t width, height;
  vg_png_problem problem = {"not enough memory"};
  if (!vg_png_size(bytes, size, &width, &height)) return refuse(L, "not a PNG file");
  if (!vg_image_fits(width, height)) return refuse(L, push_size_problem(L, width, height));
  if ((size_t)(width * height / BEST_RATIO) > size) return refuse(L, "the file is cut off");
  vg_image *image = vg_push_image(L, width, height);
  vg_status status = vg_png_decode(bytes, size, image, &problem, &interrupt);
  vg_check_interrupt(L, &interrupt);
  return status == VG_OK ? 1 : refuse(L, problem.text);
}

static int image_png(lua_State *L) {
  const vg_image *image = check_self(L);
  vg_push_png(L, &(vg_png_source){VG_PNG_RGBA8, image->width, image->height, image->pixels});
  return 1;
}

static int image_get(lua_State *L) {
  vg_color color = *check_pixel(L);
  lua_pushinteger(L, color.r);
  lua_pushinteger(L, color.g);
  lua_pushinteger(L, color.b);
  lua_pushinteger(L, color.a);
  return 4;
}

static int image_set(lua_State *L) {
  vg_color *pixel = check_pixel(L);
  if (lua_type(L, 4) != LUA_TNUMBER)
    *pixel = vg_check_color(L, 4, "color");
  else
    *pixel =
        (vg_color){check_channel(L, 4, "r"), check_channel(L, 5, "g"), check_channel(L, 6, "b"),
                   lua_isnoneornil(L, 7) ? 255 : check_channel(L, 7, "a")};
  return return_self(L);
}

static int image_fill(lua_State *L) {
  vg_image *image = check_self(L);
  int x = check_offset(L, 2, "x"), y = check_offset(L, 3, "y");
  int width = (int)vg_check_integer(L, 4, "width", 0, FAR);
  int height = (int)vg_check_integer(L, 5, "height", 0, FAR);
  vg_image_fill(image, x, y, width, height, vg_check_color(L, 6, "color"));
  return return_self(L);
}

static vg_image *push_copy(lua_State *L, const vg_image *image) {
  vg_image *copy = vg_push_image(L, image->width, image->height);
  vg_image_crop(copy, image, 0, 0);
  return copy;
}

static int image_paste(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  vg_image *image = check_self(L);
  const vg_image *top = vg_check_image(L, 2, "top");
  int x = check_offset(L, 3, "x"), y = check_offset(L, 4, "y");
  vg_image_paste(image, top == image ? push_copy(L, top) : top, x, y, &interrupt);
  vg_check_interrupt(L, &interrupt);
  return return_self(L);
}

static int image_copy(lua_State *L) {
  push_copy(L, check_self(L));
  return 1;
}

static int image_crop(lua_State *L) {
  const vg_image *image = check_self(L);
  int x = (int)vg_check_integer(L, 2, "x", 1, image->width) - 1;
  int y = (int)vg_check_integer(L, 3, "y", 1, image->height) - 1;
  lua_Integer width = vg_check_integer(L, 4, "width", 1, image->width - x);
  lua_Integer height = vg_check_integer(L, 5, "height", 1, image->height - y);
  vg_image_crop(vg_push_image(L, width, height), image, x, y);
  return 1;
}

static int image_resize(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  const vg_image *image = check_self(L);
  int width = check_side(L, 2, "width"), height = check_side(L, 3, "height");
  vg_image_resize(vg_push_image(L, width, height), image, &interrupt);
  vg_check_interrupt(L, &interrupt);
  return 1;
}

static int image_scale(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  const vg_image *image = check_self(L);
  lua_Integer factor = check_side(L, 2, "factor");
  vg_image_resize(vg_push_image(L, image->width * factor, image->height * factor), image,
                  &interrupt);
  vg_check_interrupt(L, &interrupt);
  return 1;
}

static int image_mirror(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  const vg_image *image = check_self(L);
  vg_image_mirror(vg_push_image(L, image->width, image->height), image, &interrupt);
  vg_check_interrupt(L, &interrupt);
  return 1;
}

static int image_field(lua_State *L) {
  const vg_image *image = check_self(L);
  if (!vg_is_key(L, 2, "width") && !vg_is_key(L, 2, "height")) return 0;
  lua_pushinteger(L, vg_is_key(L, 2, "width") ? image->width : image->height);
  return 1;
}

static int image_equal(lua_State *L) {
  const vg_image *a = vg_test(L, 1, &image_type), *b = vg_test(L, 2, &image_type);
  lua_pushboolean(L, a && b && lua_rawlen(L, 1) == lua_rawlen(L, 2) &&
                         memcmp(a, b, lua_rawlen(L, 1)) == 0);
  return 1;
}

static int image_tostring(lua_State *L) {
  const vg_image *image = check_self(L);
  lua_pushfstring(L, "image %d x %d", image->width, image->height);
  return 1;
}

static int image_unpack(lua_State *L) {
  if (image_decode(L) != 1) vg_fail(L, "stored image: %s", lua_tostring(L, -1));
  return 1;
}

static const luaL_Reg methods[] = {
    {"get", image_get},       {"set", image_set},     {"fill", image_fill},
    {"paste", image_paste},   {"copy", image_copy},   {"crop", image_crop},
    {"resize", image_resize}, {"scale", image_scale}, {"mirror", image_mirror},
    {"png", image_png},       {NULL, NULL},
};

static const luaL_Reg metamethods[] = {
    {"__eq", image_equal}, {"__tostring", image_tostring},
    {"__pack", image_png}, {"__unpack", image_unpack},
    {NULL, NULL},
};

static const char *const fields[] = {"width", "height", NULL};

static const vg_type image_type = {.name = "vagary.image",
                                   .methods = methods,
                                   .metamethods = metamethods,
                                   .field = image_field,
                                   .fields = fields,
                                   .editable = true};

VG_MODULE(image) {
  static const luaL_Reg functions[] = {{"new", image_new}, {"decode", image_decode}, {NULL, NULL}};
  return vg_open(L, functions, &image_type);
}
