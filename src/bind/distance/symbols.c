/* Content as cells, and the distances between cells. They are passed as (string, height). */
#include "bind/distance/symbols.h"

#include "bind/grid/grid.h"
#include "bind/image/image.h"

#include <string.h>

enum { MAX_AREA = 1 << 24, MAX_EDITED = 1 << 14, MAX_PATTERN = 16 };

/* An array of items of `item_size` bytes, which Lua keeps aligned, as a string. */
static const void *check_items(lua_State *L, int index, const char *name, size_t item_size,
                               size_t *count) {
  const char *bytes = vg_check_string(L, index, name, count);
  if (*count % item_size || *count / item_size > MAX_AREA)
    vg_fail(L, "%s: expected at most %d, of %d bytes each", name, MAX_AREA, (int)item_size);
  *count /= item_size;
  return bytes;
}

vg_symbols vg_check_symbols(lua_State *L, int index) {
  size_t area;
  const uint32_t *at = check_items(L, index, "cells", sizeof *at, &area);
  int height = (int)vg_check_integer(L, index + 1, "height", 1, MAX_AREA);
  if (area % height) vg_fail(L, "cells: expected whole columns of %d", height);
  return (vg_symbols){at, (int)area / height, height};
}

static uint32_t *begin_cells(lua_State *L, luaL_Buffer *buffer, size_t area) {
  if (area > MAX_AREA)
    vg_fail(L, "cells: expected at most %d, got %I", MAX_AREA, (lua_Integer)area);
  return (uint32_t *)luaL_buffinitsize(L, buffer, sizeof(uint32_t) * area);
}

static int end_cells(luaL_Buffer *buffer, size_t area) {
  luaL_pushresultsize(buffer, sizeof(uint32_t) * area);
  return 1;
}

/* of_tiles(tiles, area[, values]): a map's codes, of one byte or two; or the values, which are
 * cells, that the codes number from 1. */
static int symbols_of_tiles(lua_State *L) {
  size_t size, count = 0, area = vg_check_integer(L, 2, "area", 1, MAX_AREA);
  const uint8_t *tiles = (const uint8_t *)vg_check_string(L, 1, "tiles", &size);
  if (size != area && size != 2 * area) vg_fail(L, "tiles: expected one or two bytes for each");
  const uint32_t *values = NULL;
  if (!lua_isnoneornil(L, 3)) values = check_items(L, 3, "values", sizeof *values, &count);
  luaL_Buffer buffer;
  uint32_t *cells = begin_cells(L, &buffer, area);
  for (size_t i = 0; i < area; i++) {
    uint32_t code = size == area ? tiles[i] : ((const uint16_t *)tiles)[i];
    if (values && (code < 1 || code > count)) vg_check_status(L, VG_INVALID, "tiles");
    cells[i] = values ? values[code - 1] : code;
  }
  return end_cells(&buffer, area);
}

/* of_grid(grid): 1 where it is clear, and 2 where it is set. */
static int symbols_of_grid(lua_State *L) {
  const vg_grid *grid = vg_check_grid(L, 1, "grid");
  size_t area = (size_t)grid->width * grid->height;
  luaL_Buffer buffer;
  uint32_t *cells = begin_cells(L, &buffer, area);
  for (int x = 0; x < grid->width; x++)
    for (int y = 0; y < grid->height; y++)
      *cells++ = 1 + vg_grid_get(grid, x, y);
  return end_cells(&buffer, area);
}

/* of_image(image): its colours. All that is transparent is one colour. */
static int symbols_of_image(lua_State *L) {
  const vg_image *image = vg_check_image(L, 1, "image");
  size_t area = (size_t)image->width * image->height;
  luaL_Buffer buffer;
  uint32_t *cells = begin_cells(L, &buffer, area);
  for (int x = 0; x < image->width; x++)
    for (int y = 0; y < image->height; y++) {
      vg_color color = vg_image_at(image, x, y)->a ? *vg_image_at(image, x, y) : (vg_color){0};
      memcpy(cells++, &color, sizeof color);
    }
  return end_cells(&buffer, area);
}

