/* An array of finite numbers that never changes: features, network inputs and outputs.
 *
 * A real vector holds doubles. A packed one holds small whole numbers as bit planes: bit p of
 * element i is bit i % 64 of word i / 64 of plane p. Bits past the length are zero. */
#ifndef VG_VECTOR_H
#define VG_VECTOR_H

#include <stddef.h>
#include <stdint.h>

enum { VG_VECTOR_MAX_LENGTH = 1 << 24, VG_VECTOR_MAX_PLANES = 8 };

typedef struct {
  int32_t length;
  int32_t planes; /* 0 for a real vector. The payload follows the header. */
} vg_vector;

/* The words in one plane. */
static inline int vg_vector_words(int length) {
  return (length + 63) / 64;
}

/* The bytes of header and payload. */
static inline size_t vg_vector_size(int length, int planes) {
  return sizeof(vg_vector) + 8 * (size_t)(planes ? planes * vg_vector_words(length) : length);
}

static inline double *vg_vector_reals(const vg_vector *vector) {
  return (double *)(vector + 1);
}

static inline uint64_t *vg_vector_plane(const vg_vector *vector, int plane) {
  return (uint64_t *)(vector + 1) + (size_t)plane * vg_vector_words(vector->length);
}

/* Element `i`, counted from 0, of either kind. */
static inline double vg_vector_get(const vg_vector *vector, int i) {
  if (!vector->planes) return vg_vector_reals(vector)[i];
  unsigned value = 0;
  for (int p = 0; p < vector->planes; p++)
    value |= (unsigned)(vg_vector_plane(vector, p)[i / 64] >> i % 64 & 1) << p;
  return value;
}

#endif
