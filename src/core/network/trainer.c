#include "core/network/trainer.h"

void *vg_trainer_take(vg_trainer *trainer, size_t count) {
  size_t at = trainer->used;
  trainer->used += (4 * count + 63) & ~(size_t)63;
  return trainer->memory ? trainer->memory + at : NULL;
}

void vg_trainer_step(vg_trainer *trainer, vg_step step, size_t at, const float *gradient,
                     size_t count) {
  float *weights = vg_network_data(trainer->net) + at;
  VG_PICK(vg_elementwise_step)
  (step, weights, gradient, trainer->first + at, trainer->second + at, count);
}

void vg_trainer_step_biases(vg_trainer *trainer, vg_step step, size_t at, const float *errors,
                            int rows, int columns, float *scratch) {
  step.weight_decay = 0;
  VG_PICK(vg_dense_add_rows)(scratch, errors, columns, rows, columns);
  vg_trainer_step(trainer, step, at, scratch, columns);
}