/* marked(cells..., marks): a grid of the cells whose byte in `marks`, counted from 0, is not 0. */
static int symbols_marked(lua_State *L) {
  vg_symbols cells = vg_check_symbols(L, 1);
  size_t count;
  const char *marks = vg_check_string(L, 3, "marks", &count);
  vg_grid *grid = vg_push_grid(L, cells.width, cells.height);
  for (int x = 0; x < cells.width; x++)
    for (int y = 0; y < cells.height; y++, cells.at++)
      vg_grid_set(grid, x, y, *cells.at < count && marks[*cells.at]);
  return 1;
}

static int brightness(vg_color color) {
  return 30 * color.r + 59 * color.g + 11 * color.b;
}

/* silhouette(image): a grid of what is opaque or, if all is, of what is brighter than the mean. */
static int symbols_silhouette(lua_State *L) {
  const vg_image *image = vg_check_image(L, 1, "image");
  vg_grid *grid = vg_push_grid(L, image->width, image->height);
  int64_t area = (int64_t)image->width * image->height, opaque = 0, sum = 0;
  for (int i = 0; i < area; i++) {
    opaque += image->pixels[i].a >= 128;
    sum += brightness(image->pixels[i]);
  }
  for (int y = 0; y < image->height; y++)
    for (int x = 0; x < image->width; x++) {
      vg_color color = *vg_image_at(image, x, y);
      vg_grid_set(grid, x, y, opaque < area ? color.a >= 128 : brightness(color) * area > sum);
    }
  return 1;
}

/* A reflection or a turn. Bit 0 of a view mirrors x, bit 1 mirrors y, and bit 2 exchanges them. */
typedef struct {
  int bits, width, height; /* the size of the result */
} view;

static view check_view(lua_State *L, int width, int height) {
  int bits = (int)vg_check_integer(L, 2, "view", 0, 7);
  return bits & 4 ? (view){bits, height, width} : (view){bits, width, height};
}

/* Turns a place in the result into the place that it shows. */
static void trace_back(view v, int *x, int *y) {
  int across = v.bits & 1 ? v.width - 1 - *x : *x, down = v.bits & 2 ? v.height - 1 - *y : *y;
  *x = v.bits & 4 ? down : across;
  *y = v.bits & 4 ? across : down;
}

/* view_of_image(image, view) */
static int symbols_view_of_image(lua_State *L) {
  const vg_image *image = vg_check_image(L, 1, "image");
  view v = check_view(L, image->width, image->height);
  vg_image *out = vg_push_image(L, v.width, v.height);
  for (int i = 0; i < v.width * v.height; i++) {
    int x = i % v.width, y = i / v.width;
    trace_back(v, &x, &y);
    out->pixels[i] = *vg_image_at(image, x, y);
  }
  return 1;
}

/* view_of_grid(grid, view) */
static int symbols_view_of_grid(lua_State *L) {
  const vg_grid *grid = vg_check_grid(L, 1, "grid");
  view v = check_view(L, grid->width, grid->height);
  vg_grid *out = vg_push_grid(L, v.width, v.height);
  for (int i = 0; i < v.width * v.height; i++) {
    int x = i % v.width, y = i / v.width;
    trace_back(v, &x, &y);
    vg_grid_set(out, i % v.width, i / v.width, vg_grid_get(grid, x, y));
  }
  return 1;
}

/* view_of_bytes(bytes, view, height): the same for columns of bytes. */
static int symbols_view_of_bytes(lua_State *L) {
  size_t area;
  const char *bytes = check_items(L, 1, "bytes", 1, &area);
  int height = (int)vg_check_integer(L, 3, "height", 1, MAX_AREA);
  view v = check_view(L, (int)area / height, height);
  luaL_Buffer buffer;
  char *out = luaL_buffinitsize(L, &buffer, area);
  for (int i = 0; i < v.width * v.height; i++) {
    int x = i / v.height, y = i % v.height;
    trace_back(v, &x, &y);
    out[i] = bytes[x * height + y];
  }
  luaL_pushresultsize(&buffer, (size_t)v.width * v.height);
  return 1;
}

