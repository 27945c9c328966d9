-- The options that every domain of CPPNs shares, and the operators that they give.
local core = require "vagary.core.cppn"
local errors = require "vagary.util.errors"

local genetics = {}

--- In the order of the core's numbers for them.
genetics.activations = { "sigmoid", "step", "gaussian", "sine", "ramp", "fold" }

--- How CPPNs are made and mutated. A mutation is one of four changes; the chance that the first
--- three leave over goes to perturbing every weight.
---@class vagary.GeneticOptions
---@field activations? string[] those that nodes may have; all six by default
---@field hidden? integer hidden nodes of a new genome, each with two more links; 0 by default
---@field add_node? number the chance of splitting a link with a new node, 0.05 by default
---@field add_link? number the chance of a new link, 0.1 by default
---@field change_activation? number the chance of another activation for a node, 0.05 by default
---@field weight? number new weights are uniform within this of 0; 3 by default
---@field step? number perturbations are uniform within this of 0; 0.25 by default

---@type table<string, vagary.util.Rule>
genetics.rules = {
  activations = {
    "table",
    default = genetics.activations,
    each = { "string", choices = genetics.activations },
  },
  hidden = { "integer", default = 0, min = 0, max = 4096 },
  add_node = { "number", default = 0.05, min = 0, max = 1 },
  add_link = { "number", default = 0.1, min = 0, max = 1 },
  change_activation = { "number", default = 0.05, min = 0, max = 1 },
  weight = { "number", default = 3, min = 0, max = 1e6 },
  step = { "number", default = 0.25, min = 0, max = 1e6 },
}

--- The core's number for each activation.
---@type table<string, integer>
genetics.numbers = {}
for i, name in ipairs(genetics.activations) do
  genetics.numbers[name] = i - 1
end

--- A domain's `random` and `mutate`.
---@param inputs integer
---@param outputs integer
---@param options vagary.GeneticOptions already checked against the rules
---@param where string the caller, for errors
---@return fun(rng: vagary.rng): vagary.cppn
---@return fun(genome: vagary.cppn, rng: vagary.rng): vagary.cppn
function genetics.operators(inputs, outputs, options, where)
  local allowed = 0
  for _, name in ipairs(options.activations) do
    allowed = allowed | 1 << genetics.numbers[name]
  end
  local node, link, activation = options.add_node, options.add_link, options.change_activation
  if allowed == 0 then
    errors.raise("%s: activations: expected at least one, got none", where)
  elseif node + link + activation > 1 + 1e-9 then
    errors.raise("%s: add_node, add_link and change_activation add up to more than 1", where)
  end
  local hidden, weight, step = options.hidden, options.weight, options.step
  return core.operators(inputs, outputs, hidden, allowed, node, link, activation, weight, step)
end

return genetics
