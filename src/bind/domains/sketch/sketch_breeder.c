/* The functions of a map-sketch domain that depend on its options, as closures over them. */
#include "bind/base/rng.h"
#include "bind/domains/sketch/sketch.h"

typedef enum { MOST, LEAST, UNIFORM } start_counts;

typedef struct {
  int width, height;
  vg_range bases, resources, changes;
  double walls;
  start_counts counts;
} settings;

static const settings *settings_of(lua_State *L) {
  return lua_touserdata(L, lua_upvalueindex(1));
}

static const vg_sketch *check_map(lua_State *L, int index, const settings *self) {
  return vg_check_sized_sketch(L, index, "map", self->width, self->height);
}

static int draw_from(vg_range range, vg_rng *rng) {
  return range.least + (int)vg_rng_below(rng, range.most - range.least + 1);
}

static vg_range starting_count(vg_range range, start_counts counts, vg_rng *rng) {
  int count = counts == MOST ? range.most : counts == LEAST ? range.least : draw_from(range, rng);
  return (vg_range){count, count};
}

static int push_start(lua_State *L, double walls, start_counts counts) {
  const settings *self = settings_of(L);
  vg_rng *rng = vg_check_rng(L, 1);
  vg_sketch *map = vg_push_sketch(L, self->width, self->height);
  vg_range bases = starting_count(self->bases, counts, rng);
  vg_range resources = starting_count(self->resources, counts, rng);
  VG_PICK(vg_sketch_scatter)(map, walls, rng);
  VG_PICK(vg_sketch_repair)(map, bases, resources, rng);
  return 1;
}

static int breeder_random(lua_State *L) {
  return push_start(L, settings_of(L)->walls, settings_of(L)->counts);
}

static int breeder_seeded(lua_State *L) {
  return push_start(L, 0, LEAST);
}

static int breeder_mutate(lua_State *L) {
  const settings *self = settings_of(L);
  const vg_sketch *parent = check_map(L, 1, self);
  vg_rng *rng = vg_check_rng(L, 2);
  vg_sketch *child = vg_push_sketch_copy(L, parent);
  VG_PICK(vg_sketch_mutate)(child, draw_from(self->changes, rng), rng);
  return 1;
}

static int breeder_crossover(lua_State *L) {
  const settings *self = settings_of(L);
  const vg_sketch *a = check_map(L, 1, self), *b = check_map(L, 2, self);
  vg_rng *rng = vg_check_rng(L, 3);
  VG_PICK(vg_sketch_cross)(vg_push_sketch_copy(L, a), b, rng);
  return 1;
}

static int outside(int count, vg_range range) {
  return count < range.least ? range.least - count : count > range.most ? count - range.most : 0;
}

/* How many bases and resources are missing or too many. */
static int miscount(const vg_sketch *map, const settings *self) {
  return outside(map->bases, self->bases) + outside(map->resources, self->resources);
}

static int breeder_repair(lua_State *L) {
  const settings *self = settings_of(L);
  const vg_sketch *map = check_map(L, 1, self);
  if (!miscount(map, self)) {
    lua_settop(L, 1);
    return 1;
  }
  vg_rng *rng = vg_check_rng(L, 2);
  VG_PICK(vg_sketch_repair)(vg_push_sketch_copy(L, map), self->bases, self->resources, rng);
  return 1;
}

static int breeder_counts(lua_State *L) {
  const settings *self = settings_of(L);
  int wrong = miscount(check_map(L, 1, self), self);
  lua_pushnumber(L, wrong / (wrong + 1.0));
  return 1;
}

static vg_range check_range(lua_State *L, int index, const char *name, int most) {
  int least = (int)vg_check_integer(L, index, name, 0, most);
  return (vg_range){least, (int)vg_check_integer(L, index + 1, name, least, most)};
}

/* new(width, height, walls, counts, then the least and most bases, resources and changes) */
static int breeder_new(lua_State *L) {
  static const char *const counts[] = {"most", "least", "uniform", NULL};
  static const luaL_Reg functions[] = {
      {"random", breeder_random},
      {"seeded", breeder_seeded},
      {"mutate", breeder_mutate},
      {"crossover", breeder_crossover},
      {"repair", breeder_repair},
      {"counts", breeder_counts},
      {NULL, NULL},
  };
  settings self;
  self.width = (int)vg_check_integer(L, 1, "width", 1, VG_SKETCH_MAX_SIDE);
  self.height = (int)vg_check_integer(L, 2, "height", 1, VG_SKETCH_MAX_SIDE);
  self.walls = vg_check_number(L, 3, "walls", 0, 1);
  self.counts = vg_check_choice(L, 4, "counts", counts);
  self.bases = check_range(L, 5, "bases", self.width * self.height);
  self.resources = check_range(L, 7, "resources", self.width * self.height - self.bases.most);
  self.changes = check_range(L, 9, "changes", self.width * self.height);
  lua_newtable(L);
  *(settings *)lua_newuserdatauv(L, sizeof self, 0) = self;
  luaL_setfuncs(L, functions, 1);
  return 1;
}

VG_MODULE(sketch_breeder) {
  static const luaL_Reg functions[] = {{"new", breeder_new}, {NULL, NULL}};
  return vg_open(L, functions, NULL);
}
