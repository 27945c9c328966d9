#include "core/team.h"

#include <sched.h>
#include <signal.h>

#ifdef __x86_64__
#include <xmmintrin.h>
enum { FLUSH_SUBNORMALS = 0x8040 };
#else
enum { FLUSH_SUBNORMALS = 0 };
#define _mm_getcsr() 0U
#define _mm_setcsr(mode) (void)(mode)
#define _mm_pause() (void)0
#endif

/* Spins through a wait as short as a round's usual one, then gives the core to whoever needs it. */
static void wait_a_little(int *spins) {
  if (*spins >= 500) {
    sched_yield();
    return;
  }
  ++*spins;
  _mm_pause();
}

/* Takes the first or the last piece of a queue; -1 if it is empty. */
static int take(vg_member *from, bool last) {
  uint64_t queue = atomic_load(&from->queue);
  for (;;) {
    uint32_t next = (uint32_t)queue, end = queue >> 32;
    if (next == end) return -1;
    uint64_t rest = last ? queue - ((uint64_t)1 << 32) : queue + 1;
    if (atomic_compare_exchange_weak(&from->queue, &queue, rest))
      return (int)(last ? end - 1 : next);
  }
}

/* A round cannot end while one of its pieces is held, so its task is safe to read only then. */
static int drain(vg_team *team, int owner, int member) {
  int count = 0;
  for (int piece; (piece = take(&team->members[owner], owner != member)) >= 0; count++)
    team->task(team->context, piece, member);
  return count;
}

static int help_others(vg_team *team, int member) {
  int count = 0;
  for (int i = 1; i < team->size; i++)
    count += drain(team, (member + i) % team->size, member);
  return count;
}

static void *follow(void *argument) {
  vg_team *team = ((vg_member *)argument)->team;
  int member = (int)((vg_member *)argument - team->members), spins = 0;
  _mm_setcsr(team->float_mode | FLUSH_SUBNORMALS);
  while (!atomic_load(&team->stopping)) {
    int count = drain(team, member, member);
    if (count) {
      atomic_fetch_add(&team->done, count + help_others(team, member));
      spins = 0;
    }
    wait_a_little(&spins);
  }
  return NULL;
}

/* The threads block every signal, so that the host's handlers run where the host expects. */
static void start_threads(vg_team *team) {
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  for (; team->started < team->size; team->started++) {
    vg_member *member = &team->members[team->started];
    member->team = team;
    if (pthread_create(&member->thread, NULL, follow, member) != 0) break;
  }
  pthread_sigmask(SIG_SETMASK, &before, NULL);
}

void vg_team_start(vg_team *team, int size) {
  *team = (vg_team){.size = size, .started = 1, .float_mode = _mm_getcsr()};
  _mm_setcsr(team->float_mode | FLUSH_SUBNORMALS);
  if (size > 1) start_threads(team);
}

void vg_team_run(vg_team *team, int count, vg_task *task, void *context) {
  if (team->size == 1 || count == 1) {
    for (int piece = 0; piece < count; piece++)
      task(context, piece, 0);
    return;
  }
  team->task = task;
  team->context = context;
  atomic_store(&team->done, 0);
  for (int i = team->size - 1; i >= 0; i--) {
    uint64_t next = (uint64_t)count * i / team->size, end = (uint64_t)count * (i + 1) / team->size;
    atomic_store(&team->members[i].queue, end << 32 | next);
  }
  int left = count - drain(team, 0, 0);
  left -= help_others(team, 0);
  for (int spins = 0; atomic_load(&team->done) < left;)
    wait_a_little(&spins);
}

void vg_team_stop(vg_team *team) {
  atomic_store(&team->stopping, true);
  for (int i = 1; i < team->started; i++)
    pthread_join(team->members[i].thread, NULL);
  _mm_setcsr(team->float_mode);
}
