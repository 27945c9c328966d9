/* Colour sprites from a CPPN that is asked about every pixel, so that a column may hold any number
 * of bars. A sprite is its own mirror image; only the left half is kept. */
#ifndef VG_SPRITE_H
#define VG_SPRITE_H

#include "core/cppn/cppn.h"
#include "core/domains/extent.h"
#include "core/grid/grid.h"

enum { VG_SPRITE_MAX_SIDE = 1024, VG_SPRITE_MAX_COLORS = 16, VG_SPRITE_INPUTS = 3 };

typedef struct {
  vg_extent extent;
  uint16_t color_count;
  uint16_t is_flat;   /* 1 if it is drawn with no bevel unless one is asked for */
  vg_color palette[]; /* followed by the pixels */
} vg_sprite;

static inline int vg_sprite_pixel_count(const vg_extent *extent) {
  return vg_half_width(extent->width) * extent->height;
}

static inline size_t vg_sprite_size(const vg_extent *extent, int color_count) {
  return sizeof(vg_sprite) + sizeof(vg_color) * color_count + vg_sprite_pixel_count(extent);
}

/* The left half, column after column: 0 where empty, or else a colour counted from 1. */
static inline uint8_t *vg_sprite_pixels(const vg_sprite *sprite) {
  return (uint8_t *)(sprite->palette + sprite->color_count);
}

/* Any pixel of the sprite; 0 past its edges. */
static inline int vg_sprite_get(const vg_sprite *sprite, int x, int y) {
  int width = sprite->extent.width, height = sprite->extent.height;
  if (x < 0 || y < 0 || x >= width || y >= height) return 0;
  return vg_sprite_pixels(sprite)[vg_half_column(width, x) * height + y];
}

/* Sets the pixels from a CPPN of (|x|, y, distance from the centre), with x and y from -1 to 1. A
 * pixel is solid where the first output is over 0.4 + 0.6 (x^4 + y^4), which keeps shapes off the
 * frame, and the greatest of the others gives its colour. * `values` is scratch. */
VG_KERNELS(void, vg_sprite_trace,
           (vg_sprite * sprite, const vg_cppn *cppn, vg_cppn_row *values,
            const vg_interrupt *interrupt));

/* Sets, in words that start as zero, a bit for each pixel of the half that has the first colour,
 * then one for each that has the second, and so on. */
void vg_sprite_bits(const vg_sprite *sprite, uint64_t *words);

/* The bytes of scratch that vg_sprite_measure needs. */
size_t vg_sprite_scratch(const vg_extent *extent);

/* Sets the extent from the sprite's size and the pixels. */
void vg_sprite_measure(vg_sprite *sprite, void *scratch);

/* The share of the half's solid pixels that have the commonest colour; 0 if there are none. */
double vg_sprite_plainness(const vg_sprite *sprite);

/* Sets the solid pixels in a clear grid of the sprite's size. */
void vg_sprite_fill_grid(const vg_sprite *sprite, vg_grid *grid);

/* The share of each colour in each quarter of the rows, in numbers that start as zero. */
enum { VG_SPRITE_BANDS = 4 };
void vg_sprite_shares(const vg_sprite *sprite, double *shares);

/* Paints into a transparent image of the sprite's size. A bevel shades each patch of colour. */
void vg_sprite_paint(const vg_sprite *sprite, bool bevel, vg_image *image);

#endif
