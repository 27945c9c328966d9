/* A trainer's state, and the services that a method of training one batch calls. The methods are
 * backpropagation.c and span_training.c, and the loop that drives them is training.c. Calls run one
 * way: from the loop to a method, and from a method to here. */
#ifndef VG_TRAINER_H
#define VG_TRAINER_H

#include "core/base/thread_pool.h"
#include "core/network/recipe.h"

typedef struct vg_trainer vg_trainer;

typedef struct {
  /* Takes its space with vg_trainer_take and returns its state. Called twice: to measure, when
   * every address is NULL, and then to build. */
  void *(*plan)(vg_trainer *trainer);
  /* Trains on the current batch and returns its summed loss. */
  double (*train)(vg_trainer *trainer, vg_thread_pool *pool);
  /* Leaves the network whole, before a pause. */
  void (*settle)(vg_trainer *trainer, vg_thread_pool *pool);
} vg_method;

typedef struct {
  const int32_t *examples;
  int rows;
  float scale; /* 1 over the number of terms in its mean loss */
  vg_step step;
  vg_corruption corruption;
  vg_rng noise; /* split by row */
} vg_batch;

struct vg_trainer {
  vg_network *net;
  vg_recipe recipe;
  const vg_method *method;
  void *state;
  char *memory;
  size_t used;
  float *first, *second; /* the optimiser's numbers, laid out as the parameters are */
  int32_t *order;
  int done;    /* examples of this epoch */
  double loss; /* and their summed loss */
  int64_t steps;
  vg_batch batch;
  vg_interrupt interrupt; /* cuts a large batch short, with some weights stepped or none */
};

/* Zeroed space for `count` items of four bytes, on a cache line of its own. */
void *vg_trainer_take(vg_trainer *trainer, size_t count);

/* Steps the `count` parameters from place `at` on. */
void vg_trainer_step(vg_trainer *trainer, vg_step step, size_t at, const float *gradient,
                     size_t count);

/* Steps the biases from place `at` on, given rows of their units' errors and a row of scratch. */
void vg_trainer_step_biases(vg_trainer *trainer, vg_step step, size_t at, const float *errors,
                            int rows, int columns, float *scratch);

#endif
