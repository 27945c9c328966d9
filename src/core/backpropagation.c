/* A batch takes two rounds. In the first, each piece carries some of the rows forward and their
 * errors back. In the second, each piece finds the gradient of a block of weights and steps it. */
#include "core/trainer.h"

enum { PIECE_ROWS = 16, BLOCK_ROWS = 96 };

typedef struct {
  float *outputs[VG_NETWORK_MAX_LAYERS]; /* what goes into each layer, a row for each example */
  float *errors[VG_NETWORK_MAX_LAYERS];  /* the loss's gradient at each layer's weighted sums */
  float *targets;                        /* a row for each member of the team */
  float *losses, *gradient;
  int piece_rows;
} workspace;

static void *plan(vg_trainer *trainer) {
  const vg_network *net = trainer->net;
  size_t batch = trainer->recipe.batch;
  workspace space, *kept = vg_trainer_take(trainer, sizeof space / 4);
  for (int l = 0; l < net->shape.layers; l++) {
    space.outputs[l] = vg_trainer_take(trainer, batch * vg_padded(net->shape.sizes[l]));
    space.errors[l] = vg_trainer_take(trainer, batch * vg_padded(net->shape.sizes[l + 1]));
  }
  space.targets = vg_trainer_take(trainer, (size_t)trainer->recipe.threads * net->widest);
  space.losses = vg_trainer_take(trainer, batch);
  space.gradient = vg_trainer_take(trainer, trainer->recipe.learns ? net->parameters : 0);
  space.piece_rows = batch < 4 * PIECE_ROWS ? PIECE_ROWS : 2 * PIECE_ROWS;
  if (kept) *kept = space;
  return kept;
}

