-- Style recognition: a classifier on the codes of an autoencoder.
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local core = require "vagary.core.level"
local corpus = require "vagary.domains.levels.corpus"
local errors = require "vagary.util.errors"
local models = require "vagary.domains.levels.models"
local network = require "vagary.network"
local seeds = require "vagary.util.seeds"
local tables = require "vagary.util.tables"

local classifier = {}

--- What to tell apart, and how to test it. Training takes 20 epochs unless told otherwise.
---@class vagary.levels.ClassifierOptions: vagary.levels.TrainingOptions
---@field autoencoder vagary.level_autoencoder gives the codes
---@field styles table<string, string|vagary.level|vagary.level[]> the levels of each style
---@field hidden? integer[] the sizes of the hidden layers; { 32, 16 } unless given
---@field split? "random"|"clean"|"none" which windows are held out; "random", as in the paper
---@field fold? integer for "clean", which fifth of each level is held out; 5, the last

--- A network that names the style of a level from its windows' codes.
---@class vagary.level_classifier
---@field network vagary.network
---@field autoencoder vagary.level_autoencoder
---@field styles string[] the names of the styles, sorted
---@field accuracy? number the share of held-out windows that it names rightly, if any
local Classifier = classes.new("vagary.level_classifier")

local FOLDS = 5
local RECIPE = { loss = "likelihood", optimizer = "adam", rate = 0.01, batch = 16, epochs = 20 }
local RULES = {
  autoencoder = { "vagary.level_autoencoder", required = true },
  styles = { "table", required = true },
  hidden = { "table", default = { 32, 16 }, each = { "integer", min = 1 } },
  split = { "string", default = "random", choices = { "random", "clean", "none" } },
  fold = { "integer", default = FOLDS, min = 1, max = FOLDS },
}

--- A window's code and style, and the first and last fifths of its level that it touches.
---@class (private) vagary.levels.Example
---@field code vagary.vector
---@field style integer
---@field first integer
---@field last integer

---@param model vagary.level_autoencoder
---@param styles table
---@param names string[]
---@return vagary.levels.Example[]
local function examples_of(model, styles, names)
  local examples = {}
  for style, name in ipairs(names) do
    check.value(name, "levels.classifier: the name of a style", "string")
    local where = "levels.classifier: styles." .. name
    for _, level in ipairs(corpus.levels(check.value(styles[name], where, corpus.rule), where)) do
      local codes = model:encode(level)
      local width = #codes + model.window - 1
      for x, code in ipairs(codes) do
        local first, last = (x - 1) * FOLDS // width, (x + model.window - 2) * FOLDS // width
        table.insert(examples, { code = code, style = style, first = first + 1, last = last + 1 })
      end
    end
  end
  return examples
end

--- The examples to train on and to test on. A clean split drops the windows that straddle it.
---@param examples vagary.levels.Example[]
---@param options table
---@param rng vagary.rng
---@return vagary.levels.Example[] training
---@return vagary.levels.Example[] test
local function split(examples, options, rng)
  if options.split == "clean" then
    local training = tables.filter(examples, function(example)
      return example.last < options.fold or example.first > options.fold
    end)
    return training,
      tables.filter(examples, function(example)
        return example.first == options.fold and example.last == options.fold
      end)
  end
  local held = options.split == "random" and #examples // FOLDS or 0
  rng:shuffle(examples)
  return table.move(examples, held + 1, #examples, 1, {}), tables.first(examples, held)
end

--- The place of the likeliest style for each code.
---@param self vagary.level_classifier
---@param codes vagary.vector[]
---@return integer[]
local function predict(self, codes)
  return tables.map(self.network:forward_all(codes), function(chances)
    return core.decode(chances, #self.styles):byte() + 1
  end)
end

--- A trained classifier.
---@param given vagary.levels.ClassifierOptions
---@return vagary.level_classifier
function classifier.new(given)
  local options = models.options(given, "levels.classifier", RULES)
  local names, rng = tables.keys(options.styles), seeds.stream(options.seed)
  check.value(#names, "levels.classifier: the number of styles", { "integer", min = 2, max = 256 })
  local examples = examples_of(options.autoencoder, options.styles, names)
  local training, test = split(examples, options, rng:split("split"))
  if #training == 0 then
    errors.raise("levels.classifier: the levels are too short to split; no window is left")
  end
  local self = setmetatable({ autoencoder = options.autoencoder, styles = names }, Classifier)
  self.network = network {
    sizes = tables.join { { #examples[1].code }, options.hidden, { #names } },
    activation = "hardtanh",
    output = "softmax",
    seed = rng:split("weights"),
  }
  local codes, targets = tables.pluck(training, "code"), tables.pluck(training, "style")
  self.network:train(codes, targets, models.training(options, RECIPE, rng))
  local right = 0
  for i, style in ipairs(predict(self, tables.pluck(test, "code"))) do
    right = right + (style == test[i].style and 1 or 0)
  end
  self.accuracy = #test > 0 and right / #test or nil
  return self
end

--- The style that most windows of a level are given, and the share that each style is given.
---@param level vagary.level
---@return string style
---@return table<string, number> shares
function Classifier:classify(level)
  local votes, shares, best = predict(self, self.autoencoder:encode(level)), {}, nil
  for style, name in ipairs(self.styles) do
    shares[name] = #tables.filter(votes, function(vote)
      return vote == style
    end) / #votes
    best = best and shares[best] >= shares[name] and best or name
  end
  return best, shares
end

--- Writes the model, with its autoencoder, to a file that `vagary.levels.load` reads back exactly.
---@param path string
---@return vagary.level_classifier self
function Classifier:save(path)
  return models.save(self, path)
end

---@return string
function Classifier:__tostring()
  return "level classifier: " .. table.concat(self.styles, ", ")
end

return classifier
