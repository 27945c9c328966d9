#include "core/space.h"

#include <stdlib.h>
#include <string.h>

/* The bit planes that hold every point, or 0 if some number is no whole one from 0 to 255. */
static int planes_needed(const vg_vector *const *points, int count) {
  unsigned seen = 1;
  for (int i = 0; i < count; i++) {
    seen |= (1u << points[i]->planes) - 1;
    for (int j = 0; !points[i]->planes && j < points[i]->length; j++) {
      double value = vg_vector_reals(points[i])[j];
      if (!(value >= 0 && value < 256 && value == (unsigned)value)) return 0;
      seen |= (unsigned)value;
    }
  }
  return 32 - __builtin_clz(seen);
}

static uint64_t plane_word(const vg_vector *point, int plane, int word) {
  if (point->planes) return plane < point->planes ? vg_vector_plane(point, plane)[word] : 0;
  uint64_t bits = 0;
  for (int j = word * 64; j < point->length && j < word * 64 + 64; j++)
    bits |= (uint64_t)((unsigned)vg_vector_reals(point)[j] >> plane & 1) << j % 64;
  return bits;
}

static vg_status open_bits(vg_space *space, const vg_vector *const *points) {
  int words = vg_vector_words(space->length);
  space->stride = (space->count + 15) & 0x7ffffff0;
  space->bits = calloc((size_t)words * space->planes * space->stride, sizeof(uint64_t));
  space->mismatches = calloc(space->stride, sizeof(int32_t));
  if (!space->bits || !space->mismatches) return VG_NO_MEMORY;
  for (int i = 0; i < space->count; i++)
    for (int w = 0; w < words; w++)
      for (int p = 0; p < space->planes; p++)
        space->bits[(size_t)(w * space->planes + p) * space->stride + i] =
            plane_word(points[i], p, w);
  return VG_OK;
}

static vg_status open_reals(vg_space *space, const vg_vector *const *points) {
  size_t packed = 0;
  space->reals = malloc(sizeof(double *) * (space->count + 1));
  if (!space->reals) return VG_NO_MEMORY;
  for (int i = 0; i < space->count; i++) {
    if (i + 16 < space->count) __builtin_prefetch(points[i + 16]);
    space->reals[i] = vg_vector_reals(points[i]);
    packed += points[i]->planes > 0;
  }
  if (!packed) return VG_OK;
  space->unpacked = malloc(sizeof(double) * (packed * space->length + 1));
  if (!space->unpacked) return VG_NO_MEMORY;
  double *next = space->unpacked;
  for (int i = 0; i < space->count; i++) {
    if (points[i]->planes) space->reals[i] = next;
    for (int j = 0; points[i]->planes && j < space->length; j++)
      *next++ = vg_vector_get(points[i], j);
  }
  return VG_OK;
}

vg_status vg_space_open(vg_space *space, const vg_vector *const *points, int count,
                        vg_metric metric) {
  *space = (vg_space){.metric = metric, .count = count, .length = count ? points[0]->length : 0};
  if (metric != VG_HAMMING || !space->length) return open_reals(space, points);
  space->planes = planes_needed(points, count);
  return space->planes ? open_bits(space, points) : open_reals(space, points);
}

void vg_space_close(vg_space *space) {
  free(space->reals);
  free(space->unpacked);
  free(space->bits);
  free(space->mismatches);
}

void vg_space_row(const vg_space *space, int i, int first, double *out) {
  if (space->metric == VG_GIVEN) {
    memcpy(out + first, space->reals[i] + first, sizeof(double) * (space->length - first));
  } else if (space->bits) {
    VG_PICK(vg_count_mismatches)(space, i, first);
    for (int j = first; j < space->count; j++)
      out[j] = (double)space->mismatches[j] / space->length;
  } else {
    VG_PICK(vg_real_row)(space, i, first, out);
  }
}

/* Over bits, the sum is of whole mismatches, and so exact. */
static double sum_after(const vg_space *space, int i, double *row) {
  double sum = 0;
  if (space->bits) {
    int64_t mismatches = 0;
    VG_PICK(vg_count_mismatches)(space, i, i + 1);
    for (int j = i + 1; j < space->count; j++)
      mismatches += space->mismatches[j];
    return (double)mismatches;
  }
  vg_space_row(space, i, i + 1, row);
  for (int j = i + 1; j < space->count; j++)
    sum += row[j];
  return sum;
}

vg_status vg_space_diversity(const vg_space *space, double *diversity) {
  double *row = calloc(space->count + 1, sizeof(double)), sum = 0;
  if (!row) return VG_NO_MEMORY;
  for (int i = 0; i + 1 < space->count; i++)
    sum += sum_after(space, i, row);
  double pairs = 0.5 * space->count * (space->count - 1);
  *diversity = pairs > 0 ? sum / (pairs * (space->bits ? space->length : 1)) : 0;
  free(row);
  return VG_OK;
}
