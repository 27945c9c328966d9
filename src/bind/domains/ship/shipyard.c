#include "bind/domains/ship/shipyard.h"

#include "bind/base/rng.h"
#include "bind/domains/ship/schema.h"
#include "bind/grid/grid.h"
#include "bind/image/image.h"
#include "core/domains/ship/ship.h"

#include <string.h>

static const vg_type shipyard_type = {.name = "vagary.shipyard"};

const vg_shipyard *vg_check_shipyard(lua_State *L, int index) {
  return vg_check(L, index, "shipyard", &shipyard_type);
}

void *vg_shipyard_scratch(lua_State *L, int index) {
  vg_shipyard *yard = lua_touserdata(L, index);
  const vg_part *last = &yard->parts[yard->first[VG_KINDS] - 1];
  return vg_part_mask(yard, last, false) + vg_part_words(last->width, last->height);
}

const vg_schema *vg_check_buildable(lua_State *L, int index, const vg_shipyard *yard) {
  const vg_schema *schema = vg_check_schema(L, index);
  int missing = vg_shipyard_missing(yard, schema);
  if (missing < 0) return schema;
  vg_command command = schema->commands[missing];
  vg_fail(L, "schema: command %d: the part library has no %c%s%d", missing + 1,
          VG_KIND_LETTERS[command.kind], command.number < 10 ? "0" : "", command.number);
}

/* Pushes a field of the table at `index` without running any Lua. */
static void push_field(lua_State *L, int index, const char *key) {
  index = lua_absindex(L, index);
  if (!lua_istable(L, index)) vg_expected(L, index, key, "a table that holds it");
  lua_pushstring(L, key);
  lua_rawget(L, index);
}

static int integer_field(lua_State *L, int index, const char *key, int low, int high) {
  push_field(L, index, key);
  int value = (int)vg_check_integer(L, -1, key, low, high);
  lua_pop(L, 1);
  return value;
}

static vg_ship_rules check_rules(lua_State *L, int index) {
  vg_ship_rules rules;
  rules.width = integer_field(L, index, "width", 2, VG_CANVAS_MAX_SIDE);
  rules.height = integer_field(L, index, "height", 1, VG_CANVAS_MAX_SIDE);
  rules.least_size = integer_field(L, index, "min_size", 0, VG_GRID_MAX_AREA);
  rules.least_weapons = integer_field(L, index, "min_weapons", 0, VG_SCHEMA_MAX_COMMANDS);
  rules.least_thrusters = integer_field(L, index, "min_thrusters", 0, VG_SCHEMA_MAX_COMMANDS);
  rules.most_parts = integer_field(L, index, "max_commands", 3, VG_SCHEMA_MAX_COMMANDS);
  if (rules.width % 2) vg_fail(L, "width: expected an even number, got %d", rules.width);
  return rules;
}

/* Sets the kind and number of item `i` of the array of parts at index 2, and returns its shape. */
static const vg_grid *check_part(lua_State *L, int i, vg_part *part) {
  static const char *const kinds[] = {"body", "cockpit", "connector", "thruster", "weapon", NULL};
  lua_rawgeti(L, 2, i + 1);
  part->number = integer_field(L, -1, "number", 0, VG_PART_NUMBERS - 1);
  push_field(L, -1, "kind");
  part->kind = vg_check_choice(L, -1, "kind", kinds);
  push_field(L, -2, "shape");
  const vg_grid *shape = vg_check_grid(L, -1, "shape");
  vg_box box = vg_grid_bounds(shape);
  if (box.width != shape->width || box.height != shape->height || box.width > VG_PART_MAX_SIDE ||
      box.height > VG_PART_MAX_SIDE)
    vg_fail(L, "shape: expected a trimmed grid of at most %d cells a side", VG_PART_MAX_SIDE);
  lua_pop(L, 3);
  return shape;
}

