#include "core/base/simd.h"
#include "core/network/spans.h"

/* Vectors of sums held in registers at once. */
enum { HELD = VG_LANES == 16 ? 4 : 8 };

#define UNROLLED _Pragma("GCC unroll 8") for

/* The place of the lowest set bit, or anything if there is none. */
VG_INLINE int lowest_bit(uint64_t bits) {
#if VG_LANES > 4
  return (int)_tzcnt_u64(bits);
#else
  return __builtin_ctzll(bits | (uint64_t)1 << 63);
#endif
}

/* Appends base + the place of each set bit, and returns the new end. It writes four places whether
 * or not there are so many, because a loop of uncertain length costs a misprediction. */
VG_INLINE int32_t *list_bits(int32_t *list, uint64_t bits, int base) {
  int32_t *end = list + __builtin_popcountll(bits);
  do {
    UNROLLED(int i = 0; i < 4; i++, bits &= bits - 1) {
      *list++ = base + lowest_bit(bits);
    }
  } while (bits);
  return end;
}

/* Appends where each span within bits first .. end - 1 starts and where it has ended, and returns
 * the new end of the list. */
VG_INLINE int32_t *list_edges(int32_t *edges, const uint64_t *plane, int first, int end) {
  uint64_t carry = 0, live = ~(uint64_t)0 << (first & 63);
  plane += first >> 6;
  for (int base = -(first & 63); base < end - first; base += 64, live = ~(uint64_t)0) {
    if (base + 64 > end - first) live &= ~(~(uint64_t)0 << (end & 63));
    uint64_t word = *plane++ & live;
    edges = list_bits(edges, word ^ (word << 1 | carry), base);
    carry = word >> 63;
  }
  *edges = end - first;
  return edges + carry;
}

