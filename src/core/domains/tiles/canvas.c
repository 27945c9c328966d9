#include "core/domains/tiles/canvas.h"

int vg_rules_images(const vg_rules *rules, int place, int images[VG_CANVAS_VIEWS]) {
  int count = 1;
  images[0] = place;
  for (int view = 1; rules->views >> view; view++) {
    if (!(rules->views >> view & 1)) continue;
    int image = vg_rules_image(rules, place, view), earlier = 0;
    while (earlier < count && images[earlier] != image)
      earlier++;
    if (earlier == count) images[count++] = image;
  }
  return count;
}

vg_box vg_canvas_box(const vg_canvas *canvas, int least, int most) {
  int width = canvas->rules->width, height = canvas->rules->height;
  int wide = vg_canvas_draw(canvas, least, most), tall = vg_canvas_draw(canvas, least, most);
  int left = vg_canvas_draw(canvas, 0, width - 1) - wide / 2;
  int top = vg_canvas_draw(canvas, 0, height - 1) - tall / 2;
  return (vg_box){vg_within(left, width), vg_within(top, height), vg_within(left + wide - 1, width),
                  vg_within(top + tall - 1, height)};
}

void vg_canvas_impose(vg_canvas *canvas) {
  const vg_rules *rules = canvas->rules;
  uint8_t *tiles = canvas->tiles;
  int area = vg_canvas_area(canvas);
  for (int place = 0; rules->views > 1 && place < area; place++) {
    int images[VG_CANVAS_VIEWS], count = vg_rules_images(rules, place, images);
    uint8_t code = rules->kinds[tiles[place]].is_lone ? rules->ground : tiles[place];
    for (int i = 1; i < count; i++) {
      bool stands_alone = code == rules->ground && rules->kinds[tiles[images[i]]].is_lone;
      if (!stands_alone) tiles[images[i]] = code;
    }
  }
  for (int place = 0; place < area; place++)
    tiles[place] = rules->fixed[place] ? rules->fixed[place] : tiles[place];
}

void vg_canvas_cross(vg_canvas *canvas, const uint8_t *mate) {
  int width = canvas->rules->width, height = canvas->rules->height;
  vg_box box = vg_canvas_box(canvas, 1, width > height ? width : height);
  if (vg_canvas_chance(canvas, 0.5)) {
    box.left = box.top = 0;
    if (vg_canvas_chance(canvas, 0.5))
      box.right = width - 1;
    else
      box.bottom = height - 1;
  }
  for (int x = box.left; x <= box.right; x++)
    for (int place = x * height + box.top; place <= x * height + box.bottom; place++)
      vg_canvas_stand(canvas, place, mate[place]);
}

static int shape_at(const vg_canvas *canvas, const uint8_t *groups, int x, int y) {
  static const vg_point STEPS[] = {{0, -1}, {1, -1}, {1, 0},  {1, 1},
                                   {0, 1},  {-1, 1}, {-1, 0}, {-1, -1}};
  int width = canvas->rules->width, height = canvas->rules->height, shape = 0;
  int group = groups[canvas->tiles[x * height + y]];
  for (int way = 0; way < 8; way++) {
    int place = vg_within(x + STEPS[way].x, width) * height + vg_within(y + STEPS[way].y, height);
    shape |= (groups[canvas->tiles[place]] == group) << way;
  }
  return shape;
}

int vg_canvas_erode(vg_canvas *canvas, const uint8_t *groups, const uint8_t *lacking, bool mends) {
  const vg_rules *rules = canvas->rules;
  int faults = 0;
  for (bool has_changed = true; has_changed;) {
    has_changed = false;
    faults = 0;
    for (int x = 0, place = 0; x < rules->width; x++)
      for (int y = 0; y < rules->height; y++, place++) {
        int code = canvas->tiles[place];
        if (!groups[code] || !lacking[(code - 1) * 256 + shape_at(canvas, groups, x, y)]) continue;
        if (mends) vg_canvas_paint(canvas, place, rules->ground);
        has_changed |= canvas->tiles[place] != code;
        faults++;
      }
  }
  return faults;
}
