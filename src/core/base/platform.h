/* All that Vagary asks of the system beyond POSIX. No other file tests which system it is built
 * for. Defining VG_NO_LINUX leaves out Linux's own calls, so that what macOS uses can be run on
 * Linux. */
#ifndef VG_PLATFORM_H
#define VG_PLATFORM_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

/* The cores on which this process may be scheduled; at least 1. */
int vg_allowed_cores(void);

/* Whether the address space has room for this many more bytes. */
bool vg_has_room(size_t bytes);

/* A function by its name, as the library that holds `neighbour` would find it; or NULL. */
void *vg_function_beside(const void *neighbour, const char *name);

/* The logarithm of the size of the gamma function. Unlike lgamma, it writes to no global. */
double vg_log_gamma(double x);

/* Two joined sockets that close on exec. False, with errno set, if there are none to be had. */
bool vg_socket_pair(int ends[2]);

/* Sends on one of those. If the other end has gone it fails, and raises no SIGPIPE. */
ssize_t vg_socket_send(int socket, const void *bytes, size_t size);

/* Closes every descriptor from `first` up. It is safe between fork and exec. */
void vg_close_from(int first);

/* Has a newly forked process end when its parent does, whichever of the parent's threads forked it.
 * False where the system offers no such thing. */
bool vg_die_with_parent(pid_t parent);

#endif
