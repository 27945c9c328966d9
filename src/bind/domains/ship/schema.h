#ifndef VG_BIND_SCHEMA_H
#define VG_BIND_SCHEMA_H

#include "bind/bind.h"
#include "core/domains/ship/schema.h"

/* Pushes a copy that holds only the commands in use. */
void vg_push_schema(lua_State *L, const vg_schema *schema);

/* The schema at `index`. Text there is replaced by its schema. */
const vg_schema *vg_check_schema(lua_State *L, int index);

#endif
