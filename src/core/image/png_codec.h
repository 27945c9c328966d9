/* PNG files in memory, through libpng's low-level interface: no gamma is applied. */
#ifndef VG_PNG_CODEC_H
#define VG_PNG_CODEC_H

#include "core/base/status.h"
#include "core/image/image.h"

typedef struct {
  char text[128];
} vg_png_problem;

/* Rows of pixels: RGBA bytes, or 16-bit grey samples in this machine's byte order. */
typedef struct {
  enum { VG_PNG_RGBA8, VG_PNG_GREY16 } format;
  int width, height;
  const void *pixels;
} vg_png_source;

/* The size that a file's header states. False if the bytes do not start like a PNG. */
bool vg_png_size(const uint8_t *bytes, size_t size, int64_t *width, int64_t *height);

/* Decodes any colour type and depth into `out`, which has the size given by vg_png_size. */
vg_status vg_png_decode(const uint8_t *bytes, size_t size, vg_image *out, vg_png_problem *problem,
                        const vg_interrupt *interrupt);

/* Room enough for the encoding of `source`. */
size_t vg_png_bound(const vg_png_source *source);

/* Encodes into `out`, which has vg_png_bound bytes, and sets `size` to the bytes used. */
vg_status vg_png_encode(const vg_png_source *source, uint8_t *out, size_t *size,
                        const vg_interrupt *interrupt);

#endif
