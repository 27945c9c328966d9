#include "core/base/simd.h"
#include "core/grid/grid.h"

int VG_KERNEL(vg_count_bits)(const uint64_t *words, int count) {
  int bits = 0;
  for (int i = 0; i < count; i++)
    bits += __builtin_popcountll(words[i]);
  return bits;
}
