#include "core/domains/ship/shipyard.h"

static void trace_edge(vg_edge *edge, const vg_grid *shape, vg_side side) {
  bool level = side == VG_UP || side == VG_DOWN;
  int across = side == VG_DOWN ? shape->height - 1 : side == VG_RIGHT ? shape->width - 1 : 0;
  int first = -1;
  edge->length = level ? shape->width : shape->height;
  for (int i = 0; i < edge->length; i++) {
    if (!vg_grid_get(shape, level ? i : across, level ? across : i)) continue;
    edge->bits[i / 64] |= 1ull << i % 64;
    if (first < 0) first = i;
    edge->middle = first + i + 1;
  }
}

void vg_shipyard_add(vg_shipyard *yard, vg_part *part, const vg_grid *shape) {
  int width = part->width = shape->width, height = part->height = shape->height;
  uint64_t *mask = vg_part_mask(yard, part, false), *mirrored = vg_part_mask(yard, part, true);
  for (int y = 0; y < height; y++)
    for (int x = 0, back = width - 1; x < width; x++, back--) {
      if (!vg_grid_get(shape, x, y)) continue;
      mask[x / 64 * height + y] |= 1ull << x % 64;
      mirrored[back / 64 * height + y] |= 1ull << back % 64;
      part->area++;
      part->right_area += x >= width / 2;
    }
  for (vg_side side = VG_UP; side <= VG_RIGHT; side++)
    trace_edge(&part->edges[side], shape, side);
  yard->by_number[part->kind][part->number] = (int16_t)(part - yard->parts + 1);
}

int vg_shipyard_missing(const vg_shipyard *yard, const vg_schema *schema) {
  for (int i = 0; i < schema->count; i++)
    if (!yard->by_number[schema->commands[i].kind][schema->commands[i].number]) return i;
  return -1;
}
