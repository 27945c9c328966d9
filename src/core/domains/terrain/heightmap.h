/* Heights in [0, 1) on a grid, as 16-bit samples, and their pictures. A sample s stands for the
 * heights from s / 65536 up, so its top n bits are its zone among 2^n. The sea is the lower half.
 */
#ifndef VG_HEIGHTMAP_H
#define VG_HEIGHTMAP_H

#include "core/image/image.h"

enum { VG_HEIGHTMAP_MAX_SIDE = 8193, VG_HEIGHTMAP_SEA = 32768 };

typedef struct {
  int32_t width, height;
  uint16_t samples[];
} vg_heightmap;

static inline size_t vg_heightmap_size(int width, int height) {
  return sizeof(vg_heightmap) + sizeof(uint16_t) * width * height;
}

/* The sample for a height, which is held to [0, 1). NaN gives 0. */
static inline uint16_t vg_heightmap_sample(double height) {
  return height >= 1 ? 65535 : height > 0 ? (uint16_t)(height * 65536) : 0;
}

typedef struct {
  double land;      /* the share of samples above the sea */
  double mean;      /* of the heights */
  double relief;    /* their standard deviation */
  double roughness; /* the mean difference between neighbours */
  double coast;     /* the share of pairs of neighbours with land on one side only */
} vg_heightmap_summary;

vg_heightmap_summary vg_heightmap_summarise(const vg_heightmap *map);

/* Fills `out` with the same ground at its own size, by Catmull-Rom splines through the samples. */
void vg_heightmap_resample(vg_heightmap *out, const vg_heightmap *map,
                           const vg_interrupt *interrupt);

/* The colour of a height on a map: blues, then sand, grass, rock and snow. */
vg_color vg_heightmap_color(double height);

/* Fills `out`, of the same size, with the colours of the heights, lit from the north-west. */
void vg_heightmap_shade(vg_image *out, const vg_heightmap *map, const vg_interrupt *interrupt);

#endif
