#include "core/domains/sprite/sprite.h"

#include "core/image/tone.h"

#include <string.h>

static const uint64_t ONES = 0x0101010101010101U;

/* A flag of 1 in each of eight bytes that equals `value`. All are under 128. */
static uint64_t matching_bytes(uint64_t bytes, int value) {
  return ~((bytes ^ ONES * value) + ONES * 0x7f) >> 7 & ONES;
}

/* Eight such flags as eight bits. */
static uint64_t gather_flags(uint64_t flags) {
  return flags * 0x0102040810204080U >> 56;
}

static int count_flags(uint64_t flags) {
  return (int)(flags * ONES >> 56);
}

/* Up to eight pixels as the bytes of a word. */
static uint64_t load_pixels(const uint8_t *pixels, int count) {
  uint64_t bytes = 0;
  if (count >= 8)
    memcpy(&bytes, pixels, 8);
  else
    memcpy(&bytes, pixels, count);
  return bytes;
}

void vg_sprite_bits(const vg_sprite *sprite, uint64_t *words) {
  int count = vg_sprite_pixel_count(&sprite->extent);
  for (int i = 0; i < count; i += 8) {
    uint64_t bytes = load_pixels(vg_sprite_pixels(sprite) + i, count - i);
    for (int color = 0; bytes && color < sprite->color_count; color++) {
      uint64_t bits = gather_flags(matching_bytes(bytes, color + 1));
      unsigned at = color * count + i;
      words[at / 64] |= bits << at % 64;
      if (at % 64 > 56 && bits >> (64 - at % 64)) words[at / 64 + 1] |= bits >> (64 - at % 64);
    }
  }
}

size_t vg_sprite_scratch(const vg_extent *extent) {
  return (sizeof(vg_run) + sizeof(int32_t)) * vg_grid_most_runs(extent->height, extent->width);
}

/* The bars of the whole sprite, as the runs of a grid that lies on its side. */
static int list_bars(const vg_sprite *sprite, vg_run *bars) {
  int width = sprite->extent.width, height = sprite->extent.height, count = 0;
  for (int x = 0; x < width; x++) {
    const uint8_t *column = vg_sprite_pixels(sprite) + vg_half_column(width, x) * height;
    for (int y = 0; y < height; y++) {
      int start = y;
      while (y < height && column[y])
        y++;
      if (y > start) bars[count++] = (vg_run){start, y, x, 0};
    }
  }
  return count;
}

void vg_sprite_measure(vg_sprite *sprite, void *scratch) {
  vg_extent *extent = &sprite->extent;
  vg_run *bars = scratch;
  int count = list_bars(sprite, bars), top = extent->height, end = 0;
  *extent = (vg_extent){.width = extent->width, .height = extent->height};
  if (count == 0) return;
  int32_t *areas = (int32_t *)(bars + count);
  int largest = vg_runs_areas(bars, (vg_labels){count, vg_runs_label(bars, count, 4)}, areas);
  for (int i = 0; i < count; i++) {
    extent->area += bars[i].end - bars[i].start;
    top = bars[i].start < top ? bars[i].start : top;
    end = bars[i].end > end ? bars[i].end : end;
  }
  extent->disconnected = extent->area - areas[largest];
  extent->box_width = extent->width - 2 * bars[0].y;
  extent->box_height = end - top;
}

double vg_sprite_plainness(const vg_sprite *sprite) {
  int count = vg_sprite_pixel_count(&sprite->extent), solid = 0, commonest = 0;
  for (int color = 1; color <= sprite->color_count; color++) {
    int found = 0;
    for (int i = 0; i < count; i += 8)
      found +=
          count_flags(matching_bytes(load_pixels(vg_sprite_pixels(sprite) + i, count - i), color));
    solid += found;
    commonest = found > commonest ? found : commonest;
  }
  return solid ? (double)commonest / solid : 0;
}

void vg_sprite_fill_grid(const vg_sprite *sprite, vg_grid *grid) {
  for (int y = 0; y < grid->height; y++)
    for (int x = 0; x < grid->width; x++)
      vg_grid_set(grid, x, y, vg_sprite_get(sprite, x, y));
}

void vg_sprite_shares(const vg_sprite *sprite, double *shares) {
  int half = vg_half_width(sprite->extent.width), height = sprite->extent.height;
  for (int band = 0; band < VG_SPRITE_BANDS; band++) {
    int top = band * height / VG_SPRITE_BANDS, end = (band + 1) * height / VG_SPRITE_BANDS;
    int counts[1 + VG_SPRITE_MAX_COLORS] = {0};
    for (int y = top; y < end; y++)
      for (int x = 0; x < half; x++)
        counts[vg_sprite_pixels(sprite)[x * height + y]]++;
    for (int color = 0; end > top && color < sprite->color_count; color++)
      shares[band * sprite->color_count + color] = (double)counts[color + 1] / (half * (end - top));
  }
}

/* Later colours lie over earlier ones. A patch is lit along its top and left, and dark along its
 * bottom and right; it throws a shadow on what lies under it; and the lower edges are inked. */
static int tone_at(const vg_sprite *sprite, int x, int y) {
  int here = vg_sprite_get(sprite, x, y);
  int up = vg_sprite_get(sprite, x, y - 1), left = vg_sprite_get(sprite, x - 1, y);
  int down = vg_sprite_get(sprite, x, y + 1), right = vg_sprite_get(sprite, x + 1, y);
  if (!up || !left) return down && right ? 1 + !up : 0;
  if (!down || !right) return -2 - !down;
  if (up > here || left > here) return -2;
  if (up < here || left < here) return 1;
  bool near_edge = !vg_sprite_get(sprite, x, y + 2) || !vg_sprite_get(sprite, x + 1, y + 2);
  return down < here || right < here || near_edge ? -1 : 0;
}

void vg_sprite_paint(const vg_sprite *sprite, bool bevel, vg_image *image) {
  for (int y = 0; y < image->height; y++) {
    for (int x = 0; x < image->width; x++) {
      int color = vg_sprite_get(sprite, x, y);
      if (!color) continue;
      vg_color flat = sprite->palette[color - 1];
      *vg_image_at(image, x, y) = bevel ? vg_tone(flat, tone_at(sprite, x, y)) : flat;
    }
  }
}
