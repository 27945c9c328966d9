/* Small things that Lua's own library lacks. */
#include "bind/bind.h"
#include "core/base/cores.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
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

static const char *check_root(lua_State *L) {
  return lua_isnoneornil(L, 1) ? "" : vg_check_string(L, 1, "root", NULL);
}

/* ([root]) gives the number of cores to use. See cores.h for this and the next. */
static int system_cores(lua_State *L) {
  lua_pushinteger(L, vg_usable_cores(check_root(L)));
  return 1;
}

static int system_core_quota(lua_State *L) {
  lua_pushinteger(L, vg_core_quota(check_root(L)));
  return 1;
}

/* "Linux", or "Darwin" on macOS. */
static int system_name(lua_State *L) {
  struct utsname names;
  lua_pushstring(L, uname(&names) < 0 ? "" : names.sysname);
  return 1;
}

/* (file) locks a file until it is closed. Gives "locked"; "busy" if another process has it; or
 * "unsupported" and the reason, as on some network file systems. */
static int system_lock(lua_State *L) {
  const luaL_Stream *stream = luaL_testudata(L, 1, LUA_FILEHANDLE);
  if (!stream || !stream->closef) vg_expected(L, 1, "file", "an open file");
  struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
  int reason = fcntl(fileno(stream->f), F_SETLK, &whole) == 0 ? 0 : errno;
  if (reason == 0 || reason == EACCES || reason == EAGAIN) {
    lua_pushstring(L, reason == 0 ? "locked" : "busy");
    return 1;
  }
  lua_pushliteral(L, "unsupported");
  lua_pushstring(L, strerror(reason));
  return 2;
}

/* The command sets these variables for as long as OpenBLAS takes to load, and keeps the user's
 * values under longer names. This puts those back, for the programs that a script starts. */
static int system_restore_environment(lua_State *L) {
  (void)L;
  static const char *const copies[] = {"VAGARY_OMP_NUM_THREADS", "VAGARY_OMP_PROC_BIND",
                                       "VAGARY_OPENBLAS_NUM_THREADS"};
  for (size_t i = 0; i < sizeof copies / sizeof *copies; i++) {
    const char *value = getenv(copies[i]), *name = copies[i] + strlen("VAGARY_");
    if (!value) continue;
    if (*value)
      setenv(name, value, 1);
    else
      unsetenv(name);
    unsetenv(copies[i]);
  }
  return 0;
}

/* (path) gives the one name of a file, with no link or dots in it; or nil if there is no file. */
static int system_real_path(lua_State *L) {
  char real[PATH_MAX];
  lua_pushstring(L, realpath(vg_check_string(L, 1, "path", NULL), real));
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

/* (bytes, size) gives what zlib or gzip data holds, or nil unless that is exactly `size` bytes. */
static int system_inflate(lua_State *L) {
  size_t packed_size, size = vg_check_integer(L, 2, "size", 1, 1 << 28);
  const char *packed = vg_check_string(L, 1, "bytes", &packed_size);
  luaL_Buffer buffer;
  z_stream stream = {.next_in = (Bytef *)packed, .avail_in = (uInt)packed_size};
  stream.next_out = (Bytef *)luaL_buffinitsize(L, &buffer, size);
  stream.avail_out = (uInt)size;
  int status = inflateInit2(&stream, MAX_WBITS + 32); /* 32 accepts either header */
  if (status == Z_OK) {
    status = inflate(&stream, Z_FINISH);
    inflateEnd(&stream);
  }
  if (status == Z_MEM_ERROR) vg_check_status(L, VG_NO_MEMORY, "inflate");
  if (status == Z_STREAM_END && stream.avail_out == 0)
    luaL_pushresultsize(&buffer, size);
  else
    lua_pushnil(L);
  return 1;
}

/* ([state]) gives the bytes of math.random's state, and then puts `state` in their place. Lua has
 * no function for that, but keeps the state as four words in an upvalue of math.random. If a host
 * has replaced that function, this gives and does nothing. */
static int system_random_state(lua_State *L) {
  const size_t size = 4 * sizeof(uint64_t);
  size_t given_size = size;
  const char *given = lua_isnoneornil(L, 1) ? NULL : vg_check_string(L, 1, "state", &given_size);
  if (given_size != size) vg_expected(L, 1, "state", "32 bytes");
  luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
  if (lua_getfield(L, -1, "math") != LUA_TTABLE) return 0;
  lua_getfield(L, -1, "random");
  if (!lua_iscfunction(L, -1) || !lua_getupvalue(L, -1, 1)) return 0;
  if (lua_type(L, -1) != LUA_TUSERDATA || lua_rawlen(L, -1) != size) return 0;
  if (lua_getmetatable(L, -1)) return 0;
  void *state = lua_touserdata(L, -1);
  lua_pushlstring(L, state, size);
  if (given) memcpy(state, given, size);
  return 1;
}

VG_MODULE(system) {
  static const luaL_Reg functions[] = {
      {"clock", system_clock},
      {"cores", system_cores},
      {"core_quota", system_core_quota},
      {"name", system_name},
      {"lock", system_lock},
      {"restore_environment", system_restore_environment},
      {"real_path", system_real_path},
      {"pid", system_pid},
      {"is_terminal", system_is_terminal},
      {"crc32", system_crc32},
      {"inflate", system_inflate},
      {"random_state", system_random_state},
      {NULL, NULL},
  };
  return vg_open(L, functions, NULL);
}
