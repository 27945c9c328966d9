#include "core/base/simd_integers.h"
#include "core/neighbours/pair_distance.h"
#include "core/neighbours/query.h"

void VG_KERNEL(vg_real_row)(const vg_point_set *set, int i, int first, double *out) {
  const double *point = set->reals[i];
  for (int j = first; j < set->count; j++)
    out[j] = set->metric == VG_EUCLIDEAN
                 ? vg_pair_distance(point, set->reals[j], set->length, VG_EUCLIDEAN)
                 : vg_pair_distance(point, set->reals[j], set->length, set->metric);
}

VG_INLINE void measure(const vg_point_set *set, int i, vg_neighbour *candidates, int count,
                       vg_metric metric) {
  const double *point = set->reals[i];
  int c = 0;
  for (; c + VG_SIDE_BY_SIDE <= count; c += VG_SIDE_BY_SIDE) {
    const double *others[VG_SIDE_BY_SIDE];
    double distances[VG_SIDE_BY_SIDE];
#pragma GCC unroll 3
    for (int n = 0; n < VG_SIDE_BY_SIDE; n++)
      others[n] = set->reals[candidates[c + n].index];
    vg_pair_distances(distances, point, others, VG_SIDE_BY_SIDE, set->length, metric);
#pragma GCC unroll 3
    for (int n = 0; n < VG_SIDE_BY_SIDE; n++)
      candidates[c + n].distance = distances[n];
  }
  for (; c < count; c++)
    candidates[c].distance =
        vg_pair_distance(point, set->reals[candidates[c].index], set->length, metric);
}

void VG_KERNEL(vg_measure)(const vg_point_set *set, int i, vg_neighbour *candidates, int count) {
  if (set->metric == VG_EUCLIDEAN)
    measure(set, i, candidates, count, VG_EUCLIDEAN);
  else
    measure(set, i, candidates, count, VG_MANHATTAN);
}

VG_INLINE double share_of_mismatches(const vg_point_set *set, int i, int j) {
  const uint64_t *bits = set->bits;
  int mismatches = 0;
  for (int w = 0; w < vg_vector_words(set->length); w++) {
    uint64_t differ = 0;
    for (int p = 0; p < set->planes; p++, bits += set->stride)
      differ |= bits[i] ^ bits[j];
    mismatches += __builtin_popcountll(differ);
  }
  return (double)mismatches / set->length;
}

void VG_KERNEL(vg_point_set_gather)(const vg_point_set *set, int i, const int *others, int count,
                                    double *out) {
  if (set->bits) {
    for (int k = 0; k < count; k++)
      out[k] = share_of_mismatches(set, i, others[k]);
  } else if (set->sparse) {
    for (int k = 0; k < count; k++)
      out[k] = vg_sparse_distance(set, i, others[k]);
  } else if (set->metric == VG_EUCLIDEAN) {
    for (int k = 0; k < count; k++)
      out[k] = vg_pair_distance(set->reals[i], set->reals[others[k]], set->length, VG_EUCLIDEAN);
  } else {
    for (int k = 0; k < count; k++)
      out[k] = vg_pair_distance(set->reals[i], set->reals[others[k]], set->length, set->metric);
  }
}

/* Vectors of points that are counted together, and the words whose counts fit in a byte. */
enum { VECTORS = VG_LANES == 16 ? 2 : 4, BYTE_WORDS = 31 };

/* Adds to `totals` the mismatches of one point with VECTORS vectors of others, in `words` words. */
VG_INLINE void count_words(vg_words *totals, const uint64_t *own, const uint64_t *others,
                           size_t stride, int words, int planes, bool at_once) {
  vg_bytes counts[VECTORS] = {0};
  for (int w = 0; w < words; w++, own += planes * stride, others += planes * stride)
#pragma GCC unroll 4
    for (size_t v = 0; v < VECTORS; v++) {
      vg_words differ = {0}, plane;
#pragma GCC unroll 2
      for (int p = 0; p < planes; p++) {
        memcpy(&plane, others + p * stride + v * VG_DOUBLES, sizeof plane);
        differ |= plane ^ own[p * stride];
      }
      if (at_once)
        totals[v] += vg_count_bits(differ, true);
      else
        counts[v] += vg_count_bits_of_bytes(differ);
    }
#pragma GCC unroll 4
  for (int v = 0; !at_once && v < VECTORS; v++)
    totals[v] += vg_add_bytes(counts[v]);
}

