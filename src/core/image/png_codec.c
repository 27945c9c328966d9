#include "core/image/png_codec.h"

#include <png.h>
#include <stdio.h>
#include <string.h>

typedef struct {
  uint8_t *bytes;
  size_t at, size;
  const vg_interrupt *interrupt;
} cursor;

static void on_error(png_structp png, png_const_charp message) {
  vg_png_problem *problem = png_get_error_ptr(png);
  if (problem) snprintf(problem->text, sizeof problem->text, "%s", message);
  png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message) {
  (void)png;
  (void)message;
}

/* Moves the cursor on by `count` bytes and returns where it stood. */
static uint8_t *advance(png_structp png, size_t count) {
  cursor *file = png_get_io_ptr(png);
  if (count > file->size - file->at) png_error(png, "the file is cut off");
  file->at += count;
  return file->bytes + file->at - count;
}

static void on_read(png_structp png, png_bytep to, size_t count) {
  memcpy(to, advance(png, count), count);
}

static void on_write(png_structp png, png_bytep from, size_t count) {
  memcpy(advance(png, count), from, count);
}

static void on_flush(png_structp png) {
  (void)png;
}

bool vg_png_size(const uint8_t *bytes, size_t size, int64_t *width, int64_t *height) {
  if (size < 24 || png_sig_cmp(bytes, 0, 8) || memcmp(bytes + 12, "IHDR", 4) != 0) return false;
  *width = png_get_uint_32(bytes + 16);
  *height = png_get_uint_32(bytes + 20);
  return true;
}

static bool is_interrupted(png_structp png) {
  return vg_interrupted(((const cursor *)png_get_io_ptr(png))->interrupt);
}

static void read_rows(png_structp png, png_infop info, vg_image *out) {
  png_set_user_limits(png, VG_IMAGE_MAX_SIDE, VG_IMAGE_MAX_SIDE);
  png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1); /* skip text and profiles */
  png_read_info(png, info);
  png_set_expand(png);
  png_set_scale_16(png);
  png_set_gray_to_rgb(png);
  png_set_add_alpha(png, 0xff, PNG_FILLER_AFTER);
  int passes = png_set_interlace_handling(png);
  png_read_update_info(png, info);
  if (png_get_rowbytes(png, info) != sizeof(vg_color) * out->width ||
      png_get_image_height(png, info) != (png_uint_32)out->height)
    png_error(png, "the header contradicts itself");
  for (int pass = 0; pass < passes; pass++)
    for (int y = 0; y < out->height; y++) {
      if (is_interrupted(png)) return;
      png_read_row(png, (png_bytep)vg_image_at(out, 0, y), NULL);
    }
  png_read_end(png, NULL);
}

static vg_status try_reading(png_structp png, png_infop info, vg_image *out) {
  if (setjmp(png_jmpbuf(png))) return VG_INVALID;
  read_rows(png, info, out);
  return VG_OK;
}

vg_status vg_png_decode(const uint8_t *bytes, size_t size, vg_image *out, vg_png_problem *problem,
                        const vg_interrupt *interrupt) {
  cursor file = {(uint8_t *)bytes, 0, size, interrupt};
  png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, problem, on_error, on_warning);
  png_infop info = png_create_info_struct(png);
  png_set_read_fn(png, &file, on_read);
  vg_status status = info ? try_reading(png, info, out) : VG_NO_MEMORY;
  png_destroy_read_struct(&png, &info, NULL);
  return status;
}

static size_t row_bytes(const vg_png_source *source) {
  return (size_t)source->width * (source->format == VG_PNG_GREY16 ? 2 : 4);
}

size_t vg_png_bound(const vg_png_source *source) {
  size_t filtered = (row_bytes(source) + 1) * source->height;
  return filtered + filtered / 64 + 1024;
}

static void write_rows(png_structp png, png_infop info, const vg_png_source *source) {
  bool grey = source->format == VG_PNG_GREY16;
  png_set_user_limits(png, VG_IMAGE_MAX_SIDE, VG_IMAGE_MAX_SIDE);
  png_set_IHDR(png, info, source->width, source->height, grey ? 16 : 8,
               grey ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGBA, PNG_INTERLACE_NONE,
               PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  /* Trying every filter on every row triples the time, and gains little on sprites. */
  png_set_filter(png, 0, PNG_FILTER_UP);
  /* Level 3 is the last of zlib's quick ones. On tile maps, 4 takes twice as long. */
  png_set_compression_level(png, 3);
  png_write_info(png, info);
  if (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) png_set_swap(png);
  for (int y = 0; y < source->height; y++) {
    if (is_interrupted(png)) return;
    png_write_row(png, (png_const_bytep)source->pixels + y * row_bytes(source));
  }
  png_write_end(png, NULL);
}

static vg_status try_writing(png_structp png, png_infop info, const vg_png_source *source) {
  if (setjmp(png_jmpbuf(png))) return VG_NO_MEMORY;
  write_rows(png, info, source);
  return VG_OK;
}

vg_status vg_png_encode(const vg_png_source *source, uint8_t *out, size_t *size,
                        const vg_interrupt *interrupt) {
  cursor file = {out, 0, vg_png_bound(source), interrupt};
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, on_error, on_warning);
  png_infop info = png_create_info_struct(png);
  png_set_write_fn(png, &file, on_write, on_flush);
  vg_status status = info ? try_writing(png, info, source) : VG_NO_MEMORY;
  png_destroy_write_struct(&png, &info);
  *size = file.at;
  return status;
}
