/* Pictures of 8-bit RGBA pixels, with straight alpha. Coordinates start at 0, top left. */
#ifndef VG_IMAGE_H
#define VG_IMAGE_H

#include "core/base/interrupt.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { VG_IMAGE_MAX_SIDE = 1 << 20, VG_IMAGE_MAX_AREA = 1 << 27 };

typedef struct {
  uint8_t r, g, b, a;
} vg_color;

typedef struct {
  int32_t width, height;
  vg_color pixels[];
} vg_image;

/* Whether an image of this size is allowed. */
static inline bool vg_image_fits(int64_t width, int64_t height) {
  return width >= 1 && height >= 1 && width <= VG_IMAGE_MAX_SIDE && height <= VG_IMAGE_MAX_SIDE &&
         width * height <= VG_IMAGE_MAX_AREA;
}

static inline size_t vg_image_size(int width, int height) {
  return sizeof(vg_image) + sizeof(vg_color) * width * height;
}

static inline vg_color *vg_image_at(const vg_image *image, int x, int y) {
  return (vg_color *)image->pixels + (size_t)y * image->width + x;
}

/* Sets the pixels of a rectangle, clipped to the image. */
void vg_image_fill(vg_image *image, int x, int y, int width, int height, vg_color color);

/* Lays `top` over `image` with its corner at (x, y), clipped. The two are different images. */
void vg_image_paste(vg_image *image, const vg_image *top, int x, int y,
                    const vg_interrupt *interrupt);

/* Fills `out` with the rectangle of `image` at (x, y), which must lie inside it. */
void vg_image_crop(vg_image *out, const vg_image *image, int x, int y);

/* Fills `out` with `image` stretched to its size, each pixel taken from the nearest. */
void vg_image_resize(vg_image *out, const vg_image *image, const vg_interrupt *interrupt);

/* Fills `out`, of the same size, with `image` reflected left to right. */
void vg_image_mirror(vg_image *out, const vg_image *image, const vg_interrupt *interrupt);

#endif
