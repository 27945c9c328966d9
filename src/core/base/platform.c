/* macOS declares lgamma_r only with this. */
#ifndef _REENTRANT
#define _REENTRANT // NOLINT(bugprone-reserved-identifier)
#endif

#include "core/base/platform.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#if defined(__linux__) && !defined(VG_NO_LINUX)
#define USE_LINUX
#include <sched.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#endif

int vg_allowed_cores(void) {
  long count = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef USE_LINUX
  cpu_set_t allowed[16]; /* One holds 1,024 cores, and is refused on a machine with more. */
  if (sched_getaffinity(0, sizeof allowed, allowed) == 0)
    count = CPU_COUNT_S(sizeof allowed, allowed);
#endif
  return count < 1 ? 1 : (int)count;
}

bool vg_has_room(size_t bytes) {
  void *room =
      mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON | MAP_NORESERVE, -1, 0);
  return room != MAP_FAILED && munmap(room, bytes) == 0;
}

void *vg_function_beside(const void *neighbour, const char *name) {
  void *function = dlsym(RTLD_DEFAULT, name);
  Dl_info place;
  if (function || !dladdr(neighbour, &place)) return function;
  /* Only glibc's default search is sure to take in libraries that were loaded privately. */
  void *library = dlopen(place.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
  if (!library) return NULL;
  function = dlsym(library, name);
  dlclose(library);
  return function;
}

double vg_log_gamma(double x) {
  int sign;
  return lgamma_r(x, &sign);
}

bool vg_socket_pair(int ends[2]) {
#ifdef USE_LINUX
  return socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0;
#else
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) return false;
  for (int side = 0; side < 2; side++) {
    fcntl(ends[side], F_SETFD, FD_CLOEXEC);
#ifdef SO_NOSIGPIPE
    int yes = 1;
    setsockopt(ends[side], SOL_SOCKET, SO_NOSIGPIPE, &yes, sizeof yes);
#endif
  }
  return true;
#endif
}

ssize_t vg_socket_send(int socket, const void *bytes, size_t size) {
#ifdef SO_NOSIGPIPE
  return send(socket, bytes, size, 0);
#else
  return send(socket, bytes, size, MSG_NOSIGNAL);
#endif
}

void vg_close_from(int first) {
#if defined(USE_LINUX) && defined(SYS_close_range)
  if (syscall(SYS_close_range, first, ~0U, 0) == 0) return;
#endif
  long limit = sysconf(_SC_OPEN_MAX);
  if (limit < 0 || limit > 1 << 20) limit = 1 << 20;
  for (int descriptor = first; descriptor < limit; descriptor++)
    close(descriptor);
}

#ifdef USE_LINUX
static pid_t watched_parent;

/* Linux sends the signal when the parent's thread ends, though its process may live on. */
static void on_parent_signal(int number) {
  (void)number;
  if (getppid() != watched_parent) _exit(1);
}
#endif

bool vg_die_with_parent(pid_t parent) {
#ifdef USE_LINUX
  watched_parent = parent;
  struct sigaction action = {.sa_handler = on_parent_signal, .sa_flags = SA_RESTART};
  sigemptyset(&action.sa_mask);
  sigaddset(&action.sa_mask, SIGRTMIN);
  return sigaction(SIGRTMIN, &action, NULL) == 0 &&
         sigprocmask(SIG_UNBLOCK, &action.sa_mask, NULL) == 0 &&
         prctl(PR_SET_PDEATHSIG, SIGRTMIN) == 0;
#else
  (void)parent;
  return false;
#endif
}
