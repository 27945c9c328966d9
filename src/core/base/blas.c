#include "core/base/blas.h"

#include <cblas.h>
#include <pthread.h>
#include <stddef.h>
#include <sys/mman.h>

/* OpenBLAS maps 128 MiB for each caller at a time, and keeps it for the next. */
static const size_t BUFFER = (size_t)130 << 20;

/* The whole process shares OpenBLAS, and so shares this. */
static struct {
  pthread_mutex_t lock;
  pthread_cond_t left;
  int callers, host_threads;
  bool has_buffer;
} blas = {.lock = PTHREAD_MUTEX_INITIALIZER, .left = PTHREAD_COND_INITIALIZER};

static bool has_room(int buffers) {
  size_t size = BUFFER * buffers;
  void *room =
      mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return room != MAP_FAILED && munmap(room, size) == 0;
}

/* Makes OpenBLAS map its first buffer now, after which one caller at a time needs no more room. */
static bool take_buffer(void) {
  if (!has_room(1)) return false;
  double one = 1, square = 0;
  cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, 1, 1, 1, &one, 1, 0, &square, 1);
  return true;
}

bool vg_blas_hold(void) {
  pthread_mutex_lock(&blas.lock);
  while (blas.callers > 0 && !has_room(blas.callers))
    pthread_cond_wait(&blas.left, &blas.lock);
  bool ready = blas.has_buffer = blas.has_buffer || take_buffer();
  if (ready && blas.callers++ == 0) {
    blas.host_threads = openblas_get_num_threads();
    if (blas.host_threads != 1) openblas_set_num_threads(1);
  }
  pthread_mutex_unlock(&blas.lock);
  return ready;
}

void vg_blas_release(void) {
  pthread_mutex_lock(&blas.lock);
  if (--blas.callers == 0 && blas.host_threads != 1) openblas_set_num_threads(blas.host_threads);
  pthread_cond_broadcast(&blas.left);
  pthread_mutex_unlock(&blas.lock);
}
