/* A few threads that share short rounds of work. The caller cuts a round into pieces whose results
 * do not depend on who does them, so the number of threads never changes the outcome. */
#ifndef VG_TEAM_H
#define VG_TEAM_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

enum { VG_TEAM_MAX = 16 };

/* Does one piece. `member` is 0 for the leader, and picks scratch space. */
typedef void vg_task(void *context, int piece, int member);

typedef struct vg_team vg_team;

typedef struct {
  _Alignas(64) _Atomic uint64_t queue; /* pieces not yet taken: from the low half to the high */
  vg_team *team;
  pthread_t thread;
} vg_member;

struct vg_team {
  vg_member members[VG_TEAM_MAX];
  _Alignas(64) atomic_int done;
  _Alignas(64) atomic_bool stopping;
  int size, started;
  unsigned float_mode;
  vg_task *task;
  void *context;
};

/* Starts `size` - 1 threads beside the caller, who leads and takes over the share of any that
 * cannot start. Until vg_team_stop, all of them treat subnormal floats, which are slow, as zero. */
void vg_team_start(vg_team *team, int size);

/* Does pieces 0 .. count - 1 and returns when all are done. Each member has the same share in every
 * round, which keeps its cache warm, and then helps whoever is late. */
void vg_team_run(vg_team *team, int count, vg_task *task, void *context);

/* Joins the threads. */
void vg_team_stop(vg_team *team);

#endif
