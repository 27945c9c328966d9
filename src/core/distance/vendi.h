/* The Vendi score (Friedman and Dieng 2023): the effective number of different things in a set. */
#ifndef VG_VENDI_H
#define VG_VENDI_H

#include "core/base/status.h"

enum { VG_VENDI_MAX_COUNT = 2048 };

/* The exponential of the entropy of the eigenvalues, as shares, of a symmetric matrix of `count` x
 * `count` similarities, which is overwritten. Negative eigenvalues count as 0. */
vg_status vg_vendi_score(double *similarities, int count, double *score);

#endif
