#include "core/image/image.h"

#include <string.h>

typedef struct {
  int from, to;
} span;

static span clip(int start, int length, int limit) {
  return (span){start < 0 ? 0 : start, start + length > limit ? limit : start + length};
}

static uint8_t mix(unsigned a, unsigned a_weight, unsigned b, unsigned b_weight) {
  unsigned total = a_weight + b_weight;
  return (uint8_t)((a * a_weight + b * b_weight + total / 2) / total);
}

static vg_color color_over(vg_color top, vg_color under) {
  if (top.a == 255) return top;
  if (top.a == 0) return under;
  unsigned near = top.a * 255U, far = under.a * (255U - top.a);
  return (vg_color){mix(top.r, near, under.r, far), mix(top.g, near, under.g, far),
                    mix(top.b, near, under.b, far), (uint8_t)((near + far + 127) / 255)};
}

void vg_image_fill(vg_image *image, int x, int y, int width, int height, vg_color color) {
  span across = clip(x, width, image->width), down = clip(y, height, image->height);
  for (int j = down.from; j < down.to; j++)
    for (int i = across.from; i < across.to; i++)
      *vg_image_at(image, i, j) = color;
}

void vg_image_paste(vg_image *image, const vg_image *top, int x, int y,
                    const vg_interrupt *interrupt) {
  span across = clip(x, top->width, image->width), down = clip(y, top->height, image->height);
  for (int j = down.from; j < down.to; j++) {
    if (vg_interrupted(interrupt)) return;
    for (int i = across.from; i < across.to; i++) {
      vg_color *pixel = vg_image_at(image, i, j);
      *pixel = color_over(*vg_image_at(top, i - x, j - y), *pixel);
    }
  }
}

void vg_image_crop(vg_image *out, const vg_image *image, int x, int y) {
  for (int j = 0; j < out->height; j++)
    memcpy(vg_image_at(out, 0, j), vg_image_at(image, x, y + j), sizeof(vg_color) * out->width);
}

static int nearest(int64_t i, int64_t from_count, int64_t to_count) {
  return (int)((2 * i + 1) * to_count / (2 * from_count));
}

void vg_image_resize(vg_image *out, const vg_image *image, const vg_interrupt *interrupt) {
  for (int j = 0; j < out->height; j++) {
    if (vg_interrupted(interrupt)) return;
    const vg_color *row = vg_image_at(image, 0, nearest(j, out->height, image->height));
    for (int i = 0; i < out->width; i++)
      *vg_image_at(out, i, j) = row[nearest(i, out->width, image->width)];
  }
}

void vg_image_mirror(vg_image *out, const vg_image *image, const vg_interrupt *interrupt) {
  for (int j = 0; j < out->height; j++) {
    if (vg_interrupted(interrupt)) return;
    for (int i = 0; i < out->width; i++)
      *vg_image_at(out, i, j) = *vg_image_at(image, image->width - 1 - i, j);
  }
}
