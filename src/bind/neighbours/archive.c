#include "bind/neighbours/archive.h"

#include <string.h>

typedef struct {
  vg_vector kind; /* the header that all its vectors have */
  int64_t used, room;
  char vectors[];
} vg_block;

/* Some of the vectors of the block that is its user value. */
typedef struct {
  int first, count;
} vg_archive;

static const vg_type archive_type = {.name = "vagary.archive"};

static size_t size_of(const vg_block *block) {
  return vg_vector_size(block->kind.length, block->kind.planes);
}

static vg_block *push_block(lua_State *L, int archive) {
  lua_getiuservalue(L, archive, 1);
  return lua_touserdata(L, -1);
}

static bool are_of_kind(vg_rows points, vg_vector kind) {
  for (int i = 0; i < points.count; i++)
    if (points.rows[i]->planes != kind.planes || points.rows[i]->length != kind.length)
      return false;
  return kind.planes != VG_SPARSE;
}

int vg_archive_new(lua_State *L) {
  lua_settop(L, 3);
  vg_archive *made = lua_newuserdatauv(L, sizeof *made, 1), kept = {0};
  vg_block *block = NULL;
  if (!lua_isnil(L, 2)) {
    kept = *(vg_archive *)vg_check(L, 2, "earlier", &archive_type);
    block = push_block(L, 2);
  }
  vg_rows added = vg_check_points(L, 1, "points", -1);
  int count = kept.count + added.count;
  int forgotten = lua_isnil(L, 3) ? 0 : (int)vg_check_integer(L, 3, "forgotten", 0, count);
  if (count == 0 || count > VG_MAX_ROWS) return 0;
  vg_vector kind = block ? block->kind : *added.rows[0];
  if (!are_of_kind(added, kind)) return 0;

  size_t size = vg_vector_size(kind.length, kind.planes);
  if (block && kept.first + kept.count == block->used && block->used + added.count <= block->room) {
    lua_pushvalue(L, 5);
  } else {
    int room = count + count / 4 + 64;
    vg_block *larger = lua_newuserdatauv(L, sizeof *larger + size * room, 0);
    *larger = (vg_block){kind, kept.count, room};
    if (block) memcpy(larger->vectors, block->vectors + size * kept.first, size * kept.count);
    block = larger;
    kept.first = 0;
    /* A finaliser may have run at that allocation, and have edited the points. */
    added = vg_check_points(L, 1, "points", kind.length);
    if (kept.count + added.count != count || !are_of_kind(added, kind)) return 0;
    lua_insert(L, -2);
  }
  for (int i = 0; i < added.count; i++)
    memcpy(block->vectors + size * block->used++, added.rows[i], size);
  *made = (vg_archive){kept.first + forgotten, count - forgotten};
  lua_setiuservalue(L, 4, 1);
  vg_push_metatable(L, &archive_type);
  lua_setmetatable(L, 4);
  lua_settop(L, 4);
  return 1;
}

vg_rows vg_check_archive(lua_State *L, int index, const char *name, int length) {
  const vg_archive *archive = vg_test(L, index, &archive_type);
  if (!archive) return vg_check_points(L, index, name, length);
  const vg_block *block = push_block(L, index);
  lua_pop(L, 1);
  if (length >= 0 && length != block->kind.length)
    vg_fail(L, "%s[1]: expected %d numbers, got %d", name, length, block->kind.length);
  vg_rows points = {NULL, archive->count, block->kind.length, block->kind.planes != 0};
  points.rows = lua_newuserdatauv(L, sizeof(const vg_vector *) * points.count, 0);
  size_t size = size_of(block);
  for (int i = 0; i < points.count; i++)
    points.rows[i] = (const vg_vector *)(block->vectors + size * (archive->first + i));
  return points;
}
