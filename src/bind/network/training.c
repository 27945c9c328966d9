/* A trainer is a closure, whose upvalues keep its network and its examples alive. */
#include "core/network/training.h"
#include "bind/base/rng.h"
#include "bind/base/vector.h"
#include "bind/network/network.h"

#include <limits.h>

enum { NETWORK = 1, INPUTS, TARGETS, OPTIONS, RNG, MOST_EPOCHS = 1024 };

/* advance(epochs, seconds) gives the losses of the epochs that ended: at most that many. */
static int advance(lua_State *L) {
  lua_Integer epochs = vg_check_integer(L, 1, "epochs", 1, LUA_MAXINTEGER);
  double seconds = vg_check_number(L, 2, "seconds", 0, 60), losses[MOST_EPOCHS];
  vg_interrupt interrupt = vg_watch_interrupt(L);
  int ended =
      vg_trainer_run(lua_touserdata(L, lua_upvalueindex(1)),
                     epochs < MOST_EPOCHS ? (int)epochs : MOST_EPOCHS, seconds, losses, &interrupt);
  vg_check_interrupt(L, &interrupt);
  lua_createtable(L, ended, 0);
  for (int i = 0; i < ended; i++) {
    lua_pushnumber(L, losses[i]);
    lua_rawseti(L, -2, i + 1);
  }
  return 1;
}

/* Pushes an option and returns where it is. */
static int option(lua_State *L, const char *name) {
  luaL_checkstack(L, 8, NULL);
  lua_getfield(L, OPTIONS, name);
  return lua_gettop(L);
}

static double number_option(lua_State *L, const char *name, double most) {
  return vg_check_number(L, option(L, name), name, 0, most);
}

static vg_recipe check_options(lua_State *L) {
  static const char *const losses[] = {"squared", "absolute", "cross_entropy", NULL};
  static const char *const optimizers[] = {"sgd", "rmsprop", "adadelta", "adam", NULL};
  if (!lua_istable(L, OPTIONS)) vg_expected(L, OPTIONS, "options", "a table");
  vg_recipe recipe = {.rng = *vg_check_rng(L, RNG)};
  recipe.batch = (int)vg_check_integer(L, option(L, "batch"), "batch", 1, INT_MAX);
  recipe.threads = (int)vg_check_integer(L, option(L, "threads"), "threads", 1, INT_MAX);
  recipe.loss = vg_check_choice(L, option(L, "loss"), "loss", losses);
  recipe.optimizer = vg_check_choice(L, option(L, "optimizer"), "optimizer", optimizers);
  recipe.rate = number_option(L, "rate", 1e9);
  recipe.momentum = number_option(L, "momentum", 0.9999);
  recipe.decay = number_option(L, "decay", 1e9);
  recipe.weight_decay = number_option(L, "weight_decay", 1e9);
  recipe.corruption = number_option(L, "corruption", 1);
  recipe.noise = number_option(L, "noise", 1e9);
  recipe.learns = lua_toboolean(L, option(L, "learns"));
  recipe.mixed = vg_is_key(L, option(L, "precision"), "mixed");
  recipe.plain = lua_toboolean(L, option(L, "plain"));
  lua_settop(L, RNG);
  return recipe;
}

static void check_examples(lua_State *L, const vg_network_shape *shape, vg_recipe *recipe) {
  int in = shape->sizes[0], out = shape->sizes[shape->layers];
  vg_rows inputs = vg_check_rows(L, vg_push_private_array(L, INPUTS, "inputs"), "inputs", in);
  vg_rows targets = inputs;
  if (inputs.count == 0) vg_fail(L, "inputs: expected at least one example, got none");
  if (!lua_isnil(L, TARGETS) && !lua_rawequal(L, INPUTS, TARGETS))
    targets = vg_check_rows(L, vg_push_private_array(L, TARGETS, "targets"), "targets", out);
  else if (in != out)
    vg_fail(L, "targets: needed, because the network has %d inputs and %d outputs", in, out);
  if (targets.count != inputs.count)
    vg_fail(L, "targets: expected %d, one for each input, got %d", inputs.count, targets.count);
  recipe->inputs = inputs.rows;
  recipe->targets = targets.rows;
  recipe->count = inputs.count;
}

/* new(network, inputs, targets, options, rng) gives `advance`. */
static int training_new(lua_State *L) {
  lua_settop(L, RNG);
  vg_network *net = vg_check_network(L, NETWORK);
  vg_recipe recipe = check_options(L);
  check_examples(L, &net->shape, &recipe);
  size_t size = vg_trainer_size(net, &recipe);
  if (!size) vg_fail(L, "batch: %d rows of this network need more than 8 GB", recipe.batch);
  vg_trainer_new(vg_clear(L, lua_newuserdatauv(L, size, 0), size), net, &recipe);
  lua_insert(L, 1);
  lua_pushcclosure(L, advance, lua_gettop(L));
  return 1;
}

VG_MODULE(training) {
  static const luaL_Reg functions[] = {{"new", training_new}, {NULL, NULL}};
  return vg_open(L, functions, NULL);
}
