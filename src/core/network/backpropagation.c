/* A batch takes two rounds. In the first, each piece carries some of the rows forward and their
 * errors back. In the second, each piece finds the gradient of a block of weights and steps it. */
#include "core/network/backpropagation.h"

#include <string.h>

/* Every thread reads all the weights that the others have stepped, which pays only over many rows.
 */
enum { THREAD_ROWS = 64 };
enum { PIECE_ROWS = 32, BLOCK_ROWS = 96, BLOCK_COLUMNS = 128 };

typedef struct {
  float *outputs[VG_NETWORK_MAX_LAYERS]; /* what goes into each layer, a row for each example */
  float *errors[VG_NETWORK_MAX_LAYERS];  /* the loss's gradient at each layer's weighted sums */
  float *targets;                        /* a row for each member of the pool */
  float *scratch; /* for each member, a block's gradient and the factors that make it */
  size_t scratch_size;
  float *losses;
} workspace;

static void *plan(vg_trainer *trainer) {
  const vg_network *net = trainer->net;
  size_t batch = trainer->recipe.batch;
  int useful = batch < THREAD_ROWS ? 1 : (int)(batch / THREAD_ROWS);
  if (trainer->recipe.threads > useful) trainer->recipe.threads = useful;
  workspace space, *kept = vg_trainer_take(trainer, sizeof space / 4);
  for (int l = 0; l < net->shape.layers; l++) {
    space.outputs[l] = vg_trainer_take(trainer, batch * vg_padded(net->shape.sizes[l]));
    space.errors[l] = vg_trainer_take(trainer, batch * vg_padded(net->shape.sizes[l + 1]));
  }
  space.targets = vg_trainer_take(trainer, (size_t)trainer->recipe.threads * net->widest);
  space.losses = vg_trainer_take(trainer, batch);
  space.scratch_size = BLOCK_ROWS * BLOCK_COLUMNS + batch * (BLOCK_ROWS + BLOCK_COLUMNS);
  space.scratch = vg_trainer_take(trainer, trainer->recipe.threads * space.scratch_size);
  if (kept) *kept = space;
  return kept;
}

static void corrupt(vg_corruption corruption, float *inputs, int width, int first, int rows) {
  uint32_t masks[PIECE_ROWS];
  for (int word = 0; 32 * word < width; word++) {
    VG_PICK(vg_elementwise_corrupt)(corruption, masks, word, first, rows);
    uint32_t live = width - 32 * word < 32 ? (1U << width % 32) - 1 : ~0U;
    for (int r = 0; r < rows; r++)
      for (uint32_t mask = masks[r] & live; mask; mask &= mask - 1)
        inputs[(size_t)r * vg_padded(width) + 32 * word + __builtin_ctz(mask)] = 0;
  }
}

static void load_inputs(const vg_trainer *trainer, float *inputs, int first, int rows) {
  const vg_batch *batch = &trainer->batch;
  int width = trainer->net->shape.sizes[0];
  for (int r = 0; r < rows; r++) {
    float *row = inputs + (size_t)r * vg_padded(width);
    VG_PICK(vg_elementwise_load)(row, trainer->recipe.inputs[batch->examples[first + r]], 0, width);
    if (trainer->recipe.noise == 0) continue;
    vg_rng rng = vg_rng_split(&batch->noise, first + r);
    for (int i = 0; i < width; i++)
      row[i] += (float)(trainer->recipe.noise * vg_rng_normal(&rng));
  }
  if (batch->corruption.chance) corrupt(batch->corruption, inputs, width, first, rows);
}

static float *row_of(float *matrix, int width, int row) {
  return matrix + (size_t)row * vg_padded(width);
}

