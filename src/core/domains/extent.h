/* How far a shape fills its sprite: all that DeLeNoX's constraints ask about. In pixels. */
#ifndef VG_EXTENT_H
#define VG_EXTENT_H

#include <stdint.h>

typedef struct {
  uint16_t width, height;         /* of the sprite */
  int32_t area, disconnected;     /* the latter is that outside the largest 4-connected segment */
  uint16_t box_width, box_height; /* of the least box round the shape */
} vg_extent;

/* The columns of a symmetric sprite's left half, with the middle one if there is one. */
static inline int vg_half_width(int width) {
  return (width + 1) / 2;
}

/* The column of the left half that column `x` of a symmetric sprite repeats. */
static inline int vg_half_column(int width, int x) {
  return x < vg_half_width(width) ? x : width - 1 - x;
}

#endif
