#include "core/neighbours/point_set.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The bit planes that hold every point, or 0 if some number is no whole one from 0 to 255. */
static int planes_needed(const vg_vector *const *points, int count) {
  unsigned seen = 1;
  for (int i = 0; i < count; i++) {
    if (points[i]->planes == VG_SPARSE) return 0;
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

static vg_status open_bits(vg_point_set *set, const vg_vector *const *points) {
  int words = vg_vector_words(set->length);
  set->stride = (set->count + 15) & 0x7ffffff0;
  set->bits = calloc((size_t)words * set->planes * set->stride, sizeof(uint64_t));
  set->mismatches = calloc(set->stride, sizeof(int32_t));
  if (!set->bits || !set->mismatches) return VG_NO_MEMORY;
  for (int i = 0; i < set->count; i++)
    for (int w = 0; w < words; w++)
      for (int p = 0; p < set->planes; p++)
        set->bits[(size_t)(w * set->planes + p) * set->stride + i] = plane_word(points[i], p, w);
  return VG_OK;
}

static vg_status open_reals(vg_point_set *set, const vg_vector *const *points, bool may_be_packed) {
  size_t packed = 0;
  set->reals = malloc(sizeof(double *) * (set->count + 1));
  if (!set->reals) return VG_NO_MEMORY;
  for (int i = 0; i < set->count; i++)
    set->reals[i] = vg_vector_reals(points[i]);
  for (int i = 0; may_be_packed && i < set->count; i++)
    packed += points[i]->planes != 0;
  if (!packed) return VG_OK;
  set->unpacked = malloc(sizeof(double) * (packed * set->length + 1));
  if (!set->unpacked) return VG_NO_MEMORY;
  double *next = set->unpacked;
  for (int i = 0; i < set->count; i++) {
    if (!points[i]->planes) continue;
    vg_vector_unpack(points[i], next);
    set->reals[i] = next;
    next += set->length;
  }
  return VG_OK;
}

/* Writes a point's direction, of length 1, with one more number. A point of zeros lies along that
 * last axis, at right angles to all others. */
static void write_direction(double *out, const vg_vector *point) {
  double greatest = 0, squares = 0;
  for (int j = 0; j < point->length; j++)
    greatest = fmax(greatest, fabs(vg_vector_get(point, j)));
  out[point->length] = greatest == 0;
  if (greatest == 0) return;
  for (int j = 0; j < point->length; j++) {
    out[j] = vg_vector_get(point, j) / greatest;
    squares += out[j] * out[j];
  }
  for (int j = 0; j < point->length; j++)
    out[j] /= sqrt(squares);
}

static vg_status open_directions(vg_point_set *set, const vg_vector *const *points) {
  size_t length = ++set->length;
  set->reals = malloc(sizeof(double *) * (set->count + 1));
  set->unpacked = calloc(length * set->count + 1, sizeof(double));
  if (!set->reals || !set->unpacked) return VG_NO_MEMORY;
  for (int i = 0; i < set->count; i++) {
    write_direction(set->unpacked + i * length, points[i]);
    set->reals[i] = set->unpacked + i * length;
  }
  return VG_OK;
}

/* Whether all the points are sparse, and so much so that to merge two is quicker than to go through
 * all their numbers with vector instructions. */
static bool suits_merging(const vg_vector *const *points, int count) {
  enum { NUMBERS_FOR_AN_ENTRY = 56 };
  int64_t entries = 0;
  for (int i = 0; i < count; i++) {
    if (points[i]->planes != VG_SPARSE) return false;
    entries += vg_as_sparse(points[i])->count;
  }
  return count > 0 && NUMBERS_FOR_AN_ENTRY * entries < (int64_t)count * points[0]->length;
}

vg_status vg_point_set_open(vg_point_set *set, const vg_vector *const *points, int count,
                            vg_metric metric, bool may_be_packed) {
  *set = (vg_point_set){.metric = metric, .count = count, .length = count ? points[0]->length : 0};
  if (metric == VG_COSINE) return open_directions(set, points);
  if (may_be_packed && metric != VG_GIVEN && suits_merging(points, count)) {
    set->sparse = points;
    return VG_OK;
  }
  if (metric != VG_HAMMING || !set->length) return open_reals(set, points, may_be_packed);
  set->planes = planes_needed(points, count);
  return set->planes ? open_bits(set, points) : open_reals(set, points, may_be_packed);
}

void vg_point_set_close(vg_point_set *set) {
  free(set->reals);
  free(set->unpacked);
  free(set->bits);
  free(set->mismatches);
}

void vg_point_set_row(const vg_point_set *set, int i, int first, double *out) {
  if (set->metric == VG_GIVEN) {
    memcpy(out + first, set->reals[i] + first, sizeof(double) * (set->length - first));
  } else if (set->sparse) {
    for (int j = first; j < set->count; j++)
      out[j] = vg_sparse_distance(set, i, j);
  } else if (set->bits) {
    VG_PICK(vg_count_mismatches)(set, i, first);
    for (int j = first; j < set->count; j++)
      out[j] = (double)set->mismatches[j] / set->length;
  } else {
    VG_PICK(vg_real_row)(set, i, first, out);
  }
}

/* Over bits, the sum is of whole mismatches, and so exact. */
static double sum_after(const vg_point_set *set, int i, double *row) {
  double sum = 0;
  if (set->bits) {
    int64_t mismatches = 0;
    VG_PICK(vg_count_mismatches)(set, i, i + 1);
    for (int j = i + 1; j < set->count; j++)
      mismatches += set->mismatches[j];
    return (double)mismatches;
  }
  vg_point_set_row(set, i, i + 1, row);
  for (int j = i + 1; j < set->count; j++)
    sum += row[j];
  return sum;
}

vg_status vg_point_set_diversity(const vg_point_set *set, double *diversity,
                                 const vg_interrupt *interrupt) {
  double *row = calloc(set->count + 1, sizeof(double)), sum = 0;
  if (!row) return VG_NO_MEMORY;
  for (int i = 0; i + 1 < set->count; i++) {
    if (vg_interrupted(interrupt)) break;
    sum += sum_after(set, i, row);
  }
  double pairs = 0.5 * set->count * (set->count - 1);
  *diversity = pairs > 0 ? sum / (pairs * (set->bits ? set->length : 1)) : 0;
  free(row);
  return VG_OK;
}
