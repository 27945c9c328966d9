/* OpenBLAS's sums depend on its number of threads, which the whole process shares. So every use of
 * it lies between these two calls: it is held to one thread while any use is under way, and then
 * given back to the host as it was. */
#ifndef VG_BLAS_H
#define VG_BLAS_H

#include <stdbool.h>

/* False, with nothing to release, if there is no room for OpenBLAS's working buffer, for which it
 * would wait for ever. When room is short, threads take turns. */
bool vg_blas_hold(void);
void vg_blas_release(void);

#endif
