#include "core/spans.h"
#include "core/simd.h"

/* Vectors of sums held in registers at once. */
enum { HELD = VG_LANES == 16 ? 4 : 8 };

#define UNROLLED _Pragma("GCC unroll 8") for

/* Appends base + the place of each set bit, and returns the new end. It writes four places whether
 * or not there are so many, because a loop of uncertain length costs a misprediction. */
VG_INLINE int32_t *list_bits(int32_t *list, uint64_t bits, int base) {
  int32_t *end = list + __builtin_popcountll(bits);
  do {
    UNROLLED(int i = 0; i < 4; i++, bits &= bits - 1) {
      *list++ = base + __builtin_ctzll(bits | (uint64_t)1 << 63);
    }
  } while (bits);
  return end;
}

/* Lists where each span starts and where it has ended, and returns how many places that is. */
VG_INLINE int list_edges(int32_t *edges, const uint64_t *plane, int length) {
  int32_t *end = edges;
  uint64_t carry = 0;
  for (int w = 0; w < vg_vector_words(length); w++) {
    end = list_bits(end, plane[w] ^ (plane[w] << 1 | carry), 64 * w);
    carry = plane[w] >> 63;
  }
  *end = length;
  return (int)(end - edges + carry);
}

VG_INLINE vg_ints load_ints(const int32_t *from) {
  return (vg_ints)vg_load((const float *)from);
}

VG_INLINE void multiply_strip(float *to, const float *start, const vg_running_sums *table,
                              const int32_t *edges, int count, float worth, int j, int vectors) {
  vg_ints sums[HELD] = {0};
  size_t columns = table->columns;
  for (int e = 0; e < count; e += 2) {
    const int32_t *low = table->sums + edges[e] * columns + j;
    const int32_t *high = table->sums + edges[e + 1] * columns + j;
    UNROLLED(int v = 0; v < vectors; v++) {
      sums[v] += load_ints(high + v * VG_LANES) - load_ints(low + v * VG_LANES);
    }
  }
  UNROLLED(int v = 0; v < vectors; v++, j += VG_LANES) {
    vg_floats unit = vg_load(table->units + j) * worth;
    vg_store(to + j, vg_load(start + j) + __builtin_convertvector(sums[v], vg_floats) * unit);
  }
}

void VG_KERNEL(vg_spans_multiply)(float *to, const float *start, const vg_vector *vector,
                                  const vg_running_sums *table, int32_t *edges) {
  for (int p = 0; p < vector->planes; p++, start = to) {
    int count = list_edges(edges, vg_vector_plane(vector, p), vector->length), j = 0;
    for (; j + HELD * VG_LANES <= table->columns; j += HELD * VG_LANES)
      multiply_strip(to, start, table, edges, count, (float)(1 << p), j, HELD);
    for (; j < table->columns; j += 16)
      multiply_strip(to, start, table, edges, count, (float)(1 << p), j, 16 / VG_LANES);
  }
}
