#include "core/distance/symbols.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

size_t vg_symbols_mismatch(const vg_symbols *a, const vg_symbols *b) {
  size_t count = 0;
  for (size_t i = 0; i < vg_symbols_area(a); i++)
    count += a->at[i] != b->at[i];
  return count;
}

static uint64_t hash_of_block(const vg_symbols *cells, int x, int y, int width, int height) {
  uint64_t hash = (uint64_t)height << 32 | (uint32_t)width;
  for (int column = x; column < x + width; column++)
    for (int row = y; row < y + height; row++)
      hash = vg_scramble(hash) + cells->at[(size_t)column * cells->height + row];
  return hash;
}

int vg_symbols_edits(const vg_symbols *a, const vg_symbols *b, uint64_t *scratch) {
  uint64_t *from = scratch, *to = from + a->width, *costs = to + b->width;
  for (int x = 0; x < a->width; x++)
    from[x] = hash_of_block(a, x, 0, 1, a->height);
  for (int x = 0; x < b->width; x++)
    to[x] = hash_of_block(b, x, 0, 1, b->height);
  for (int j = 0; j <= b->width; j++)
    costs[j] = j;
  for (int i = 0; i < a->width; i++) {
    uint64_t diagonal = costs[0]++;
    for (int j = 0; j < b->width; j++) {
      uint64_t replace = diagonal + (from[i] != to[j]);
      diagonal = costs[j + 1];
      uint64_t skip = 1 + (costs[j] < diagonal ? costs[j] : diagonal);
      costs[j + 1] = replace < skip ? replace : skip;
    }
  }
  return (int)costs[b->width];
}

static int by_hash(const void *a, const void *b) {
  uint64_t one = ((const vg_block_share *)a)->hash, other = ((const vg_block_share *)b)->hash;
  return (one > other) - (one < other);
}

size_t vg_symbols_patterns(vg_block_share *out, const vg_symbols *cells, int size) {
  int width = size < cells->width ? size : cells->width;
  int height = size < cells->height ? size : cells->height;
  size_t blocks = 0, listed = 0, different = 0;
  if (vg_symbols_area(cells) == 0) return 0;
  for (int x = 0; x + width <= cells->width; x++)
    for (int y = 0; y + height <= cells->height; y++, blocks++) {
      uint64_t hash = hash_of_block(cells, x, y, width, height);
      /* A run of equal blocks is listed once, which leaves far fewer to sort. */
      if (listed == 0 || out[listed - 1].hash != hash) out[listed++] = (vg_block_share){hash, 0};
      out[listed - 1].share++;
    }
  qsort(out, listed, sizeof *out, by_hash);
  for (size_t i = 0; i < listed; i++) {
    if (different > 0 && out[different - 1].hash == out[i].hash)
      out[different - 1].share += out[i].share;
    else
      out[different++] = out[i];
  }
  for (size_t i = 0; i < different; i++)
    out[i].share /= (double)blocks;
  return different;
}

double vg_pattern_distance(const vg_block_share *a, size_t a_count, const vg_block_share *b,
                           size_t b_count) {
  if (a_count == 0 || b_count == 0) return a_count != b_count;
  double sum = 0;
  size_t i = 0, j = 0;
  while (i < a_count || j < b_count) {
    if (j == b_count || (i < a_count && a[i].hash < b[j].hash)) {
      sum += a[i++].share;
    } else if (i == a_count || b[j].hash < a[i].hash) {
      sum += b[j++].share;
    } else {
      double p = a[i++].share, q = b[j++].share, mean = (p + q) / 2;
      sum += p * log2(p / mean) + q * log2(q / mean);
    }
  }
  return sqrt(fmin(fmax(sum / 2, 0), 1));
}

static bool fits_in_bytes(const vg_symbols *cells) {
  for (size_t i = 0; i < vg_symbols_area(cells); i++)
    if (cells->at[i] > UINT8_MAX) return false;
  return true;
}

static void write_bytes(uint8_t *out, const vg_symbols *cells, int cell_size) {
  for (size_t i = 0; i < vg_symbols_area(cells); i++)
    for (int byte = 0; byte < cell_size; byte++)
      *out++ = (uint8_t)(cells->at[i] >> 8 * byte);
}

static double deflated_size(z_stream *stream, uint8_t *bytes, size_t size) {
  uint8_t unread[4096];
  deflateReset(stream);
  stream->next_in = bytes;
  stream->avail_in = size;
  do {
    stream->next_out = unread;
    stream->avail_out = sizeof unread;
  } while (deflate(stream, Z_FINISH) == Z_OK);
  return (double)stream->total_out;
}

vg_status vg_compression_distance(const vg_symbols *a, const vg_symbols *b, double *distance) {
  int cell_size = fits_in_bytes(a) && fits_in_bytes(b) ? 1 : 4;
  size_t a_size = cell_size * vg_symbols_area(a), b_size = cell_size * vg_symbols_area(b);
  if (a_size > VG_COMPRESSION_MAX_BYTES || b_size > VG_COMPRESSION_MAX_BYTES) return VG_TOO_LARGE;
  /* The compressor would give equal things a small distance, and would mind their order. */
  int order = a_size == b_size ? memcmp(a->at, b->at, sizeof *a->at * vg_symbols_area(a))
                               : (int)a_size - (int)b_size;
  *distance = 0;
  if (order == 0) return VG_OK;

  /* A negative window leaves out zlib's header, and little memory is quick to clear. */
  enum { WINDOW = -15, MEMORY = 4 };
  z_stream stream = {0};
  uint8_t *bytes = malloc(a_size + b_size + 1);
  if (!bytes || deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, WINDOW, MEMORY,
                             Z_DEFAULT_STRATEGY) != Z_OK) {
    free(bytes);
    return VG_NO_MEMORY;
  }
  uint8_t *a_bytes = order < 0 ? bytes : bytes + b_size;
  uint8_t *b_bytes = order < 0 ? bytes + a_size : bytes;
  write_bytes(a_bytes, a, cell_size);
  write_bytes(b_bytes, b, cell_size);
  double one = deflated_size(&stream, a_bytes, a_size);
  double other = deflated_size(&stream, b_bytes, b_size);
  double both = deflated_size(&stream, bytes, a_size + b_size);
  *distance = fmax(both - fmin(one, other), 1) / fmax(one, other);
  deflateEnd(&stream);
  free(bytes);
  return VG_OK;
}
