-- What the level models share: their training options and their file.
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local seeds = require "vagary.util.seeds"
local stored = require "vagary.util.stored"
local tables = require "vagary.util.tables"

local models = {}

local KIND, VERSION = "level model", 1
local CLASSES = {
  "vagary.level_autoencoder",
  "vagary.level_classifier",
  "vagary.level_generator",
  "vagary.level_repairer",
}

--- How a level model is trained. Each is as in `network:train`, with the model's own default.
---@class vagary.levels.TrainingOptions
---@field epochs? integer passes over the windows
---@field batch? integer windows for each step
---@field rate? number the learning rate
---@field optimizer? "sgd"|"rmsprop"|"adadelta"|"adam"
---@field momentum? number for "sgd"
---@field decay? number after n steps the rate is rate / (1 + decay n)
---@field on_epoch? function called after each epoch
---@field seed? integer|vagary.rng

local TRAINING = {
  epochs = { "integer", min = 0 },
  batch = { "integer", min = 1 },
  rate = { "number", min = 0 },
  optimizer = { "string", choices = { "sgd", "rmsprop", "adadelta", "adam" } },
  momentum = { "number", min = 0, max = 1 },
  decay = { "number", min = 0 },
  on_epoch = { "function" },
  seed = seeds.rule,
}

--- The checked options of a model, which are its own and those for training.
---@param given table?
---@param where string
---@param rules table<string, vagary.util.Rule>
---@return table
function models.options(given, where, rules)
  return check.options(given, where, tables.merge(TRAINING, rules))
end

--- The options for `network:train`: the user's over a recipe. The recipe's rate and its like
--- belong to its optimiser, so they are dropped when the user names another.
---@param options table
---@param recipe table
---@param rng vagary.rng
---@return table
function models.training(options, recipe, rng)
  local training = tables.merge(recipe)
  if options.optimizer and options.optimizer ~= recipe.optimizer then
    training.rate, training.momentum, training.decay = nil, nil, nil
  end
  for name in pairs(TRAINING) do
    training[name] = options[name] or training[name]
  end
  training.seed = rng:split("training")
  return training
end

--- Writes a model to a file.
---@generic T
---@param model T
---@param path string
---@return T
function models.save(model, path)
  stored.write(path, KIND, VERSION, model)
  return model
end

--- The model in a file.
---@param path string
---@return table? model
---@return string? message
function models.load(path)
  local model, message = stored.read(path, KIND, VERSION)
  for _, class in ipairs(CLASSES) do
    if getmetatable(model) == classes.find(class) then
      return model
    end
  end
  return nil, type(message) == "string" and message or path .. ": not a level model"
end

return models