/* hamming(a..., b...): the share of cells that differ. */
static int symbols_hamming(lua_State *L) {
  vg_symbols a = vg_check_symbols(L, 1), b = vg_check_symbols(L, 3);
  if (a.width != b.width || a.height != b.height)
    vg_fail(L, "hamming: expected one size, got %d x %d and %d x %d", a.width, a.height, b.width,
            b.height);
  double area = (double)vg_symbols_area(&a);
  return vg_return_number(L, area > 0 ? (double)vg_symbols_mismatch(&a, &b) / area : 0);
}

/* edits(a..., b...) */
static int symbols_edits(lua_State *L) {
  vg_symbols a = vg_check_symbols(L, 1), b = vg_check_symbols(L, 3);
  int longer = a.width > b.width ? a.width : b.width;
  if (longer > MAX_EDITED)
    vg_fail(L, "distances.edit: expected a length of at most %d, got %d", MAX_EDITED, longer);
  uint64_t room[1024];
  size_t size = sizeof *room * (3 * longer + 1);
  uint64_t *scratch = size <= sizeof room ? room : lua_newuserdatauv(L, size, 0);
  lua_pushinteger(L, vg_symbols_edits(&a, &b, scratch));
  return 1;
}

/* patterns(cells..., size): their shares, as a string. */
static int symbols_patterns(lua_State *L) {
  vg_symbols cells = vg_check_symbols(L, 1);
  int size = (int)vg_check_integer(L, 3, "size", 1, MAX_PATTERN);
  luaL_Buffer buffer;
  void *out = luaL_buffinitsize(L, &buffer, sizeof(vg_block_share) * vg_symbols_area(&cells));
  luaL_pushresultsize(&buffer, sizeof(vg_block_share) * vg_symbols_patterns(out, &cells, size));
  return 1;
}

/* pattern_distance(a, b), for two such strings. */
static int symbols_pattern_distance(lua_State *L) {
  size_t a_count, b_count;
  const vg_block_share *a = check_items(L, 1, "patterns", sizeof *a, &a_count);
  const vg_block_share *b = check_items(L, 2, "patterns", sizeof *b, &b_count);
  return vg_return_number(L, vg_pattern_distance(a, a_count, b, b_count));
}

/* compression(a..., b...) */
static int symbols_compression(lua_State *L) {
  vg_symbols a = vg_check_symbols(L, 1), b = vg_check_symbols(L, 3);
  double distance = 0;
  vg_status status = vg_compression_distance(&a, &b, &distance);
  if (status == VG_TOO_LARGE)
    vg_fail(L, "distances.compression: expected at most %d tiles or letters, or %d pixels",
            VG_COMPRESSION_MAX_BYTES, VG_COMPRESSION_MAX_BYTES / 4);
  vg_check_status(L, status, "distances.compression");
  return vg_return_number(L, distance);
}

VG_MODULE(symbols) {
  static const luaL_Reg functions[] = {
      {"of_tiles", symbols_of_tiles},         {"of_grid", symbols_of_grid},
      {"of_image", symbols_of_image},         {"marked", symbols_marked},
      {"silhouette", symbols_silhouette},     {"view_of_image", symbols_view_of_image},
      {"view_of_grid", symbols_view_of_grid}, {"view_of_bytes", symbols_view_of_bytes},
      {"hamming", symbols_hamming},           {"edits", symbols_edits},
      {"patterns", symbols_patterns},         {"pattern_distance", symbols_pattern_distance},
      {"compression", symbols_compression},   {NULL, NULL},
  };
  return vg_open(L, functions, NULL);
}
