/* Forked worker processes, each joined to its parent by a socket that carries whole messages. */
#include "bind/bind.h"
#include "core/base/platform.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_WORKERS = 1024 };

/* One end of the socket. `child` is set at the parent's end, until the worker has been reaped. */
typedef struct {
  int socket;
  pid_t owner, child;
  bool open;
} channel;

static const vg_type channel_type;

static channel *check_open(lua_State *L, int index) {
  channel *end = vg_check(L, index, "worker", &channel_type);
  if (!end->open) vg_fail(L, "worker: it is closed");
  return end;
}

static bool transfer(const channel *end, void *bytes, size_t size, bool sending) {
  for (char *at = bytes; size > 0;) {
    ssize_t done = sending ? vg_socket_send(end->socket, at, size) : read(end->socket, at, size);
    if (done < 0 && errno == EINTR) continue;
    if (done <= 0) return false;
    at += done;
    size -= done;
  }
  return true;
}

/* Gives false if the other end has gone. */
static int channel_send(lua_State *L) {
  channel *end = check_open(L, 1);
  size_t size;
  const char *bytes = vg_check_string(L, 2, "message", &size);
  lua_pushboolean(L, transfer(end, &size, sizeof size, true) &&
                         transfer(end, (void *)bytes, size, true));
  return 1;
}

/* Gives nothing if the other end has gone. */
static int channel_receive(lua_State *L) {
  channel *end = check_open(L, 1);
  size_t size;
  luaL_Buffer buffer;
  if (!transfer(end, &size, sizeof size, false)) return 0;
  if (!transfer(end, luaL_buffinitsize(L, &buffer, size), size, false)) return 0;
  luaL_pushresultsize(&buffer, size);
  return 1;
}

/* Ends the worker, and says how it ended. A copy inherited by a sibling leaves it alone. */
static int channel_close(lua_State *L) {
  channel *end = vg_check(L, 1, "worker", &channel_type);
  if (!end->open) return 0;
  end->open = false;
  bool ours = end->child > 0 && end->owner == getpid();
  if (ours) kill(end->child, SIGKILL);
  close(end->socket);
  if (!ours) return 0;
  int status = 0;
  while (waitpid(end->child, &status, 0) < 0 && errno == EINTR)
    continue;
  if (WIFSIGNALED(status))
    lua_pushfstring(L, "signal %d (%s)", WTERMSIG(status), strsignal(WTERMSIG(status)));
  else
    lua_pushfstring(L, "exit status %d", WEXITSTATUS(status));
  return 1;
}

/* Lets the library close what a new worker must not hold, such as pipes to its parent's programs.
 */
static bool drop_inherited(lua_State *L) {
  if (lua_getfield(L, LUA_REGISTRYINDEX, "vagary:forked") == LUA_TFUNCTION)
    return lua_pcall(L, 0, 0, 0) == LUA_OK;
  lua_pop(L, 1);
  return true;
}

static void *watch(void *parent) {
  while (getppid() == *(const pid_t *)parent)
    poll(NULL, 0, 200);
  _exit(1);
}

/* Starts a thread, deaf to signals, that ends this process once its parent has gone. */
static void start_watching(pid_t *parent) {
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  pthread_t thread;
  if (pthread_create(&thread, NULL, watch, parent) == 0) pthread_detach(thread);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
}

/* Ctrl-C is the parent's to handle. Nothing returns from here to the parent's Lua code. */
static _Noreturn void serve(lua_State *L, pid_t parent) {
  (void)signal(SIGINT, SIG_IGN);
  (void)signal(SIGTERM, SIG_DFL);
  if (!vg_die_with_parent(parent)) start_watching(&parent);
  int failed = getppid() != parent || !drop_inherited(L) || lua_pcall(L, 1, 0, 0) != LUA_OK;
  (void)fflush(NULL);
  _exit(failed);
}

/* (function) forks a worker that calls the function with its end, and gives the parent's end. */
static int worker_spawn(lua_State *L) {
  if (!lua_isfunction(L, 1)) vg_expected(L, 1, "work", "a function");
  lua_settop(L, 1);
  channel *end = vg_new(L, &channel_type, sizeof(channel));
  int ends[2];
  if (!vg_socket_pair(ends)) vg_fail(L, "cannot start a worker: %s", strerror(errno));
  (void)fflush(NULL); /* or what is buffered would be written twice */
  pid_t parent = getpid(), child = fork();
  int reason = errno;
  close(ends[child == 0 ? 0 : 1]);
  *end = (channel){ends[child == 0 ? 1 : 0], parent, child, true};
  if (child == 0) serve(L, parent);
  if (child < 0) vg_fail(L, "cannot start a worker: %s", strerror(reason));
  return 1;
}

/* (workers, seconds) gives the place of one with a message or an end to report; nothing if the time
 * passes or a signal comes. */
static int worker_wait(lua_State *L) {
  struct pollfd polls[MOST_WORKERS];
  int count = vg_check_array(L, 1, "workers", MOST_WORKERS);
  double seconds = vg_check_number(L, 2, "seconds", 0, 3600);
  for (int i = 0; i < count; i++) {
    lua_rawgeti(L, 1, i + 1);
    polls[i] = (struct pollfd){check_open(L, -1)->socket, POLLIN, 0};
    lua_pop(L, 1);
  }
  if (poll(polls, count, (int)(seconds * 1000)) <= 0) return 0;
  for (int i = 0; i < count; i++)
    if (polls[i].revents) {
      lua_pushinteger(L, i + 1);
      return 1;
    }
  return 0;
}

static int worker_flush(lua_State *L) {
  (void)L;
  (void)fflush(NULL);
  return 0;
}

static const luaL_Reg methods[] = {
    {"send", channel_send}, {"receive", channel_receive}, {"close", channel_close}, {NULL, NULL}};

static const luaL_Reg metamethods[] = {
    {"__gc", channel_close}, {"__close", channel_close}, {NULL, NULL}};

static const vg_type channel_type = {
    .name = "vagary.worker", .methods = methods, .metamethods = metamethods};

VG_MODULE(worker) {
  static const luaL_Reg functions[] = {
      {"spawn", worker_spawn}, {"wait", worker_wait}, {"flush", worker_flush}, {NULL, NULL}};
  return vg_open(L, functions, &channel_type);
}