/* The low halves of the words of two vectors, in order. */
VG_INLINE vg_ints low_halves(vg_words a, vg_words b) {
#if VG_LANES == 16
  return (vg_ints)_mm512_permutex2var_epi32((__m512i)a, (__m512i)(2 * vg_lane_numbers()),
                                            (__m512i)b);
#elif VG_LANES == 8
  const __m256i order = _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7);
  return (vg_ints)_mm256_permutevar8x32_epi32((__m256i)(a | b << 32), order);
#else
  return (vg_ints){(int32_t)a[0], (int32_t)a[1], (int32_t)b[0], (int32_t)b[1]};
#endif
}

VG_INLINE void count_mismatches(const vg_point_set *set, int i, int first, int planes,
                                bool at_once) {
  const int words = vg_vector_words(set->length);
  const size_t stride = set->stride;
  const uint64_t *bits = set->bits;
  int32_t *out = set->mismatches;
  for (size_t j = first & ~15; j < stride; j += VECTORS * VG_DOUBLES) {
    vg_words totals[VECTORS] = {0};
    if (words <= BYTE_WORDS)
      count_words(totals, bits + i, bits + j, stride, words, planes, at_once);
    for (int w = 0; words > BYTE_WORDS && w < words; w += BYTE_WORDS) {
      const uint64_t *part = bits + w * stride * planes;
      int count = words - w < BYTE_WORDS ? words - w : BYTE_WORDS;
      count_words(totals, part + i, part + j, stride, count, planes, at_once);
    }
#pragma GCC unroll 2
    for (size_t v = 0; v < VECTORS; v += 2) {
      vg_ints counts = low_halves(totals[v], totals[v + 1]);
      memcpy(out + j + v * VG_DOUBLES, &counts, sizeof counts);
    }
  }
}

/* With a copy of the loop for each usual number of planes. */
VG_INLINE void count_planes(const vg_point_set *set, int i, int first, bool at_once) {
  if (set->planes == 1)
    count_mismatches(set, i, first, 1, at_once);
  else if (set->planes == 2)
    count_mismatches(set, i, first, 2, at_once);
  else
    count_mismatches(set, i, first, set->planes, at_once);
}

void VG_KERNEL(vg_count_mismatches)(const vg_point_set *set, int i, int first) {
  if (vg_counts_words())
    count_planes(set, i, first, true);
  else
    count_planes(set, i, first, false);
}

/* `count` is a multiple of 16. */
VG_INLINE int count_at_most(const int32_t *values, int count, int32_t bound) {
  vg_ints over[16 / VG_LANES] = {0}, all = {0};
#pragma GCC unroll 2
  for (int j = 0; j < count; j += 16)
#pragma GCC unroll 4
    for (int v = 0; v < 16 / VG_LANES; v++)
      over[v] -= vg_load_ints(values + j + v * VG_LANES) > bound;
#pragma GCC unroll 4
  for (int v = 0; v < 16 / VG_LANES; v++)
    all += over[v];
  return count - (int)vg_sum_unsigneds((vg_unsigneds)all);
}

/* The k-th least of some values from 0 to `high`, found by counting. It steps out from a guess in
 * growing strides until it has passed the answer, and then bisects. */
VG_INLINE int32_t kth_least(const int32_t *values, int count, int k, int32_t high, int32_t guess) {
  int32_t low = 0, most = high;
  for (int32_t stride = 4; low < high; stride = stride < most ? 2 * stride : stride) {
    if (guess < low || guess >= high) guess = (low + high) / 2;
    bool enough = count_at_most(values, count, guess) >= k;
    high = enough ? guess : high;
    low = enough ? low : guess + 1;
    guess += enough ? -stride : stride;
  }
  return low;
}

/* Small whole numbers need no sort: the sum of the k least is k times the k-th, less what each
 * smaller one falls short of it. */
int64_t VG_KERNEL(vg_least_mismatches)(const vg_point_set *set, int i, int k, int32_t *kth) {
  int32_t *values = set->mismatches;
  VG_KERNEL(vg_count_mismatches)(set, i, 0);
  values[i] = INT32_MAX;
  for (int j = set->count; j < set->stride; j++)
    values[j] = INT32_MAX;
  int32_t low = *kth = kth_least(values, set->stride, k, set->length, *kth);
  int64_t sum = (int64_t)k * low;
  for (int start = 0; start < set->stride; start += 64 * VG_LANES) { /* lanes cannot overflow */
    vg_ints short_by = {0};
    for (int j = start; j < set->stride && j < start + 64 * VG_LANES; j += VG_LANES)
      short_by += (low - vg_load_ints(values + j)) & (vg_load_ints(values + j) < low);
    for (int lane = 0; lane < VG_LANES; lane++)
      sum -= short_by[lane];
  }
  return sum;
}
