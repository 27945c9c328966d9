#include "core/blas.h"

#include <cblas.h>
#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int holders, host_threads;

void vg_blas_hold(void) {
  pthread_mutex_lock(&lock);
  if (holders++ == 0) {
    host_threads = openblas_get_num_threads();
    if (host_threads != 1) openblas_set_num_threads(1);
  }
  pthread_mutex_unlock(&lock);
}

void vg_blas_release(void) {
  pthread_mutex_lock(&lock);
  if (--holders == 0 && host_threads != 1) openblas_set_num_threads(host_threads);
  pthread_mutex_unlock(&lock);
}
