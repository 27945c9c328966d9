/* A game in miniature. It gives a script a Lua state and calls it once a frame: first one state at
 * a time, then two in turn, then two on threads. It prints what each state made, and fails if the
 * library has changed anything that belongs to the host.
 *
 *   cc host.c -pthread $(pkg-config --cflags --libs lua5.4 openblas) -o host && ./host game.lua */
#include <cblas.h>
#include <dirent.h>
#include <lauxlib.h>
#include <locale.h>
#include <lua.h>
#include <lualib.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void expect(bool holds, const char *problem) {
  if (holds) return;
  (void)fprintf(stderr, "host: %s\n", problem);
  exit(1);
}

static void check(lua_State *L, int status) {
  if (status != LUA_OK) expect(false, lua_tostring(L, -1));
}

/* The script is given a seed, and returns the function to call each frame. */
static lua_State *open_world(const char *script, int seed, int collector) {
  lua_State *L = luaL_newstate();
  luaL_openlibs(L);
  lua_gc(L, collector, 0, 0, 0);
  check(L, luaL_loadfile(L, script));
  lua_pushinteger(L, seed);
  check(L, lua_pcall(L, 1, 1, 0));
  return L;
}

/* One frame. Tells whether more are needed; after the last, the result is on top of the stack. */
static bool frame(lua_State *L) {
  if (lua_gettop(L) > 1) return false;
  lua_pushvalue(L, 1);
  check(L, lua_pcall(L, 0, 1, 0));
  if (lua_isnil(L, -1)) lua_pop(L, 1);
  return lua_gettop(L) == 1;
}

static void *play(void *L) {
  while (frame(L))
    continue;
  return NULL;
}

static void close_world(lua_State *L, const char *label, int collector) {
  printf("%s %s\n", label, lua_tostring(L, -1));
  expect(lua_gc(L, LUA_GCISRUNNING), "the collector was stopped");
  expect(lua_gc(L, collector, 0, 0, 0) == collector, "the collector's mode changed");
  expect(lua_gc(L, LUA_GCSETPAUSE, 200) == 200, "the collector's pause changed");
  expect(lua_gethook(L) == NULL, "a hook was left");
  lua_close(L);
}

static void alone(lua_State *worlds[2]) {
  play(worlds[0]);
  play(worlds[1]);
}

static void in_turn(lua_State *worlds[2]) {
  for (bool more = true; more;) {
    more = frame(worlds[0]);
    more = frame(worlds[1]) || more;
  }
}

static void on_threads(lua_State *worlds[2]) {
  pthread_t other;
  expect(pthread_create(&other, NULL, play, worlds[1]) == 0, "no thread could be started");
  play(worlds[0]);
  pthread_join(other, NULL);
}

static void play_two(const char *script, const char *label, void (*schedule)(lua_State **)) {
  lua_State *worlds[2] = {open_world(script, 1, LUA_GCINC), open_world(script, 2, LUA_GCGEN)};
  schedule(worlds);
  close_world(worlds[0], label, LUA_GCINC);
  close_world(worlds[1], label, LUA_GCGEN);
}

/* The rest is not needed to embed Vagary: it watches what the whole process shares. */

enum { SIGNALS = 32 };

typedef struct {
  void (*handlers[SIGNALS])(int);
  int blocked[SIGNALS];
  int blas_threads, threads, files;
  bool subnormals;
  char locale[256];
} process;

static atomic_int forks;

static void count_fork(void) {
  forks++;
}

static int count_entries(const char *path) {
  DIR *folder = opendir(path);
  int count = 0;
  while (folder && readdir(folder))
    count++;
  if (folder) closedir(folder);
  return count;
}

static process observe(void) {
  volatile float tiny = 1e-38F;
  process now = {.blas_threads = openblas_get_num_threads(),
                 .threads = count_entries("/proc/self/task"),
                 .files = count_entries("/proc/self/fd"),
                 .subnormals = tiny / 16 > 0};
  (void)snprintf(now.locale, sizeof now.locale, "%s", setlocale(LC_ALL, NULL));
  sigset_t mask;
  pthread_sigmask(SIG_BLOCK, NULL, &mask);
  for (int number = 1; number < SIGNALS; number++) {
    struct sigaction action = {0};
    sigaction(number, NULL, &action);
    now.handlers[number] = action.sa_handler;
    now.blocked[number] = sigismember(&mask, number);
  }
  return now;
}

static void expect_unchanged(const process *before) {
  process now = observe();
  expect(forks == 0, "the process forked");
  expect(!memcmp(now.handlers, before->handlers, sizeof now.handlers), "a signal handler changed");
  expect(!memcmp(now.blocked, before->blocked, sizeof now.blocked), "the signal mask changed");
  expect(now.blas_threads == before->blas_threads, "the number of BLAS threads changed");
  expect(now.threads <= before->threads, "a thread was left running");
  expect(now.files == before->files, "a file was left open");
  expect(now.subnormals == before->subnormals, "the floating-point mode changed");
  expect(!strcmp(now.locale, before->locale), "the locale changed");
}

int main(int count, char **arguments) {
  expect(count == 2, "usage: host SCRIPT");
  openblas_set_num_threads(2); /* as a host with its own use for BLAS might */
  pthread_atfork(count_fork, NULL, NULL);
  process before = observe();
  play_two(arguments[1], "alone", alone);
  play_two(arguments[1], "in_turn", in_turn);
  expect_unchanged(&before);
  play_two(arguments[1], "on_threads", on_threads);
  before.threads = count_entries("/proc/self/task"); /* a joined thread stays listed for a moment */
  expect_unchanged(&before);
  return 0;
}
