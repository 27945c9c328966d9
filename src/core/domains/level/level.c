#include "core/domains/level/level.h"

void vg_level_encode(vg_vector *out, const uint8_t *tiles, const uint8_t *channel_of,
                     int channels) {
  uint64_t *bits = vg_vector_plane(out, 0);
  for (int i = 0; i < out->length / channels; i++) {
    int channel = channel_of[tiles[i]], at = channels == 1 ? i : i * channels + channel;
    if (channels > 1 || channel) bits[at / 64] |= UINT64_C(1) << at % 64;
  }
}

void vg_level_stitch(double *out, const vg_vector *const *windows, int count, int step, bool mean) {
  int span = windows[0]->length / step;
  for (int block = 0; block < count + span - 1; block++, out += step) {
    int first = block < span ? 0 : block - span + 1, last = block < count ? block : count - 1;
    if (!mean) last = first;
    for (int w = first; w <= last; w++) {
      double weight = 1.0 / (w - first + 1); /* a running mean */
      for (int i = 0; i < step; i++)
        out[i] = out[i] * (1 - weight) + weight * vg_vector_get(windows[w], (block - w) * step + i);
    }
  }
}

static int greatest(const vg_vector *scores, int from, int count) {
  int best = 0;
  for (int i = 1; i < count; i++)
    if (vg_vector_get(scores, from + i) > vg_vector_get(scores, from + best)) best = i;
  return best;
}

void vg_level_decode(uint8_t *out, const vg_vector *scores, int channels) {
  for (int i = 0; i < scores->length / channels; i++)
    out[i] =
        channels == 1 ? vg_vector_get(scores, i) > 0.5 : greatest(scores, i * channels, channels);
}

void vg_level_census(double *out, const vg_map *level, const uint8_t *channel_of) {
  const uint8_t *tile = level->tiles;
  for (int x = 0; x < level->width; x++)
    for (int y = 0; y < level->height; y++)
      out[(size_t)channel_of[*tile++] * level->height + y]++;
}
