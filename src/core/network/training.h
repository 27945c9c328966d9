/* Training a network by gradient descent on shuffled batches. */
#ifndef VG_TRAINING_H
#define VG_TRAINING_H

#include "core/network/recipe.h"

typedef struct vg_trainer vg_trainer;

/* The bytes that a trainer needs, or 0 if that is past the limit of 8 GB. */
size_t vg_trainer_size(vg_network *net, const vg_recipe *recipe);

/* Makes a trainer in `memory`, which is that many zeros. It keeps pointers to the network and to
 * the recipe's examples. */
vg_trainer *vg_trainer_new(void *memory, vg_network *net, const vg_recipe *recipe);

/* Trains until `epochs` more epochs have ended or about `seconds` have passed, even within an
 * epoch. Returns how many ended, with their mean losses. Where it pauses has no effect on the
 * results. */
int vg_trainer_run(vg_trainer *trainer, int epochs, double seconds, double *losses,
                   const vg_interrupt *interrupt);

#endif
