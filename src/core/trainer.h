/* What training.c shares with the methods that train on one batch. Private to them. */
#ifndef VG_TRAINER_H
#define VG_TRAINER_H

#include "core/team.h"
#include "core/training.h"

typedef struct {
  /* Takes its space with vg_trainer_take and returns its state. Called twice: to measure, when
   * every address is NULL, and then to build. */
  void *(*plan)(vg_trainer *trainer);
  /* Trains on the current batch and returns its summed loss. */
  double (*train)(vg_trainer *trainer, vg_team *team);
  /* Leaves the network whole, before a pause. */
  void (*settle)(vg_trainer *trainer, vg_team *team);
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
};

/* Zeroed space for `count` items of four bytes, on a cache line of its own. */
void *vg_trainer_take(vg_trainer *trainer, size_t count);

/* Steps the `count` parameters from place `at` on. */
void vg_trainer_step(vg_trainer *trainer, vg_step step, size_t at, const float *gradient,
                     size_t count);

/* Steps the biases from place `at` on, given rows of their units' errors and a row of scratch. */
void vg_trainer_step_biases(vg_trainer *trainer, vg_step step, size_t at, const float *errors,
                            int rows, int columns, float *scratch);

/* Backpropagation, for any network. */
extern const vg_method vg_backpropagation;

/* The same steps, faster, for a tied autoencoder of one hidden layer whose inputs are spans of
 * bits. */
extern const vg_method vg_span_training;
bool vg_span_training_suits(const vg_network *net, const vg_recipe *recipe);

#endif