static void add_parts(lua_State *L, vg_shipyard *yard, int count, size_t room) {
  size_t words = 0;
  int kind = -1;
  yard->first[VG_KINDS] = count;
  for (int i = 0; i < count; i++) {
    vg_part *part = &yard->parts[i];
    const vg_grid *shape = check_part(L, i, part);
    if (part->kind == kind + 1) yard->first[++kind] = i;
    part->masks = words;
    words += vg_part_words(shape->width, shape->height);
    if (part->kind != kind || words > room) vg_fail(L, "parts: expected them sorted by kind");
    vg_shipyard_add(yard, part, shape);
  }
  if (kind != VG_KINDS - 1) vg_fail(L, "parts: expected some of every kind");
}

/* new(rules, parts): each part is { kind, number, shape }. */
static int shipyard_new(lua_State *L) {
  lua_settop(L, 2);
  vg_ship_rules rules = check_rules(L, 1);
  int count = vg_check_array(L, 2, "parts", VG_KINDS * VG_PART_NUMBERS);
  size_t words = 0;
  for (int i = 0; i < count; i++) {
    const vg_grid *shape = check_part(L, i, &(vg_part){0});
    words += vg_part_words(shape->width, shape->height);
  }
  size_t size = sizeof(vg_shipyard) + sizeof(vg_part) * count + sizeof(uint64_t) * words;
  vg_shipyard *yard = memset(lua_newuserdatauv(L, size + vg_survey_size(&rules), 1), 0, size);
  yard->rules = rules;
  add_parts(L, yard, count, words);
  lua_pushvalue(L, 1);
  lua_setiuservalue(L, -2, 1);
  vg_push_metatable(L, &shipyard_type);
  lua_setmetatable(L, -2);
  return 1;
}

/* random(yard, rng) */
static int shipyard_random(lua_State *L) {
  const vg_shipyard *yard = vg_check_shipyard(L, 1);
  vg_schema schema;
  vg_ship_random(yard, &schema, vg_check_rng(L, 2));
  vg_push_schema(L, &schema);
  return 1;
}

/* mutate(yard, schema, rng[, mutation]) */
static int shipyard_mutate(lua_State *L) {
  static const char *const names[] = {"remove", "change", "expand_vertically",
                                      "expand_horizontally", NULL};
  const vg_shipyard *yard = vg_check_shipyard(L, 1);
  const vg_schema *parent = vg_check_buildable(L, 2, yard);
  vg_rng *rng = vg_check_rng(L, 3);
  vg_schema child;
  memcpy(&child, parent, vg_schema_size(parent));
  if (lua_isnoneornil(L, 4))
    vg_ship_mutate(yard, &child, rng);
  else
    vg_ship_mutate_once(yard, &child, vg_check_choice(L, 4, "mutation", names), rng);
  vg_push_schema(L, &child);
  return 1;
}

/* shape(image[, background]): a copy with the background cleared, and a grid of the pixels that
 * are at least half opaque. */
static int shipyard_shape(lua_State *L) {
  const vg_image *image = vg_check_image(L, 1, "image");
  bool keyed = !lua_isnoneornil(L, 2);
  vg_color key = keyed ? vg_check_color(L, 2, "background") : (vg_color){0};
  vg_image *copy = vg_push_image(L, image->width, image->height);
  vg_grid *shape = vg_push_grid(L, image->width, image->height);
  for (int y = 0; y < image->height; y++)
    for (int x = 0; x < image->width; x++) {
      vg_color color = *vg_image_at(image, x, y);
      if (keyed && color.r == key.r && color.g == key.g && color.b == key.b) continue;
      *vg_image_at(copy, x, y) = color;
      vg_grid_set(shape, x, y, color.a >= 128);
    }
  return 2;
}

VG_MODULE(shipyard) {
  static const luaL_Reg functions[] = {{"new", shipyard_new},
                                       {"random", shipyard_random},
                                       {"mutate", shipyard_mutate},
                                       {"shape", shipyard_shape},
                                       {NULL, NULL}};
  return vg_open(L, functions, NULL);
}
