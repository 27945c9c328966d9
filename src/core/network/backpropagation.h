/* Training one batch by backpropagation, which suits any network. */
#ifndef VG_BACKPROPAGATION_H
#define VG_BACKPROPAGATION_H

#include "core/network/trainer.h"

extern const vg_method vg_backpropagation;

#endif
