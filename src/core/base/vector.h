/* An array of finite numbers that never changes: features, network inputs and outputs.
 *
 * A real vector holds doubles. A packed one holds small whole numbers as bit planes: bit p of
 * element i is bit i % 64 of word i / 64 of plane p. Bits past the length are zero. A sparse
 * one holds a count, and then the elements that are not 0, in order. */
#ifndef VG_VECTOR_H
#define VG_VECTOR_H

#include <stddef.h>
#include <stdint.h>

enum { VG_VECTOR_MAX_LENGTH = 1 << 24, VG_VECTOR_MAX_PLANES = 8, VG_SPARSE = -1 };

typedef struct {
  int32_t length;
  int32_t planes; /* 0 for a real vector, or VG_SPARSE. The payload follows the header. */
} vg_vector;

typedef struct {
  int64_t place;
  double value;
} vg_entry;

typedef struct {
  vg_vector header;
  int64_t count;
  vg_entry entries[];
} vg_sparse_vector;

static inline const vg_sparse_vector *vg_as_sparse(const vg_vector *vector) {
  return (const vg_sparse_vector *)vector;
}

/* The words in one plane. */
static inline int vg_vector_words(int length) {
  return (length + 63) / 64;
}

/* The bytes of header and payload, for a vector that is not sparse. */
static inline size_t vg_vector_size(int length, int planes) {
  return sizeof(vg_vector) + 8 * (size_t)(planes ? planes * vg_vector_words(length) : length);
}

static inline double *vg_vector_reals(const vg_vector *vector) {
  return (double *)(vector + 1);
}

static inline uint64_t *vg_vector_plane(const vg_vector *vector, int plane) {
  return (uint64_t *)(vector + 1) + (size_t)plane * vg_vector_words(vector->length);
}

static inline double vg_sparse_get(const vg_sparse_vector *vector, int i) {
  for (int64_t low = 0, high = vector->count; low < high;) {
    int64_t middle = (low + high) / 2;
    if (vector->entries[middle].place == i) return vector->entries[middle].value;
    if (vector->entries[middle].place < i)
      low = middle + 1;
    else
      high = middle;
  }
  return 0;
}

/* Element `i`, counted from 0, of any kind. */
static inline double vg_vector_get(const vg_vector *vector, int i) {
  if (!vector->planes) return vg_vector_reals(vector)[i];
  if (vector->planes == VG_SPARSE) return vg_sparse_get(vg_as_sparse(vector), i);
  unsigned value = 0;
  for (int p = 0; p < vector->planes; p++)
    value |= (unsigned)(vg_vector_plane(vector, p)[i / 64] >> i % 64 & 1) << p;
  return value;
}

/* Writes all the elements of any kind. */
static inline void vg_vector_unpack(const vg_vector *vector, double *out) {
  for (int i = 0; i < vector->length; i++)
    out[i] = vector->planes == VG_SPARSE ? 0 : vg_vector_get(vector, i);
  for (int64_t k = 0; vector->planes == VG_SPARSE && k < vg_as_sparse(vector)->count; k++)
    out[vg_as_sparse(vector)->entries[k].place] = vg_as_sparse(vector)->entries[k].value;
}

#endif
