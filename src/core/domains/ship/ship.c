#include "core/domains/ship/ship.h"

#include <math.h>
#include <string.h>

double vg_ship_sigmoid(double x) {
  return 1 / (1 + exp(-5 * (x - 1)));
}

size_t vg_survey_size(const vg_ship_rules *rules) {
  int width = rules->width / 2, height = rules->height;
  return sizeof(vg_placement) * VG_SCHEMA_MAX_COMMANDS + VG_LAYERS * vg_grid_size(width, height) +
         (sizeof(vg_run) + sizeof(int32_t)) * vg_grid_most_runs(width, height);
}

/* The part touches its parent's box, with the middles of the two facing edges in line. */
static vg_placement place_beside(const vg_placement *parent, vg_side side, const vg_part *part) {
  int along = vg_edge_offset(vg_facing_edge(parent, side), &part->edges[side ^ 1]);
  int right = parent->x + parent->part->width, left = parent->on_axis ? -right : parent->x;
  vg_placement placed = {part, parent->x + along, parent->y + along, false};
  if (side == VG_LEFT || side == VG_RIGHT) {
    placed.x = side == VG_RIGHT ? right : left - part->width;
  } else {
    placed.y = parent->y + (side == VG_DOWN ? parent->part->height : -part->height);
    if (parent->on_axis) placed.x = -(part->width / 2), placed.on_axis = true;
  }
  placed.on_axis |= 2 * placed.x + part->width == 0;
  return placed;
}

static void place_parts(const vg_shipyard *yard, const vg_schema *schema, vg_placement *placed) {
  const vg_part *first = vg_part_of(yard, schema->commands);
  placed[0] =
      (vg_placement){first, -(first->width / 2), (yard->rules.height - first->height) >> 1, true};
  for (int i = 1; i < schema->count; i++) {
    const vg_command *command = &schema->commands[i];
    placed[i] = place_beside(&placed[command->parent], command->side, vg_part_of(yard, command));
  }
}

/* The box of the right half, cut to the canvas. The first part keeps it from being empty. */
static vg_box extent(const vg_ship_rules *rules, const vg_placement *placed, int count) {
  int right = 0, top = placed->y, bottom = top;
  for (; count > 0; count--, placed++) {
    if (placed->x + placed->part->width > right) right = placed->x + placed->part->width;
    if (-placed->x > right) right = -placed->x;
    if (placed->y < top) top = placed->y;
    if (placed->y + placed->part->height > bottom) bottom = placed->y + placed->part->height;
  }
  if (top < 0) top = 0;
  if (bottom > rules->height) bottom = rules->height;
  return (vg_box){0, top, right < rules->width / 2 ? right : rules->width / 2, bottom - top};
}

vg_survey vg_survey_start(const vg_shipyard *yard, const vg_schema *schema, void *scratch) {
  vg_survey survey = {.placements = scratch};
  place_parts(yard, schema, survey.placements);
  vg_box box = extent(&yard->rules, survey.placements, schema->count);
  size_t size = vg_grid_size(box.width, box.height);
  char *room = memset(survey.placements + schema->count, 0, VG_LAYERS * size);
  for (int i = 0; i < VG_LAYERS; i++, room += size) {
    survey.layers[i] = (vg_grid *)room;
    survey.layers[i]->width = box.width;
    survey.layers[i]->height = box.height;
  }
  survey.runs = (vg_run *)room;
  survey.areas = (int32_t *)(survey.runs + vg_grid_most_runs(box.width, box.height));
  survey.top = box.y;
  return survey;
}

/* Marks the pixels on one side of a part that face none of `other`, an edge that starts at
 * `other_start` along the same axis. */
static void mark_edge(const vg_survey *survey, const vg_placement *placed, vg_side side,
                      const vg_edge *other, int other_start, vg_grid *half) {
  if (placed->on_axis && side == VG_LEFT) side = VG_RIGHT;
  const vg_edge *edge = &placed->part->edges[side];
  bool level = side == VG_UP || side == VG_DOWN;
  for (int i = 0; i < edge->length; i++) {
    int x = placed->x + (level ? i : side == VG_RIGHT ? placed->part->width - 1 : 0);
    int y = placed->y + (!level ? i : side == VG_DOWN ? placed->part->height - 1 : 0);
    uint64_t facing = vg_edge_window(other, (level ? x : y) - other_start);
    if (!(vg_edge_window(edge, i) & ~facing & 1) || (x < 0 && placed->on_axis)) continue;
    x = x < 0 ? -1 - x : x, y -= survey->top;
    if (x < half->width && y >= 0 && y < half->height) vg_grid_set(half, x, y, true);
  }
}

void vg_survey_mismatches(const vg_survey *survey, const vg_schema *schema, vg_grid *half) {
  for (int i = 1; i < schema->count; i++) {
    const vg_placement *child = &survey->placements[i];
    const vg_placement *parent = &survey->placements[schema->commands[i].parent];
    vg_side side = schema->commands[i].side;
    bool level = side == VG_UP || side == VG_DOWN;
    mark_edge(survey, parent, side, &child->part->edges[side ^ 1], level ? child->x : child->y,
              half);
    mark_edge(survey, child, side ^ 1, vg_facing_edge(parent, side), level ? parent->x : parent->y,
              half);
  }
}

void vg_survey_unfold(const vg_survey *survey, const vg_ship *ship, const vg_grid *half,
                      vg_grid *out) {
  int axis = ship->width / 2;
  for (int y = 0; y < ship->height; y++)
    for (int x = 0; x < axis; x++) {
      bool value = vg_grid_get(half, x, y + ship->top - survey->top);
      vg_grid_set(out, axis + x, y, value);
      vg_grid_set(out, axis - 1 - x, y, value);
    }
}

/* Each cell takes the pixel under its centre. Going by runs skips the empty cells. */
void vg_survey_thumbnail(const vg_survey *survey, const vg_ship *ship, int side, uint64_t *bits) {
  int span = ship->width > ship->height ? ship->width : ship->height;
  const vg_run *run = survey->runs, *end = run + survey->labels.runs;
  for (int row = 0; row < side; row++) {
    int scaled = (2 * row + 1) * span - side * (span - ship->height);
    int y = scaled < 0 ? -1 : scaled / (2 * side) + ship->top - survey->top;
    while (run < end && run->y < y)
      run++;
    for (const vg_run *r = run; r < end && r->y == y; r++)
      for (int column = (2 * side * r->start + span - 1) / (2 * span);
           (2 * column + 1) * span < 2 * side * r->end; column++)
        bits[(column * side + row) / 64] |= 1ull << (column * side + row) % 64;
  }
}
