#include "core/domains/terrain/heightmap.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

vg_heightmap_summary vg_heightmap_summarise(const vg_heightmap *map) {
  uint64_t land = 0, sum = 0, squares = 0, steps = 0, shores = 0;
  for (int y = 0; y < map->height; y++)
    for (int x = 0; x < map->width; x++) {
      const uint16_t *at = map->samples + (size_t)y * map->width + x;
      int here = *at, left = x ? at[-1] : here, above = y ? at[-map->width] : here;
      land += here >= VG_HEIGHTMAP_SEA;
      sum += here;
      squares += (uint64_t)here * here;
      steps += abs(here - left) + abs(here - above);
      shores += ((here ^ left) >= VG_HEIGHTMAP_SEA) + ((here ^ above) >= VG_HEIGHTMAP_SEA);
    }
  double count = (double)map->width * map->height, mean = (double)sum / count;
  double pairs = fmax(1, 2 * count - map->width - map->height);
  return (vg_heightmap_summary){
      .land = (double)land / count,
      .mean = mean / 65536,
      .relief = sqrt(fmax(0, (double)squares / count - mean * mean)) / 65536,
      .roughness = (double)steps / pairs / 65536,
      .coast = (double)shores / pairs,
  };
}

/* The four samples of a line that give a place on it its height, and their weights. */
typedef struct {
  int at[4];
  float weights[4];
} spline;

/* For the middle of cell `i` of `cells`, on a line of `samples`. The end samples go on for ever. */
static spline spline_at(int i, int cells, int samples) {
  double place = (i + 0.5) * samples / cells - 0.5;
  int before = (int)(place + 1) - 1;
  float t = (float)(place - before), u = 1 - t;
  spline made = {.weights = {-0.5f * t * u * u, 1 + t * t * (1.5f * t - 2.5f),
                             1 + u * u * (1.5f * u - 2.5f), -0.5f * u * t * t}};
  for (int k = 0; k < 4; k++) {
    int at = before - 1 + k;
    if (at < 0) at = 0;
    made.at[k] = at < samples ? at : samples - 1;
  }
  return made;
}

void vg_heightmap_resample(vg_heightmap *out, const vg_heightmap *map,
                           const vg_interrupt *interrupt) {
  float line[VG_HEIGHTMAP_MAX_SIDE];
  for (int y = 0; y < out->height; y++) {
    if (vg_interrupted(interrupt)) return;
    spline down = spline_at(y, out->height, map->height);
    memset(line, 0, sizeof *line * map->width);
    for (int k = 0; k < 4; k++)
      for (int x = 0; x < map->width; x++)
        line[x] += down.weights[k] * (float)map->samples[(size_t)down.at[k] * map->width + x];
    for (int x = 0; x < out->width; x++) {
      spline across = spline_at(x, out->width, map->width);
      float sum = 0.5f;
      for (int k = 0; k < 4; k++)
        sum += across.weights[k] * line[across.at[k]];
      out->samples[(size_t)y * out->width + x] = vg_heightmap_sample(sum / 65536);
    }
  }
}

static const struct {
  double height, r, g, b;
} ramp[] = {
    {0, 10, 30, 62},        {0.2, 22, 62, 110},    {0.38, 44, 112, 160},   {0.47, 84, 166, 190},
    {0.499, 150, 208, 208}, {0.5, 226, 213, 164},  {0.515, 200, 202, 138}, {0.55, 140, 180, 102},
    {0.66, 84, 142, 76},    {0.765, 106, 140, 76}, {0.85, 150, 124, 92},   {0.92, 164, 152, 142},
    {0.965, 236, 238, 240}, {1, 255, 255, 255},
};

vg_color vg_heightmap_color(double height) {
  size_t i = 1;
  while (i + 1 < sizeof ramp / sizeof *ramp && height >= ramp[i].height)
    i++;
  double t = (height - ramp[i - 1].height) / (ramp[i].height - ramp[i - 1].height);
  return (vg_color){(uint8_t)lround(ramp[i - 1].r + t * (ramp[i].r - ramp[i - 1].r)),
                    (uint8_t)lround(ramp[i - 1].g + t * (ramp[i].g - ramp[i - 1].g)),
                    (uint8_t)lround(ramp[i - 1].b + t * (ramp[i].b - ramp[i - 1].b)), 255};
}

/* The rise in height across the whole map at the slope of sample `at`, which is number `i` of the
 * `count` that lie `stride` apart. */
static float slope(const uint16_t *at, int i, int count, ptrdiff_t stride) {
  int before = i > 0, after = i + 1 < count;
  if (!before && !after) return 0;
  return (float)(at[after * stride] - at[-before * stride]) * (float)count /
         (65536.0f * (float)(before + after));
}

static uint8_t lit(uint8_t channel, float light) {
  float value = (float)channel * light + 0.5f;
  return value < 255 ? (uint8_t)value : 255;
}

/* Lambert's law, with 1 for level ground. Slopes are exaggerated more with height, as on a relief
 * map, so that mountains stand out from plains. Shadows keep more blue, as under an open sky. */
void vg_heightmap_shade(vg_image *out, const vg_heightmap *map, const vg_interrupt *interrupt) {
  enum { SHADES = 1024 };
  vg_color colors[SHADES];
  for (int i = 0; i < SHADES; i++)
    colors[i] = vg_heightmap_color((i + 0.5) / SHADES);
  for (int y = 0; y < map->height; y++) {
    if (vg_interrupted(interrupt)) return;
    for (int x = 0; x < map->width; x++) {
      const uint16_t *at = map->samples + (size_t)y * map->width + x;
      float above = *at > VG_HEIGHTMAP_SEA ? (float)*at / VG_HEIGHTMAP_SEA - 1 : 0;
      float steepness = 0.2f + 0.55f * above * above;
      float east = steepness * slope(at, x, map->width, 1);
      float south = steepness * slope(at, y, map->height, map->width);
      float sun = (1 + 0.85f * (east + south)) / sqrtf(1 + east * east + south * south);
      float change = ((sun > 0 ? sun : 0) - 1) * (*at >= VG_HEIGHTMAP_SEA ? 0.58f : 0.12f);
      vg_color color = colors[*at / (65536 / SHADES)];
      *vg_image_at(out, x, y) =
          (vg_color){lit(color.r, 1 + change), lit(color.g, 1 + 0.9f * change),
                     lit(color.b, 1 + 0.7f * change), 255};
    }
  }
}
