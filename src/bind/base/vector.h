#ifndef VG_BIND_VECTOR_H
#define VG_BIND_VECTOR_H

#include "bind/bind.h"
#include "core/base/vector.h"

enum { VG_MAX_ROWS = 1 << 24 };

/* Pushes a vector of zeros for the caller to fill with finite numbers; 0 planes makes it real. */
vg_vector *vg_push_vector(lua_State *L, int length, int planes);

/* The vector at `index`. An array of finite numbers there is replaced by its vector. */
const vg_vector *vg_check_vector(lua_State *L, int index, const char *name);

typedef struct {
  const vg_vector **rows;
  int count, length;
} vg_rows;

/* The array of vectors or arrays at `index`, all of `length` numbers, or of any one length if that
 * is -1. Pushes one value, which must stay on the stack while the rows are in use. */
vg_rows vg_check_rows(lua_State *L, int index, const char *name, int length);

#endif
