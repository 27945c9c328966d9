/* The points of a novelty archive, side by side in one block, so that a query need not fetch them
 * through Lua. An archive never changes. A longer one shares its block while there is room. */
#ifndef VG_BIND_ARCHIVE_H
#define VG_BIND_ARCHIVE_H

#include "bind/base/vector.h"

/* (points[, earlier, forgotten]) gives an archive of the points of `earlier` and then these, less
 * the first few. It gives nil if there are no points, or if they differ in their kind. */
int vg_archive_new(lua_State *L);

/* As `vg_check_points`, but the value may also be an archive. */
vg_rows vg_check_archive(lua_State *L, int index, const char *name, int length);

#endif
