#include "core/distance/vendi.h"

#include "core/base/blas.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>

void dsyev_(const char *job, const char *half, const blasint *n, double *a, const blasint *stride,
            double *values, double *work, const blasint *work_size, blasint *info,
            size_t job_length, size_t half_length);

vg_status vg_vendi_score(double *similarities, int count, double *score) {
  blasint n = count, work_size = 66 * n, failure = 0;
  double *values = malloc(sizeof(double) * (n + work_size));
  if (!values || !vg_blas_hold()) {
    free(values);
    return VG_NO_MEMORY;
  }
  dsyev_("N", "L", &n, similarities, &n, values, values + n, &work_size, &failure, 1, 1);
  vg_blas_release();
  double total = 0, entropy = 0;
  for (int i = 0; i < count; i++)
    total += fmax(values[i], 0);
  for (int i = 0; i < count; i++)
    if (values[i] > 1e-12 * total) entropy -= values[i] / total * log(values[i] / total);
  *score = fmin(fmax(exp(entropy), 1), count);
  free(values);
  return failure ? VG_INVALID : VG_OK;
}
