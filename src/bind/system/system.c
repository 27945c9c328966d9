/* Small things that Lua's own library lacks. */
#include "bind/bind.h"

#include <sched.h>
#include <time.h>
#include <unistd.h>
#include <zlib.h>

/* Seconds on a clock that never goes back. */
static int system_clock(lua_State *L) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  lua_pushnumber(L, (double)now.tv_sec + 1e-9 * (double)now.tv_nsec);
  return 1;
}

/* The cores that this process may run on. */
static int system_cores(lua_State *L) {
  long count = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) count = CPU_COUNT(&allowed);
#endif
  lua_pushinteger(L, count < 1 ? 1 : count);
  return 1;
}

static int system_pid(lua_State *L) {
  lua_pushinteger(L, getpid());
  return 1;
}

static int system_is_terminal(lua_State *L) {
  lua_pushboolean(L, isatty((int)vg_check_integer(L, 1, "descriptor", 0, 2)));
  return 1;
}

static int system_crc32(lua_State *L) {
  size_t size;
  const char *bytes = vg_check_string(L, 1, "bytes", &size);
  lua_pushinteger(L, (lua_Integer)crc32_z(0, (const Bytef *)bytes, size));
  return 1;
}

VG_MODULE(system) {
  static const luaL_Reg functions[] = {
      {"clock", system_clock}, {"cores", system_cores},
      {"pid", system_pid},     {"is_terminal", system_is_terminal},
      {"crc32", system_crc32}, {NULL, NULL},
  };
  return vg_open(L, functions, NULL);
}
