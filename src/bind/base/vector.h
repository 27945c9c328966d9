#ifndef VG_BIND_VECTOR_H
#define VG_BIND_VECTOR_H

#include "bind/bind.h"
#include "core/base/vector.h"

enum { VG_MAX_ROWS = 1 << 24 };

/* Pushes a vector of zeros for the caller to fill with finite numbers; 0 planes makes it real. */
vg_vector *vg_push_vector(lua_State *L, int length, int planes);

/* Pushes a sparse vector of `count` entries, which are finite, not 0, and in order. */
void vg_push_sparse(lua_State *L, int length, const vg_entry *entries, int64_t count);

/* The vector at `index`. An array of finite numbers there, or a sparse vector, is replaced by its
 * real vector. */
const vg_vector *vg_check_vector(lua_State *L, int index, const char *name);

/* As `vg_check_vector`, but a sparse vector stays as it is. */
const vg_vector *vg_check_point(lua_State *L, int index, const char *name);

/* As `vg_check_vector`, but a packed vector is replaced by a real one. */
const vg_vector *vg_check_reals(lua_State *L, int index, const char *name);

/* Pushes a real vector, and returns its numbers, which the caller must set. */
double *vg_push_reals(lua_State *L, int length);

/* Arithmetic can give an infinity or NaN. The vector on top of the stack is then marked, and
 * `vg_check_any_reals` is the only check that lets it pass. */
void vg_mark_not_finite(lua_State *L);
const vg_vector *vg_check_any_reals(lua_State *L, int index, const char *name);

typedef struct {
  const vg_vector **rows;
  int count, length;
  bool any_packed; /* or sparse */
} vg_rows;

/* The array of vectors or arrays at `index`, all of `length` numbers, or of any one length if that
 * is -1. Pushes one value, which must stay on the stack while the rows are in use. */
vg_rows vg_check_rows(lua_State *L, int index, const char *name, int length);

/* The same for a point set, which takes sparse vectors as they are. */
vg_rows vg_check_points(lua_State *L, int index, const char *name, int length);

#endif
