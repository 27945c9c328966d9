#include "core/base/simd.h"
#include "core/cppn/cppn.h"

enum { VECTORS = VG_CPPN_BLOCK / VG_LANES };

/* Repeats a statement for each vector v of a row, unrolled so that the sums stay in registers. */
#define EACH_VECTOR _Pragma("GCC unroll 16") for (int v = 0; v < VECTORS; v++)

/* (1 + sin 2x) / 2. Takes whole half turns off 2x, each of which flips the sign, and sums the
 * Taylor series of what is left. */
VG_INLINE vg_floats wave(vg_floats x) {
  const float rounder = 12582912.0f; /* as in vg_exp */
  vg_floats angle = vg_clamp(x + x, -1e5f, 1e5f), shifted = angle * 0.318309886f + rounder;
  vg_floats r = angle - (shifted - rounder) * 3.14159265f, square = r * r;
  vg_floats series = square * (0.5f / 362880) - 0.5f / 5040;
  series = (((series * square + 0.5f / 120) * square - 0.5f / 6) * square + 0.5f) * r;
  vg_ints odd = -((vg_ints)shifted & 1);
  return vg_clamp(0.5f + vg_select(odd, -series, series), 0, 1);
}

/* Every one of them turns NaN, which huge inputs can give, into a number in [0, 1]. */
VG_INLINE vg_floats activate(vg_cppn_activation activation, vg_floats x) {
  switch (activation) {
  case VG_CPPN_SIGMOID:
    return vg_sigmoid(x);
  case VG_CPPN_STEP:
    return vg_select(x > 0, vg_splat(1), vg_splat(0));
  case VG_CPPN_GAUSSIAN:
    return vg_exp(vg_max(-0.5f * x * x, vg_splat(-30))); /* the floor keeps products normal */
  case VG_CPPN_SINE:
    return wave(x);
  case VG_CPPN_RAMP:
    return vg_clamp(0.5f + 0.25f * x, 0, 1);
  default:
    return vg_min(0.5f * vg_abs(x), vg_splat(1));
  }
}

VG_INLINE void store_row(float *row, vg_cppn_activation activation, const vg_floats *sums) {
  EACH_VECTOR vg_store(row + v * VG_LANES, activate(activation, sums[v]));
}

/* Each case names its activation, so that the choice is made once for a row. */
VG_INLINE void finish_node(float *row, vg_cppn_activation activation, const vg_floats *sums) {
  switch (activation) {
  case VG_CPPN_SIGMOID:
    store_row(row, VG_CPPN_SIGMOID, sums);
    break;
  case VG_CPPN_STEP:
    store_row(row, VG_CPPN_STEP, sums);
    break;
  case VG_CPPN_GAUSSIAN:
    store_row(row, VG_CPPN_GAUSSIAN, sums);
    break;
  case VG_CPPN_SINE:
    store_row(row, VG_CPPN_SINE, sums);
    break;
  case VG_CPPN_RAMP:
    store_row(row, VG_CPPN_RAMP, sums);
    break;
  default:
    store_row(row, VG_CPPN_FOLD, sums);
  }
}

void VG_KERNEL(vg_cppn_run)(const vg_cppn *cppn, vg_cppn_row *values) {
  const vg_cppn_link *link = cppn->links, *end = link + cppn->link_count;
  const uint8_t *activations = vg_cppn_activations(cppn);
  while (link < end) {
    int node = link->to;
    vg_floats sums[VECTORS];
    EACH_VECTOR sums[v] = vg_splat(link->weight);
    for (link++; link < end && link->from; link++) {
      EACH_VECTOR sums[v] += link->weight * vg_load(values[link->from] + v * VG_LANES);
    }
    finish_node(values[node], activations[node], sums);
  }
}

/* The inputs for a block of pixels from (x, y) rightwards. */
static void place_block(const vg_cppn *cppn, vg_cppn_row *values, const vg_image *image, int x,
                        int y) {
  vg_floats lanes, down = vg_splat((float)(2 * y + 1 - image->height) / image->height);
  for (int i = 0; i < VG_LANES; i++)
    lanes[i] = (float)(2 * i + 1);
  for (int at = 0; at < VG_CPPN_BLOCK; at += VG_LANES) {
    vg_floats across = (lanes + (float)(2 * (x + at) - image->width)) / (float)image->width;
    vg_store(values[1] + at, across);
    if (cppn->inputs > 1) vg_store(values[2] + at, down);
    if (cppn->inputs > 2) vg_store(values[3] + at, vg_sqrt(across * across + down * down));
  }
}

typedef uint32_t pixels __attribute__((vector_size(VG_LANES * 4)));

VG_INLINE pixels channel(const float *from) {
  return (pixels) __builtin_convertvector(vg_load(from) * 255 + 0.5f, vg_ints);
}

static void color_block(vg_color *colors, vg_cppn_row *outputs, int count) {
  for (int at = 0; at < VG_CPPN_BLOCK; at += VG_LANES) {
    pixels rgba = channel(outputs[0] + at);
    if (count > 2)
      rgba |= channel(outputs[1] + at) << 8 | channel(outputs[2] + at) << 16;
    else
      rgba *= 0x010101;
    rgba |= count % 2 ? (pixels){0} + 0xff000000 : channel(outputs[count - 1] + at) << 24;
    memcpy(colors + at, &rgba, sizeof rgba);
  }
}

void VG_KERNEL(vg_cppn_paint)(const vg_cppn *cppn, vg_cppn_row *values, vg_image *image,
                              const vg_interrupt *interrupt) {
  vg_color colors[VG_CPPN_BLOCK];
  for (int y = 0; y < image->height; y++) {
    for (int x = 0; x < image->width; x += VG_CPPN_BLOCK) {
      if (vg_interrupted(interrupt)) return;
      int count = image->width - x < VG_CPPN_BLOCK ? image->width - x : VG_CPPN_BLOCK;
      place_block(cppn, values, image, x, y);
      VG_KERNEL(vg_cppn_run)(cppn, values);
      color_block(colors, values + vg_cppn_first_output(cppn), cppn->outputs);
      memcpy(vg_image_at(image, x, y), colors, sizeof(vg_color) * count);
    }
  }
}
