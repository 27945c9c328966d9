/* Stamping and measuring a ship. Built for each instruction set, chiefly for its bit counts. */
#include "core/base/simd.h"
#include "core/domains/ship/ship.h"

#define COUNT __builtin_popcountll

VG_INLINE int least(int a, int b) {
  return a < b ? a : b;
}

/* The bits of word `w` that lie before column `end`. */
VG_INLINE uint64_t before(int end, int w) {
  end -= 64 * w;
  return end >= 64 ? ~0ull : end <= 0 ? 0 : (1ull << end) - 1;
}

/* Draws a strip of a part's mask with its corner at (x, y) of the layers, as far as it falls on
 * them. Returns the number of pixels drawn. */
static int stamp_strip(const vg_survey *survey, const vg_part *part, const uint64_t *strip, int x,
                       int y, int width) {
  vg_grid *footprint = survey->layers[VG_FOOTPRINT];
  uint64_t *restrict all = footprint->words, *restrict solid = survey->layers[VG_SOLID]->words;
  uint64_t *restrict overlap = survey->layers[VG_OVERLAP]->words;
  uint64_t is_solid = part->kind == VG_CONNECTOR ? 0 : ~0ull;
  int stride = vg_grid_stride(footprint->width), drawn = 0;
  int first = y < 0 ? -y : 0, last = least(part->height, footprint->height - y);
  for (int w = x < 0 ? 0 : x / 64; w < stride && 64 * w < x + width; w++) {
    int left = x > 64 * w ? x - 64 * w : 0, right = x > 64 * w ? 0 : 64 * w - x;
    uint64_t inside = before(footprint->width, w);
    for (int row = first, at = (y + first) * stride + w; row < last; row++, at += stride) {
      uint64_t bits = strip[row] << left >> right & inside;
      overlap[at] |= all[at] & bits;
      all[at] |= bits;
      solid[at] |= bits & is_solid;
      drawn += COUNT(bits);
    }
  }
  return drawn;
}

/* Marks where the lane of a weapon or thruster starts: the row next to it, over its width. */
static void start_lane(const vg_survey *survey, const vg_part *part, int x, int y) {
  bool weapon = part->kind == VG_WEAPON;
  vg_grid *lanes = survey->layers[weapon ? VG_LINE_OF_FIRE : VG_EXHAUST];
  int row = weapon ? least(y, lanes->height) - 1 : y + part->height > 0 ? y + part->height : 0;
  if (row >= 0 && row < lanes->height)
    vg_grid_set_span(lanes, x < 0 ? 0 : x, least(x + part->width, lanes->width), row);
}

static int stamp(const vg_shipyard *yard, const vg_survey *survey, const vg_placement *placed,
                 bool mirrored) {
  const vg_part *part = placed->part;
  const uint64_t *strip = vg_part_mask(yard, part, mirrored);
  int x = mirrored ? -placed->x - part->width : placed->x, y = placed->y - survey->top, drawn = 0;
  for (int from = 0; from < part->width; from += 64, strip += part->height)
    drawn += stamp_strip(survey, part, strip, x + from, y, least(part->width - from, 64));
  if (part->kind == VG_WEAPON || part->kind == VG_THRUSTER) start_lane(survey, part, x, y);
  return drawn;
}

/* Draws every part. What lies left of the axis shows on the right as its mirror image. */
static void stamp_all(const vg_shipyard *yard, const vg_survey *survey, int count, vg_ship *ship) {
  int pixels = 0, drawn = 0;
  for (const vg_placement *placed = survey->placements; count > 0; count--, placed++) {
    const vg_part *part = placed->part;
    pixels += placed->on_axis ? part->right_area : part->area;
    drawn += stamp(yard, survey, placed, false);
    if (placed->x < 0 && !placed->on_axis) drawn += stamp(yard, survey, placed, true);
    ship->weapons += (part->kind == VG_WEAPON) * (2 - placed->on_axis);
    ship->thrusters += (part->kind == VG_THRUSTER) * (2 - placed->on_axis);
  }
  ship->violations[VG_OUT_OF_BOUNDS] = (double)(pixels - drawn) / pixels;
}

/* Carries the starts of lanes up (-1) or down (1), and keeps the obstacles in them. Returns the
 * number of those pixels. */
VG_INLINE int sweep(vg_grid *lanes, const vg_grid *obstacles, int direction) {
  int stride = vg_grid_stride(lanes->width), height = lanes->height, blocked = 0;
  for (int w = 0; w < stride; w++) {
    uint64_t lane = 0;
    int at = (direction < 0 ? height - 1 : 0) * stride + w;
    for (int y = 0; y < height; y++, at += direction * stride) {
      lane |= lanes->words[at];
      lanes->words[at] = lane & obstacles->words[at];
      blocked += COUNT(lanes->words[at]);
    }
  }
  return blocked;
}

/* As vg_grid_outline with 4 neighbours, but a pixel on the axis has its mirror image beside it. */
static int trace_outline(vg_grid *outline, const vg_grid *half) {
  int stride = vg_grid_stride(half->width), words = stride * half->height, length = 0;
  const uint64_t *all = half->words;
  for (int w = 0; w < stride; w++)
    for (int at = w; at < words; at += stride) {
      uint64_t left = all[at] << 1 | (w ? all[at - 1] >> 63 : 1);
      uint64_t right = all[at] >> 1 | (w + 1 < stride ? all[at + 1] << 63 : 0);
      uint64_t around =
          at >= stride && at + stride < words ? all[at - stride] & all[at + stride] : 0;
      outline->words[at] = all[at] & ~(left & right & around);
      length += COUNT(outline->words[at]);
    }
  return length;
}

