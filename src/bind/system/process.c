/* Another program, joined to us by pipes. It runs in the process group of a watchdog, a shell that
 * waits on a pipe that only we hold. However we end, that pipe closes and the group is killed. The
 * program does not lead the group, so that a wrapper such as setsid has no need to fork. */
#include "bind/bind.h"
#include "core/base/platform.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

enum { MOST_ARGUMENTS = 4096, CHUNK = 1 << 16 };

/* The first three pipes are the program's standard streams. REPORT brings back the reason if a
 * child cannot be started. */
enum { INPUT, OUTPUT, ERRORS, LIFELINE, REPORT, PIPES };
enum { READ, WRITE };

/* A closed end is -1, and a child that is absent or reaped is 0. We keep the reading end of each
 * pipe that we write to, so that no write can raise SIGPIPE. */
typedef struct {
  int pipes[PIPES][2];
  pid_t owner, program, watchdog;
  int terminal;         /* open while the program has it on loan */
  struct termios modes; /* the terminal's, before that */
} process;

static const vg_type process_type;

static void close_end(int *end) {
  if (*end >= 0) close(*end);
  *end = -1;
}

/* Opens a pipe whose ends close on exec, and lie above the standard streams even if ours are shut.
 */
static bool open_pipe(int ends[2]) {
  int first[2];
  if (pipe(first) != 0) return false;
  for (int side = READ; side <= WRITE; side++) {
    ends[side] = fcntl(first[side], F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(first[side]);
  }
  return ends[READ] >= 0 && ends[WRITE] >= 0;
}

/* The watchdog reads the program's number, since that may come to lead a group of its own. */
static const char WATCHDOG[] = "read program; read end; kill -s KILL -- -$program; kill -s KILL 0";

/* Runs a command in a new child, in the watchdog's group and with none of our files. Without
 * `arguments` it becomes the watchdog itself, which ignores every signal that it can. */
static _Noreturn void become(const process *self, char *const *arguments) {
  enum { REPORTER = STDERR_FILENO + 1 };
  setpgid(0, self->watchdog);
  dup2(self->pipes[arguments ? INPUT : LIFELINE][READ], STDIN_FILENO);
  if (arguments) {
    dup2(self->pipes[OUTPUT][WRITE], STDOUT_FILENO);
    dup2(self->pipes[ERRORS][WRITE], STDERR_FILENO);
  } else {
    close(STDOUT_FILENO);
    close(STDERR_FILENO);
  }
  dup2(self->pipes[REPORT][WRITE], REPORTER);
  fcntl(REPORTER, F_SETFD, FD_CLOEXEC);
  vg_close_from(REPORTER + 1);
  for (int number = 1; number < NSIG; number++)
    (void)signal(number, arguments ? SIG_DFL : SIG_IGN);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
  if (arguments)
    execvp(arguments[0], arguments);
  else
    execle("/bin/sh", "sh", "-c", WATCHDOG, (char *)NULL, (char *[]){NULL});
  int reason = errno;
  _exit(write(REPORTER, &reason, sizeof reason) < 0 ? 126 : 127);
}

/* Forks a child, and returns 0 once its command runs, or else an errno. */
static int spawn(process *self, char *const *arguments, pid_t *child) {
  if (!open_pipe(self->pipes[REPORT])) return errno;
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  pid_t forked = fork();
  if (forked == 0) become(self, arguments);
  int reason = forked < 0 ? errno : 0;
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  if (forked > 0) *child = forked;
  close_end(&self->pipes[REPORT][WRITE]);
  while (read(self->pipes[REPORT][READ], &reason, sizeof reason) < 0 && errno == EINTR)
    continue;
  close_end(&self->pipes[REPORT][READ]);
  return reason;
}

/* Returns 0 once the program runs, or else an errno. */
static int launch(process *self, char *const *arguments) {
  for (int i = INPUT; i <= LIFELINE; i++)
    if (!open_pipe(self->pipes[i])) return errno;
  int reason = spawn(self, NULL, &self->watchdog);
  if (reason == 0) reason = spawn(self, arguments, &self->program);
  if (reason != 0) return reason;
  if (dprintf(self->pipes[LIFELINE][WRITE], "%d\n", (int)self->program) < 0) return errno;
  close_end(&self->pipes[OUTPUT][WRITE]);
  close_end(&self->pipes[ERRORS][WRITE]);
  close_end(&self->pipes[LIFELINE][READ]);
  fcntl(self->pipes[INPUT][WRITE], F_SETFL, O_NONBLOCK);
  return 0;
}

/* Makes a group the terminal's foreground. Unless SIGTTOU is blocked, that stops a caller who is in
 * the background. */
static void set_foreground(int terminal, pid_t group) {
  sigset_t stop, before;
  sigemptyset(&stop);
  sigaddset(&stop, SIGTTOU);
  pthread_sigmask(SIG_BLOCK, &stop, &before);
  tcsetpgrp(terminal, group);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
}

/* Lets a program that was stopped for using the terminal go on, if that is ours to lend. */
static void lend_terminal(process *self) {
  pid_t group = getpgid(self->program);
  if (group < 0) return;
  if (self->terminal < 0) {
    self->terminal = open("/dev/tty", O_RDWR | O_CLOEXEC);
    if (tcgetpgrp(self->terminal) != getpgrp()) {
      close_end(&self->terminal);
      return;
    }
    tcgetattr(self->terminal, &self->modes);
    set_foreground(self->terminal, group);
  }
  kill(-group, SIGCONT);
}

/* The modes are put back too, as a program may be killed while it hides a password. */
static void reclaim_terminal(process *self) {
  if (self->terminal < 0) return;
  pid_t holder = tcgetpgrp(self->terminal);
  if (holder == self->watchdog || holder == self->program) {
    set_foreground(self->terminal, getpgrp());
    tcsetattr(self->terminal, TCSANOW, &self->modes);
  }
  close_end(&self->terminal);
}

static void kill_and_reap(pid_t child) {
  if (child <= 0) return;
  kill(-child, SIGKILL); /* the group that it leads, if there is one */
  kill(child, SIGKILL);
  while (waitpid(child, NULL, 0) < 0 && errno == EINTR)
    continue;
}

/* Kills the group and closes the pipes. A copy that a fork inherited only closes its own ends. */
static void release(process *self) {
  if (self->owner == getpid()) {
    reclaim_terminal(self);
    kill_and_reap(self->watchdog);
    kill_and_reap(self->program);
  }
  self->program = self->watchdog = 0;
  close_end(&self->terminal);
  for (int i = 0; i < PIPES; i++) {
    close_end(&self->pipes[i][READ]);
    close_end(&self->pipes[i][WRITE]);
  }
}

/* (words) starts a command, found through PATH. Gives the process, or nil and the reason. */
static int process_start(lua_State *L) {
  int count = vg_check_array(L, 1, "command", MOST_ARGUMENTS);
  if (count == 0) vg_fail(L, "command: expected at least one word, got none");
  lua_settop(L, 1);
  luaL_checkstack(L, count + LUA_MINSTACK, NULL);
  const char **arguments = (const char **)lua_newuserdatauv(L, sizeof(char *) * (count + 1), 0);
  for (int i = 0; i < count; i++) {
    size_t size;
    lua_rawgeti(L, 1, i + 1); /* It stays on the stack, so that it cannot be collected. */
    arguments[i] = vg_check_string(L, -1, "command", &size);
    if (strlen(arguments[i]) != size) vg_fail(L, "command: a word holds a zero byte");
  }
  arguments[count] = NULL;

  process *self = vg_new(L, &process_type, sizeof(process));
  memset(self->pipes, -1, sizeof self->pipes);
  self->owner = getpid();
  self->terminal = -1;
  int reason = launch(self, (char *const *)arguments);
  if (reason == 0) return 1;
  release(self);
  lua_pushnil(L);
  lua_pushstring(L, strerror(reason));
  return 2;
}

static process *check_running(lua_State *L) {
  process *self = vg_check(L, 1, "process", &process_type);
  if (self->program == 0 || self->owner != getpid()) vg_fail(L, "process: it is closed");
  return self;
}

/* Pushes what a pipe holds if it is ready, "" if it is not, and false once it has ended. */
static void push_chunk(lua_State *L, int *end, bool ready) {
  char bytes[CHUNK];
  ssize_t size = ready ? read(*end, bytes, sizeof bytes) : 0;
  if (ready && (size == 0 || (size < 0 && errno != EINTR))) close_end(end);
  if (*end < 0)
    lua_pushboolean(L, false);
  else
    lua_pushlstring(L, bytes, size > 0 ? size : 0);
}

/* (text, sent, seconds) waits until a stream is ready, the time passes or a signal comes. It writes
 * what it can of the text after its first `sent` bytes. It gives the new count of those, and what
 * came on standard output and on standard error, each false once that stream has ended. */
static int process_exchange(lua_State *L) {
  process *self = check_running(L);
  size_t size;
  const char *text = vg_check_string(L, 2, "text", &size);
  size_t sent = vg_check_integer(L, 3, "sent", 0, (lua_Integer)size);
  double seconds = vg_check_number(L, 4, "seconds", 0, 3600);
  struct pollfd polls[] = {
      [INPUT] = {sent < size ? self->pipes[INPUT][WRITE] : -1, POLLOUT, 0},
      [OUTPUT] = {self->pipes[OUTPUT][READ], POLLIN, 0},
      [ERRORS] = {self->pipes[ERRORS][READ], POLLIN, 0},
  };
  (void)poll(polls, 3, (int)(seconds * 1000));
  if (polls[INPUT].revents) {
    ssize_t done = write(polls[INPUT].fd, text + sent, size - sent);
    if (done > 0) sent += done;
  }
  lua_pushinteger(L, (lua_Integer)sent);
  push_chunk(L, &self->pipes[OUTPUT][READ], polls[OUTPUT].revents != 0);
  push_chunk(L, &self->pipes[ERRORS][READ], polls[ERRORS].revents != 0);
  return 3;
}

/* Gives the number of bytes that were sent and that the program has not read. */
static int process_unread(lua_State *L) {
  int count = 0;
  (void)ioctl(check_running(L)->pipes[INPUT][READ], FIONREAD, &count);
  lua_pushinteger(L, count);
  return 1;
}

static int process_end_input(lua_State *L) {
  close_end(&check_running(L)->pipes[INPUT][WRITE]);
  return 0;
}

/* Says how the program ended, or gives nothing while it runs. It is not reaped yet, so that no
 * other process can take the number of its group. */
static int process_ending(lua_State *L) {
  siginfo_t info = {0};
  if (waitid(P_PID, check_running(L)->program, &info, WEXITED | WNOHANG | WNOWAIT) != 0)
    lua_pushstring(L, "an unknown status"); /* The host reaps children by itself. */
  else if (info.si_pid == 0)
    return 0;
  else if (info.si_code == CLD_EXITED)
    lua_pushfstring(L, "exit status %d", info.si_status);
  else
    lua_pushfstring(L, "signal %d (%s)", info.si_status, strsignal(info.si_status));
  return 1;
}

/* Does for the program what a shell does for a job. One that uses the terminal is lent it, until
 * `reclaim_terminal`. Meanwhile Ctrl-C and Ctrl-Z reach it alone, so they are passed on to our own
 * group. Gives "terminal" if it has the terminal or waits for it, "stopped" if some other signal
 * has stopped it, or else nothing. */
static int process_attend(lua_State *L) {
  process *self = check_running(L);
  siginfo_t info = {0};
  waitid(P_PID, self->program, &info, WEXITED | WSTOPPED | WNOHANG | WNOWAIT);
  int number = info.si_pid != 0 && info.si_code != CLD_EXITED ? info.si_status : 0;
  bool wants_terminal = number == SIGTTIN || number == SIGTTOU;
  if (wants_terminal) {
    lend_terminal(self);
  } else if (self->terminal >= 0 && (number == SIGINT || number == SIGTSTP)) {
    reclaim_terminal(self);
    kill(0, number);
    kill(-self->watchdog, SIGCONT); /* This comes once we go on after Ctrl-Z. */
    kill(-self->program, SIGCONT);
    return 0;
  }
  bool at_terminal = wants_terminal || self->terminal >= 0;
  lua_pushstring(L, at_terminal ? "terminal" : "stopped");
  return at_terminal || info.si_code == CLD_STOPPED;
}

static int process_reclaim_terminal(lua_State *L) {
  reclaim_terminal(check_running(L));
  return 0;
}

static int process_close(lua_State *L) {
  release(vg_check(L, 1, "process", &process_type));
  return 0;
}

static const luaL_Reg methods[] = {
    {"exchange", process_exchange},   {"unread", process_unread},
    {"end_input", process_end_input}, {"ending", process_ending},
    {"attend", process_attend},       {"reclaim_terminal", process_reclaim_terminal},
    {"close", process_close},         {NULL, NULL},
};

static const luaL_Reg metamethods[] = {
    {"__gc", process_close}, {"__close", process_close}, {NULL, NULL}};

static const vg_type process_type = {
    .name = "vagary.process", .methods = methods, .metamethods = metamethods};

VG_MODULE(process) {
  static const luaL_Reg functions[] = {{"start", process_start}, {NULL, NULL}};
  return vg_open(L, functions, &process_type);
}
