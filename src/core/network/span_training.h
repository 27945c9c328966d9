/* The same steps as backpropagation, made faster for a tied autoencoder of one hidden layer whose
 * inputs are bits that come in long spans. */
#ifndef VG_SPAN_TRAINING_H
#define VG_SPAN_TRAINING_H

#include "core/network/trainer.h"

extern const vg_method vg_span_training;

/* Whether the method can train this network on these examples, and would be the faster. */
bool vg_span_training_suits(const vg_network *net, const vg_recipe *recipe);

#endif