/* The area of the largest segment of the whole ship. A segment that reaches the axis joins its
 * mirror image; no others are joined by mirroring. */
static int largest_segment(vg_survey *survey) {
  vg_labels labels = survey->labels = vg_grid_label(survey->layers[VG_FOOTPRINT], 4, survey->runs);
  survey->main_segment = vg_runs_areas(survey->runs, labels, survey->areas);
  int largest = labels.segments ? survey->areas[survey->main_segment] : 0;
  for (const vg_run *run = survey->runs; run < survey->runs + labels.runs; run++) {
    if (run->start > 0 || 2 * survey->areas[run->segment] <= largest) continue;
    largest = 2 * survey->areas[run->segment];
    survey->main_segment = run->segment;
    if (labels.segments == 1) break;
  }
  return largest;
}

static double mismatch(const vg_survey *survey, const vg_schema *schema) {
  int pixels = 0, unmatched = 0;
  for (int i = 1; i < schema->count; i++) {
    const vg_placement *child = &survey->placements[i];
    const vg_placement *parent = &survey->placements[schema->commands[i].parent];
    vg_side side = schema->commands[i].side;
    bool level = side == VG_UP || side == VG_DOWN;
    int offset = level ? child->x - parent->x : child->y - parent->y;
    int from = level && parent->on_axis ? -parent->x : least(offset, 0);
    vg_joint joint =
        vg_edge_joint(vg_facing_edge(parent, side), &child->part->edges[side ^ 1], offset, from);
    pixels += joint.pixels, unmatched += joint.unmatched;
  }
  return pixels ? (double)unmatched / pixels : 0;
}

/* The area above a line `quarters` of the way down. A row that the line cuts counts in part. */
static double area_above(const int *above, int height, int quarters) {
  int row = height * quarters / 4;
  return above[row] + (above[row + 1] - above[row]) * (height * quarters % 4) / 4.0;
}

/* The metrics of balance, over a box that holds some pixels. Returns the area of the half. */
static int measure_balance(const vg_grid *half, vg_box box, vg_ship *ship) {
  int above[VG_CANVAS_MAX_SIDE + 1], right = box.x + box.width,
                                     stride = vg_grid_stride(half->width);
  int area = above[0] = 0, inner = 0;
  int64_t moment = 0;
  for (int w = 0; w < stride; w++) {
    uint64_t whole = before(right / 2, w), cut = before((right + 1) / 2, w);
    const uint64_t *word = vg_grid_row(half, box.y) + w;
    for (int y = 0, sum = 0; y < box.height; y++, word += stride) {
      sum += COUNT(*word);
      area = above[y + 1] = sum + (w ? above[y + 1] : 0);
      inner += COUNT(*word & whole) + COUNT(*word & cut);
      moment += (int64_t)COUNT(*word) * (2 * y + 1);
    }
  }
  double top = area_above(above, box.height, 2);
  double middle = area_above(above, box.height, 3) - area_above(above, box.height, 1);
  ship->raw[VG_TOP] = top / (area - top);
  ship->raw[VG_MIDDLE_X] = (double)inner / (2 * area - inner);
  ship->raw[VG_MIDDLE_Y] = middle / (area - middle);
  ship->raw[VG_CENTER_OF_MASS] = (double)moment / (2.0 * area * box.height);
  return area;
}

static double shortfall(int count, int wanted) {
  return count < wanted ? 1 - (double)count / wanted : 0;
}

static void measure_pixels(vg_survey *survey, vg_box box, vg_ship *ship) {
  vg_grid **layers = survey->layers, *footprint = layers[VG_FOOTPRINT];
  double half = measure_balance(footprint, box, ship), *violations = ship->violations;
  int width = ship->width = 2 * (box.x + box.width), height = ship->height = box.height;
  int border = width * height - (height > 2 ? (width - 2) * (height - 2) : 0);
  ship->top = survey->top + box.y;
  ship->area = 2 * (int)half;
  ship->raw[VG_ASPECT] = (double)width / height;
  ship->raw[VG_FILL] = 2 * half / (width * height);
  ship->raw[VG_OUTLINE_LENGTH] = 2.0 * trace_outline(layers[VG_OUTLINE], footprint) / border;
  violations[VG_DISCONNECTED] = shortfall(largest_segment(survey), ship->area);
  violations[VG_OVERLAPPING] = vg_grid_area(layers[VG_OVERLAP]) / half;
  violations[VG_FIRE_BLOCKED] = sweep(layers[VG_LINE_OF_FIRE], footprint, -1) / half;
  violations[VG_EXHAUST_BLOCKED] = sweep(layers[VG_EXHAUST], layers[VG_SOLID], 1) / half;
}

void VG_KERNEL(vg_ship_measure)(const vg_shipyard *yard, const vg_schema *schema, vg_survey *survey,
                                vg_ship *ship) {
  *ship = (vg_ship){.top = survey->top, .width = 2, .height = 1};
  stamp_all(yard, survey, schema->count, ship);
  vg_box box = vg_grid_bounds(survey->layers[VG_FOOTPRINT]);
  if (box.width) measure_pixels(survey, box, ship); /* a tiny canvas may show nothing */
  ship->raw[VG_MISMATCH] = mismatch(survey, schema);
  ship->violations[VG_TOO_SMALL] = shortfall(ship->width * ship->height, yard->rules.least_size);
  ship->violations[VG_FEW_WEAPONS] = shortfall(ship->weapons, yard->rules.least_weapons);
  ship->violations[VG_FEW_THRUSTERS] = shortfall(ship->thrusters, yard->rules.least_thrusters);
}