static void score_rows(const vg_trainer *trainer, int first, int rows, int member) {
  const workspace *space = trainer->state;
  const vg_recipe *recipe = &trainer->recipe;
  int last = trainer->net->shape.layers - 1;
  vg_layer layer = vg_network_layer(trainer->net, last);
  float *target = row_of(space->targets, trainer->net->widest, member);
  for (int r = first; r < first + rows; r++) {
    float *sums = row_of(space->errors[last], layer.width, r), scale = trainer->batch.scale;
    VG_PICK(vg_elementwise_load)
    (target, recipe->targets[trainer->batch.examples[r]], 0, layer.width);
    space->losses[r] = VG_PICK(vg_elementwise_score)(layer, recipe->loss, scale, sums, target);
  }
}

/* From the errors of layer `l` to those of the layer before it. */
static void carry_back(const vg_trainer *trainer, int l, int first, int rows) {
  const workspace *space = trainer->state;
  const vg_network *net = trainer->net;
  int depth = net->shape.sizes[l + 1], columns = vg_padded(net->shape.sizes[l]);
  float *errors = row_of(space->errors[l - 1], columns, first);
  const float *later = row_of(space->errors[l], depth, first);
  const float *weights = vg_network_data(net) + net->transposes[l];
  vg_product product = {errors, NULL, later, weights, rows, depth, columns, false};
  vg_dense_multiply(&product, trainer->recipe.plain);
  const float *outputs = row_of(space->outputs[l], columns, first);
  VG_PICK(vg_elementwise_slope)(net->shape.kinds[l - 1], errors, outputs, (size_t)rows * columns);
}

static void pass_rows(void *context, int piece, int member) {
  const vg_trainer *trainer = context;
  const workspace *space = trainer->state;
  const vg_network *net = trainer->net;
  if (vg_interrupted(&trainer->interrupt)) return;
  int first = piece * PIECE_ROWS, rows = trainer->batch.rows - first;
  if (rows > PIECE_ROWS) rows = PIECE_ROWS;
  int last = net->shape.layers - 1;
  float *inputs = row_of(space->outputs[0], net->shape.sizes[0], first);
  load_inputs(trainer, inputs, first, rows);
  for (int l = 0; l <= last; l++) {
    vg_layer layer = vg_network_layer(net, l);
    float *sums = row_of(l < last ? space->outputs[l + 1] : space->errors[l], layer.width, first);
    vg_network_weigh(net, l, inputs, sums, rows, trainer->recipe.plain);
    if (l < last) VG_PICK(vg_elementwise_activate)(layer, sums, rows);
    inputs = sums;
  }
  score_rows(trainer, first, rows, member);
  for (int l = last; l > 0 && trainer->recipe.learns; l--)
    carry_back(trainer, l, first, rows);
}

/* A part of a layer's weights: those from `rows` inputs to `columns` units. */
typedef struct {
  int layer, first_row, rows, first_column, columns;
} block;

static int blocks_across(const vg_network_shape *shape, int l) {
  return (shape->sizes[l + 1] + BLOCK_COLUMNS - 1) / BLOCK_COLUMNS;
}

static int count_blocks(const vg_network_shape *shape, int l) {
  if (vg_network_mirror(shape, l) < l) return 0;
  return blocks_across(shape, l) * ((shape->sizes[l] + BLOCK_ROWS - 1) / BLOCK_ROWS);
}

static block find_block(const vg_network_shape *shape, int piece) {
  int l = 0;
  while (piece >= count_blocks(shape, l))
    piece -= count_blocks(shape, l++);
  int row = piece / blocks_across(shape, l) * BLOCK_ROWS;
  int column = piece % blocks_across(shape, l) * BLOCK_COLUMNS;
  int rows = shape->sizes[l] - row, columns = vg_padded(shape->sizes[l + 1]) - column;
  return (block){l, row, rows < BLOCK_ROWS ? rows : BLOCK_ROWS, column,
                 columns < BLOCK_COLUMNS ? columns : BLOCK_COLUMNS};
}

/* Some columns of a batch's rows, next to each other. Copying fetches them from another core, or
 * from far apart in memory, much faster than the product would. */
