#include "core/network/training.h"
#include "core/network/backpropagation.h"
#include "core/network/dense.h"
#include "core/network/span_training.h"

#include <math.h>
#include <time.h>

/* Weights times rows in a batch, for each thread: below it, waiting costs more than it saves. */
enum { WORK_PER_THREAD = 1 << 19 };

static void plan(vg_trainer *trainer, vg_network *net, const vg_recipe *given, void *memory) {
  *trainer = (vg_trainer){.net = net, .recipe = *given, .memory = memory};
  vg_recipe *recipe = &trainer->recipe;
  if (recipe->batch > recipe->count) recipe->batch = recipe->count;
  size_t useful = net->parameters * recipe->batch / WORK_PER_THREAD;
  if (recipe->threads > VG_MAX_THREADS) recipe->threads = VG_MAX_THREADS;
  if ((size_t)recipe->threads > useful) recipe->threads = useful ? (int)useful : 1;
  trainer->first = vg_trainer_take(trainer, recipe->learns ? net->parameters : 0);
  trainer->second = vg_trainer_take(trainer, recipe->learns ? net->parameters : 0);
  trainer->order = vg_trainer_take(trainer, recipe->count);
  trainer->method = vg_span_training_suits(net, recipe) ? &vg_span_training : &vg_backpropagation;
  trainer->state = trainer->method->plan(trainer);
}

size_t vg_trainer_size(vg_network *net, const vg_recipe *recipe) {
  vg_trainer trainer;
  plan(&trainer, net, recipe, NULL);
  return trainer.used > (size_t)8 << 30 ? 0 : sizeof trainer + 64 + trainer.used;
}

vg_trainer *vg_trainer_new(void *memory, vg_network *net, const vg_recipe *recipe) {
  vg_trainer *trainer = memory;
  plan(trainer, net, recipe, vg_line_start(trainer + 1));
  for (int i = 0; i < recipe->count; i++)
    trainer->order[i] = i;
  return trainer;
}

static void shuffle(int32_t *items, int count, vg_rng *rng) {
  for (int i = count - 1; i > 0; i--) {
    int other = (int)vg_rng_below(rng, i + 1), item = items[i];
    items[i] = items[other];
    items[other] = item;
  }
}

/* The optimiser's step after `steps` earlier ones. */
static vg_step next_step(const vg_recipe *recipe, double steps) {
  double rate = recipe->rate / (1 + recipe->decay * steps);
  double epsilon = recipe->optimizer == VG_ADADELTA ? 1e-6 : 1e-8;
  if (recipe->optimizer == VG_ADAM) {
    double correction = sqrt(1 - pow(0.999, steps + 1));
    rate *= correction / (1 - pow(recipe->momentum, steps + 1));
    epsilon *= correction;
  }
  return (vg_step){recipe->optimizer, (float)rate, (float)recipe->momentum,
                   (float)recipe->weight_decay, (float)epsilon};
}

/* The terms in one example's loss: its outputs, or for a softmax's cross-entropy, its groups. */
static double count_terms(const vg_trainer *trainer) {
  vg_layer last = vg_network_layer(trainer->net, trainer->net->shape.layers - 1);
  bool by_group = last.kind == VG_UNIT_SOFTMAX && trainer->recipe.loss == VG_CROSS_ENTROPY;
  int terms = by_group ? last.width / last.group : last.width;
  return terms;
}

static void next_batch(vg_trainer *trainer) {
  vg_recipe *recipe = &trainer->recipe;
  if (trainer->done == 0 && recipe->learns) shuffle(trainer->order, recipe->count, &recipe->rng);
  int left = recipe->count - trainer->done, rows = left < recipe->batch ? left : recipe->batch;
  uint64_t key = vg_rng_next(&recipe->rng);
  trainer->batch = (vg_batch){
      .examples = trainer->order + trainer->done,
      .rows = rows,
      .scale = (float)(1 / (rows * count_terms(trainer))),
      .step = next_step(recipe, (double)trainer->steps++),
      .corruption = {key, (int)lround(recipe->corruption * 65536)},
      .noise = vg_rng_seeded(key),
  };
  trainer->done += rows;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

int vg_trainer_run(vg_trainer *trainer, int epochs, double seconds, double *losses,
                   const vg_interrupt *interrupt) {
  double deadline = now() + seconds;
  int ended = 0;
  trainer->interrupt = *interrupt;
  size_t weights = trainer->net->parameters;
  size_t errors = (size_t)trainer->recipe.batch * trainer->net->widest;
  if (trainer->recipe.threads > 1)
    vg_dense_prepare(weights > errors ? weights : errors, trainer->recipe.plain);
  vg_thread_pool pool;
  vg_thread_pool_start(&pool, trainer->recipe.threads);
  do {
    next_batch(trainer);
    trainer->loss += trainer->method->train(trainer, &pool);
    if (trainer->done < trainer->recipe.count) continue;
    losses[ended++] = trainer->loss / (trainer->done * count_terms(trainer));
    trainer->loss = trainer->done = 0;
  } while (ended < epochs && now() < deadline);
  if (trainer->method->settle) trainer->method->settle(trainer, &pool);
  vg_thread_pool_stop(&pool);
  return ended;
}
