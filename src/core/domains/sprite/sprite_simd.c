#include "core/base/simd.h"
#include "core/domains/sprite/sprite.h"

typedef uint8_t lane_bytes __attribute__((vector_size(VG_LANES)));

/* The inputs for a block of the half's pixels. Floats hold every pixel's number exactly. */
static void place_pixels(vg_cppn_row *values, int first, vg_extent extent) {
  float width = extent.width, height = extent.height;
  vg_floats lanes;
  for (int i = 0; i < VG_LANES; i++)
    lanes[i] = (float)i + 0.5f;
  for (int at = 0; at < VG_CPPN_BLOCK; at += VG_LANES) {
    vg_floats middle = lanes + (float)(first + at);
    vg_floats column =
        __builtin_convertvector(__builtin_convertvector(middle / height, vg_ints), vg_floats);
    vg_floats x = (width - 1 - 2 * column) * (1 / width);
    vg_floats y = (2 * (middle - column * height) - height) * (1 / height);
    vg_store(values[1] + at, x);
    vg_store(values[2] + at, y);
    vg_store(values[3] + at, vg_sqrt(x * x + y * y));
  }
}

VG_INLINE vg_ints is_solid(vg_cppn_row *values, vg_floats strength, int at) {
  vg_floats x = vg_load(values[1] + at), y = vg_load(values[2] + at);
  return strength > 0.4f + 0.6f * (x * x * x * x + y * y * y * y);
}

VG_INLINE lane_bytes choose_colors(vg_cppn_row *values, vg_cppn_row *outputs, int color_count,
                                   int at) {
  vg_floats best = vg_load(outputs[1] + at);
  vg_ints color = (vg_ints){0} + 1;
  for (int i = 2; i <= color_count; i++) {
    vg_floats strength = vg_load(outputs[i] + at);
    vg_ints better = strength > best;
    color = (color & ~better) | (better & i);
    best = vg_max(strength, best);
  }
  return __builtin_convertvector(color & is_solid(values, vg_load(outputs[0] + at), at),
                                 lane_bytes);
}

void VG_KERNEL(vg_sprite_trace)(vg_sprite *sprite, const vg_cppn *cppn, vg_cppn_row *values,
                                const vg_interrupt *interrupt) {
  int count = vg_sprite_pixel_count(&sprite->extent);
  for (int first = 0; first < count; first += VG_CPPN_BLOCK) {
    if (vg_interrupted(interrupt)) return;
    lane_bytes block[VG_CPPN_BLOCK / VG_LANES];
    place_pixels(values, first, sprite->extent);
    VG_KERNEL(vg_cppn_run)(cppn, values);
    for (int at = 0; at < VG_CPPN_BLOCK; at += VG_LANES)
      block[at / VG_LANES] =
          choose_colors(values, values + vg_cppn_first_output(cppn), sprite->color_count, at);
    memcpy(vg_sprite_pixels(sprite) + first, block,
           count - first < VG_CPPN_BLOCK ? count - first : VG_CPPN_BLOCK);
  }
}