static const float *narrow(float *scratch, const float *matrix, int width, int rows, int first,
                           int columns) {
  if (columns == vg_padded(width)) return matrix;
  for (size_t r = 0; r < (size_t)rows; r++)
    memcpy(scratch + r * columns, matrix + r * vg_padded(width) + first, sizeof(float) * columns);
  return scratch;
}

/* Puts the block's gradient at the start of `scratch`, or adds that of its mirror. Then
 * steps the biases whose errors it has to hand: the first block along each edge does those. */
static void find_gradient(vg_trainer *trainer, block b, bool mirrored, float *scratch) {
  const workspace *space = trainer->state;
  const vg_network *net = trainer->net;
  int l = mirrored ? vg_network_mirror(&net->shape, b.layer) : b.layer;
  int depth = trainer->batch.rows, padded = vg_padded(b.rows);
  float *room = scratch + BLOCK_ROWS * BLOCK_COLUMNS, biases[BLOCK_COLUMNS];
  const float *left = narrow(room, mirrored ? space->errors[l] : space->outputs[l],
                             net->shape.sizes[b.layer], depth, b.first_row, padded);
  const float *right =
      narrow(room + (size_t)depth * BLOCK_ROWS, mirrored ? space->outputs[l] : space->errors[l],
             net->shape.sizes[b.layer + 1], depth, b.first_column, b.columns);
  vg_product product = {scratch, mirrored ? scratch : NULL, left, right, b.rows, depth, b.columns,
                        true};
  vg_dense_multiply(&product, trainer->recipe.plain);
  vg_step step = trainer->batch.step;
  if (mirrored && b.first_column == 0)
    vg_trainer_step_biases(trainer, step, net->biases[l] + b.first_row, left, depth, padded,
                           biases);
  if (!mirrored && b.first_row == 0)
    vg_trainer_step_biases(trainer, step, net->biases[l] + b.first_column, right, depth, b.columns,
                           biases);
}

/* The gradient is inputs' x errors, plus for tied weights the mirror's errors' x inputs. */
static void step_block(void *context, int piece, int member) {
  vg_trainer *trainer = context;
  const workspace *space = trainer->state;
  const vg_network *net = trainer->net;
  if (vg_interrupted(&trainer->interrupt)) return;
  block b = find_block(&net->shape, piece);
  float *gradient = space->scratch + member * space->scratch_size, *data = vg_network_data(net);
  find_gradient(trainer, b, false, gradient);
  if (vg_network_mirror(&net->shape, b.layer) != b.layer) find_gradient(trainer, b, true, gradient);
  size_t inputs = vg_padded(net->shape.sizes[b.layer]),
         units = vg_padded(net->shape.sizes[b.layer + 1]);
  size_t at = net->weights[b.layer] + b.first_row * units + b.first_column;
  size_t together = units == (size_t)b.columns ? b.rows : 1;
  for (size_t r = 0; r < (size_t)b.rows; r += together)
    vg_trainer_step(trainer, trainer->batch.step, at + r * units, gradient + r * b.columns,
                    together * b.columns);
  float *to = data + net->transposes[b.layer] + b.first_column * inputs + b.first_row;
  VG_PICK(vg_dense_transpose)(to, inputs, data + at, units, vg_padded(b.rows), b.columns);
}

static double train(vg_trainer *trainer, vg_thread_pool *pool) {
  const workspace *space = trainer->state;
  int rows = trainer->batch.rows, blocks = 0;
  vg_network_transpose(trainer->net);
  vg_thread_pool_run(pool, (rows + PIECE_ROWS - 1) / PIECE_ROWS, pass_rows, trainer);
  if (trainer->recipe.learns) {
    for (int l = 0; l < trainer->net->shape.layers; l++)
      blocks += count_blocks(&trainer->net->shape, l);
    vg_thread_pool_run(pool, blocks, step_block, trainer);
    trainer->net->sums_fresh = false;
  }
  double loss = 0;
  for (int r = 0; r < rows; r++)
    loss += space->losses[r];
  return loss;
}

const vg_method vg_backpropagation = {plan, train, NULL};
