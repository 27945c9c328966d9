/* A Lua interpreter for the fuzzers. It makes chosen allocations fail, counts the blocks that C
 * code holds, interrupts a slow call as Ctrl-C would, and names the call that crashes or hangs. */
#include <dlfcn.h>
#include <errno.h>
#include <lauxlib.h>
#include <lualib.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#ifdef SANITIZED
#define REAL(name) __interceptor_##name
#else
#define REAL(name) __libc_##name
#endif

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
void *REAL(malloc)(size_t size);
void *REAL(calloc)(size_t count, size_t size);
void *REAL(realloc)(void *block, size_t size);
void REAL(free)(void *block);
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

enum { CEILING = 1 << 25, TICK_MICROSECONDS = 100000, TICKS_TO_HANG = 150 };

/* Each countdown fails the allocation that brings it to 0. */
static _Thread_local struct {
  long lua_countdown, c_countdown, c_blocks;
  bool trying, lua_retry, failed;
} heap;

static lua_State *state;
static volatile sig_atomic_t ticks;
static char label[2000];

static bool refuses(long *countdown, size_t size) {
  if (!heap.trying || (--*countdown != 0 && size <= CEILING)) return false;
  errno = ENOMEM;
  return heap.failed = true;
}

static void *counted(void *block) {
  heap.c_blocks += block != NULL;
  return block;
}

void *malloc(size_t size) {
  return refuses(&heap.c_countdown, size) ? NULL : counted(REAL(malloc)(size));
}

void *calloc(size_t count, size_t size) {
  return refuses(&heap.c_countdown, count * size) ? NULL : counted(REAL(calloc)(count, size));
}

void *realloc(void *block, size_t size) {
  if (!block) return malloc(size);
  return refuses(&heap.c_countdown, size) ? NULL : REAL(realloc)(block, size);
}

void free(void *block) {
  heap.c_blocks -= block != NULL;
  REAL(free)(block);
}

/* Lua collects its garbage and asks again, so that request must fail too. */
static void *allocate(void *unused, void *block, size_t before, size_t size) {
  (void)unused;
  if (size == 0) {
    REAL(free)(block);
    return NULL;
  }
  if (!block || size > before) {
    bool retry = heap.lua_retry;
    heap.lua_retry = !retry && refuses(&heap.lua_countdown, size);
    if (retry || heap.lua_retry) return NULL;
  }
  return REAL(realloc)(block, size);
}

static void interrupt(lua_State *L, lua_Debug *unused) {
  (void)unused;
  lua_sethook(L, NULL, 0, 0);
  luaL_error(L, "interrupted!");
}

static void on_crash(int number) {
  (void)!write(STDERR_FILENO, label, strlen(label));
  _exit(128 + number);
}

/* SIGPROF counts processor time; SIGALRM only wakes a call that sleeps. */
static void on_tick(int number) {
  if (number == SIGALRM) return;
  if (++ticks == TICKS_TO_HANG) on_crash(number);
  // NOLINTNEXTLINE(bugprone-signal-handler,cert-sig30-c)
  lua_sethook(state, interrupt, LUA_MASKCALL | LUA_MASKCOUNT, 1);
}

static void set_timers(long first, long every) {
  struct itimerval timer = {{0, every}, {first / 1000000, first % 1000000}};
  setitimer(ITIMER_PROF, &timer, NULL);
  setitimer(ITIMER_REAL, &timer, NULL);
}

/* try(label, seconds, lua_n, c_n, f, ...) calls f with the n-th allocation of each kind failing
 * (none for 0). Gives whether one failed, whether time ran out, the C blocks gained, and then what
 * pcall gives. */
static int host_try(lua_State *L) {
  enum { FUNCTION = 5 };
  snprintf(label, sizeof label, "\ncrashed or hung in %s\n", luaL_checkstring(L, 1));
  heap.lua_countdown = (long)luaL_checkinteger(L, 3);
  heap.c_countdown = (long)luaL_checkinteger(L, 4);
  heap.c_blocks = ticks = heap.failed = false;
  set_timers((long)(luaL_checknumber(L, 2) * 1e6), TICK_MICROSECONDS);
  heap.trying = true;
  int status = lua_pcall(L, lua_gettop(L) - FUNCTION, LUA_MULTRET, 0);
  heap.trying = heap.lua_retry = false;
  set_timers(0, 0);
  lua_sethook(L, NULL, 0, 0);
  luaL_checkstack(L, 4, NULL);
  lua_pushboolean(L, heap.failed);
  lua_pushboolean(L, ticks > 0);
  lua_pushinteger(L, heap.c_blocks);
  lua_pushboolean(L, status == LUA_OK);
  for (int i = 4; i > 0; i--)
    lua_replace(L, i);
  return lua_gettop(L);
}

/* offset(f) gives the place of a C function in vagary.so, which all its closures share. */
static int host_offset(lua_State *L) {
  Dl_info info;
  char *code = (char *)lua_tocfunction(L, 1);
  if (!code || !dladdr(code, &info) || !strstr(info.dli_fname, "vagary.so")) return 0;
  lua_pushinteger(L, code - (char *)info.dli_fbase);
  return 1;
}

static void set_handlers(void) {
  signal(SIGPROF, on_tick);
  signal(SIGALRM, on_tick);
  signal(SIGABRT, on_crash);
#ifndef SANITIZED
  signal(SIGSEGV, on_crash);
  signal(SIGFPE, on_crash);
  signal(SIGBUS, on_crash);
#endif
}

int main(int count, char **words) {
  static const luaL_Reg functions[] = {{"try", host_try}, {"offset", host_offset}, {NULL, NULL}};
  lua_State *L = state = lua_newstate(allocate, NULL);
  set_handlers();
  luaL_openlibs(L);
  luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
  luaL_newlib(L, functions);
  lua_setfield(L, -2, "host");
  int status = luaL_loadfile(L, words[1]);
  for (int i = 2; status == LUA_OK && i < count; i++)
    lua_pushstring(L, words[i]);
  if (status == LUA_OK) status = lua_pcall(L, count - 2, 0, 0);
  if (status != LUA_OK) fprintf(stderr, "%s\n", lua_tostring(L, -1));
  lua_close(L);
  return status != LUA_OK;
}