VG_INLINE void multiply_strip(float *to, const float *start, const vg_running_sums *table,
                              const int32_t *edges, int count, float worth, int j, int vectors) {
  vg_ints sums[HELD] = {0};
  size_t columns = table->columns;
  for (int e = 0; e < count; e += 2) {
    const int32_t *low = table->sums + edges[e] * columns + j;
    const int32_t *high = table->sums + edges[e + 1] * columns + j;
    UNROLLED(int v = 0; v < vectors; v++) {
      sums[v] += vg_load_ints(high + v * VG_LANES) - vg_load_ints(low + v * VG_LANES);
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
    int count = (int)(list_edges(edges, vg_vector_plane(vector, p), 0, vector->length) - edges),
        j = 0;
    for (; j + HELD * VG_LANES <= table->columns; j += HELD * VG_LANES)
      multiply_strip(to, start, table, edges, count, (float)(1 << p), j, HELD);
    for (; j < table->columns; j += 16)
      multiply_strip(to, start, table, edges, count, (float)(1 << p), j, 16 / VG_LANES);
  }
}

/* As list_bits, for 32 bits of which any number may be set. */
VG_INLINE int32_t *list_many_bits(int32_t *list, uint32_t bits, int base) {
#if VG_LANES == 16
  vg_ints places = (vg_ints){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15} + base;
  _mm512_storeu_si512(list, _mm512_maskz_compress_epi32((__mmask16)bits, (__m512i)places));
  _mm512_storeu_si512(list + __builtin_popcount(bits & 0xffff),
                      _mm512_maskz_compress_epi32(bits >> 16, (__m512i)(places + 16)));
  return list + __builtin_popcount(bits);
#else
  return list_bits(list, bits, base);
#endif
}

/* Appends the set bits that a row's masks, `step` apart, also have. */
VG_INLINE int32_t *list_holes(int32_t *holes, const uint64_t *plane, int first, int end,
                              const uint32_t *masks, size_t step) {
  const char *bytes = (const char *)plane + (unsigned)first / 32 * 4;
  for (int base = -(first & 31); base < end - first; base += 32, bytes += 4, masks += step) {
    uint32_t bits;
    memcpy(&bits, bytes, 4);
    holes = list_many_bits(holes, bits & *masks, base);
  }
  return holes;
}

void VG_KERNEL(vg_spans_list)(const vg_spans *spans, const vg_vector *const *vectors,
                              const int32_t *examples, const uint32_t *masks) {
  int first = spans->first, end = first + spans->width, rows = spans->rows;
  int32_t *edges = spans->edges, *holes = spans->holes;
  for (int r = 0; r < rows; r++) {
    const char *ahead = (const char *)(vectors[examples[r + 8 < rows ? r + 8 : r]] + 1);
    __builtin_prefetch(ahead + first / 8);
    __builtin_prefetch(ahead + end / 8);
    const uint64_t *plane = (const uint64_t *)(vectors[examples[r]] + 1);
    edges = list_edges(edges, plane, first, end);
    if (masks) holes = list_holes(holes, plane, first, end, masks + r, vg_padded(rows));
    spans->edge_ends[r] = (int32_t)(edges - spans->edges);
    spans->hole_ends[r] = (int32_t)(holes - spans->holes);
  }
}

/* Each of the next two works on a strip of `vectors` vectors, which every pointer starts at. */
VG_INLINE void gather_strip(const vg_spans *spans, float *to, const float *start,
                            const float *matrix, size_t columns, float *running, int vectors) {
  vg_floats sums[HELD] = {0};
  for (int i = 0; i <= spans->width; i++) {
    UNROLLED(int v = 0; v < vectors; v++) {
      vg_store(running + i * columns + v * VG_LANES, sums[v]);
      if (i < spans->width) sums[v] += vg_load(matrix + i * columns + v * VG_LANES);
    }
  }
  const int32_t *edge = spans->edges, *hole = spans->holes;
  for (int r = 0; r < spans->rows; r++, to += columns) {
    UNROLLED(int v = 0; v < vectors; v++) {
      sums[v] = start ? vg_load(start + v * VG_LANES) : vg_splat(0);
    }
    for (const int32_t *end = spans->edges + spans->edge_ends[r]; edge < end; edge += 2) {
      const float *low = running + edge[0] * columns, *high = running + edge[1] * columns;
      UNROLLED(int v = 0; v < vectors; v++) {
        sums[v] += vg_load(high + v * VG_LANES) - vg_load(low + v * VG_LANES);
      }
    }
    for (const int32_t *end = spans->holes + spans->hole_ends[r]; hole < end; hole++) {
      UNROLLED(int v = 0; v < vectors; v++) {
        sums[v] -= vg_load(matrix + *hole * columns + v * VG_LANES);
      }
    }
    UNROLLED(int v = 0; v < vectors; v++) {
      vg_store(to + v * VG_LANES, sums[v]);
    }
  }
}

VG_INLINE void add_to(float *row, const vg_floats *values, float sign, int vectors) {
  UNROLLED(int v = 0; v < vectors; v++) {
    vg_store(row + v * VG_LANES, vg_load(row + v * VG_LANES) + sign * values[v]);
  }
}

/* Marks where each span's share starts and stops in `changes`, whose running sum is the total. */
VG_INLINE void scatter_strip(const vg_spans *spans, float *matrix, const float *from,
                             size_t columns, float *changes, int vectors) {
  const int32_t *edge = spans->edges, *hole = spans->holes;
  for (int r = 0; r < spans->rows; r++, from += columns) {
    vg_floats values[HELD];
    UNROLLED(int v = 0; v < vectors; v++) {
      values[v] = vg_load(from + v * VG_LANES);
    }
    for (const int32_t *end = spans->edges + spans->edge_ends[r]; edge < end; edge += 2) {
      add_to(changes + edge[0] * columns, values, 1, vectors);
      add_to(changes + edge[1] * columns, values, -1, vectors);
    }
    for (const int32_t *end = spans->holes + spans->hole_ends[r]; hole < end; hole++)
      add_to(matrix + *hole * columns, values, -1, vectors);
  }
  vg_floats sums[HELD] = {0};
  for (int i = 0; i < spans->width; i++) {
    UNROLLED(int v = 0; v < vectors; v++) {
      sums[v] += vg_load(changes + i * columns + v * VG_LANES);
    }
    add_to(matrix + i * columns, sums, 1, vectors);
  }
}

void VG_KERNEL(vg_spans_gather)(const vg_spans *spans, float *to, const float *start,
                                const float *matrix, int columns, float *scratch) {
  int j = 0;
  for (; j + HELD * VG_LANES <= columns; j += HELD * VG_LANES)
    gather_strip(spans, to + j, start ? start + j : NULL, matrix + j, columns, scratch + j, HELD);
  for (; j < columns; j += 16)
    gather_strip(spans, to + j, start ? start + j : NULL, matrix + j, columns, scratch + j,
                 16 / VG_LANES);
}

void VG_KERNEL(vg_spans_scatter)(const vg_spans *spans, float *matrix, const float *from,
                                 int columns, float *scratch) {
  memset(scratch, 0, sizeof(float) * (spans->width + 1) * columns);
  int j = 0;
  for (; j + HELD * VG_LANES <= columns; j += HELD * VG_LANES)
    scatter_strip(spans, matrix + j, from + j, columns, scratch + j, HELD);
  for (; j < columns; j += 16)
    scatter_strip(spans, matrix + j, from + j, columns, scratch + j, 16 / VG_LANES);
}