static void corrupt(vg_corruption corruption, float *inputs, int width, int first, int rows) {
  uint32_t masks[2 * PIECE_ROWS];
  for (int word = 0; 32 * word < width; word++) {
    VG_PICK(vg_units_corrupt)(corruption, masks, word, first, rows);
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
    VG_PICK(vg_units_load)(row, trainer->recipe.inputs[batch->examples[first + r]], 0, width);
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
  vg_units units = vg_network_units(trainer->net, last);
  float *target = row_of(space->targets, trainer->net->widest, member);
  for (int r = first; r < first + rows; r++) {
    float *sums = row_of(space->errors[last], units.width, r), scale = trainer->batch.scale;
    VG_PICK(vg_units_load)(target, recipe->targets[trainer->batch.examples[r]], 0, units.width);
    space->losses[r] = VG_PICK(vg_units_score)(units, recipe->loss, scale, sums, target);
  }
}

/* From the errors of layer `l` to those of the layer before it. */
static void carry_back(const vg_trainer *trainer, int l, int first, int rows) {
  const workspace *space = trainer->state;
  const vg_network *net = trainer->net;
  int depth = net->shape.sizes[l + 1], columns = vg_padded(net->shape.sizes[l]);
  float *errors = row_of(space->errors[l - 1], columns, first);
  vg_dense_multiply(&(vg_product){.rows = rows, .depth = depth, .columns = columns,
                                  .a = row_of(space->errors[l], depth, first),
                                  .a_row = vg_padded(depth), .a_column = 1,
                                  .b = vg_network_data(net) + net->transposes[l], .b_row = columns,
                                  .c = errors, .c_row = columns},
                    trainer->recipe.plain);
  const float *outputs = row_of(space->outputs[l], columns, first);
  VG_PICK(vg_units_slope)(net->shape.kinds[l - 1], errors, outputs, (size_t)rows * columns);
}

static void pass_rows(void *context, int piece, int member) {
  const vg_trainer *trainer = context;
  const workspace *space = trainer->state;
  const vg_network *net = trainer->net;
  int first = piece * space->piece_rows, rows = trainer->batch.rows - first;
  if (rows > space->piece_rows) rows = space->piece_rows;
  int last = net->shape.layers - 1;
  float *inputs = row_of(space->outputs[0], net->shape.sizes[0], first);
  load_inputs(trainer, inputs, first, rows);
  for (int l = 0; l <= last; l++) {
    vg_units units = vg_network_units(net, l);
    float *sums = row_of(l < last ? space->outputs[l + 1] : space->errors[l], units.width, first);
    vg_network_weigh(net, l, inputs, sums, rows, trainer->recipe.plain);
    if (l < last) VG_PICK(vg_units_activate)(units, sums, rows);
    inputs = sums;
  }
  score_rows(trainer, first, rows, member);
  for (int l = last; l > 0 && trainer->recipe.learns; l--)
    carry_back(trainer, l, first, rows);
}

static void step_biases(vg_trainer *trainer, int l) {
  const workspace *space = trainer->state;
  int columns = vg_padded(trainer->net->shape.sizes[l + 1]);
  size_t at = trainer->net->biases[l];
  const vg_batch *batch = &trainer->batch;
  vg_trainer_step_biases(trainer, batch->step, at, space->errors[l], batch->rows, columns, space->gradient + at);
}

/* The gradient is inputs' x errors, plus for tied weights the mirror's errors' x inputs. */
static void step_weights(vg_trainer *trainer, int l, int first) {
  const workspace *space = trainer->state;
  const vg_network *net = trainer->net;
  int inputs = net->shape.sizes[l], columns = vg_padded(net->shape.sizes[l + 1]);
  int rows = inputs - first < BLOCK_ROWS ? inputs - first : BLOCK_ROWS;
  int mirror = vg_network_mirror(&net->shape, l);
  size_t at = net->weights[l] + (size_t)first * columns;
  vg_product product = {.rows = rows, .depth = trainer->batch.rows, .columns = columns,
                        .a = space->outputs[l] + first, .a_row = 1, .a_column = vg_padded(inputs),
                        .b = space->errors[l], .b_row = columns, .start_row = columns,
                        .c = space->gradient + at, .c_row = columns};
  vg_dense_multiply(&product, trainer->recipe.plain);
  if (mirror != l) {
    product.a = space->errors[mirror] + first;
    product.b = space->outputs[mirror];
    product.start = product.c;
    vg_dense_multiply(&product, trainer->recipe.plain);
  }
  vg_trainer_step(trainer, trainer->batch.step, at, product.c, (size_t)rows * columns);
  float *data = vg_network_data(net), *to = data + net->transposes[l] + first;
  VG_PICK(vg_dense_transpose)(to, vg_padded(inputs), data + at, columns, vg_padded(rows), columns);
}

/* The pieces of a layer in the second round: its biases, then the blocks of its own weights. */
static int count_blocks(const vg_network_shape *shape, int l) {
  return vg_network_mirror(shape, l) < l ? 1 : 1 + (shape->sizes[l] + BLOCK_ROWS - 1) / BLOCK_ROWS;
}

static void step_block(void *context, int piece, int member) {
  (void)member;
  vg_trainer *trainer = context;
  int l = 0;
  while (piece >= count_blocks(&trainer->net->shape, l))
    piece -= count_blocks(&trainer->net->shape, l++);
  if (piece == 0)
    step_biases(trainer, l);
  else
    step_weights(trainer, l, (piece - 1) * BLOCK_ROWS);
}

static double train(vg_trainer *trainer, vg_team *team) {
  const workspace *space = trainer->state;
  int rows = trainer->batch.rows, blocks = 0;
  vg_network_transpose(trainer->net);
  vg_team_run(team, (rows + space->piece_rows - 1) / space->piece_rows, pass_rows, trainer);
  if (trainer->recipe.learns) {
    for (int l = 0; l < trainer->net->shape.layers; l++)
      blocks += count_blocks(&trainer->net->shape, l);
    vg_team_run(team, blocks, step_block, trainer);
    trainer->net->sums_fresh = false;
  }
  double loss = 0;
  for (int r = 0; r < rows; r++)
    loss += space->losses[r];
  return loss;
}

const vg_method vg_backpropagation = {plan, train, NULL};
