local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local core = require "vagary.core.cppn"
local errors = require "vagary.util.errors"
local format = require "vagary.util.format"
local genetics = require "vagary.cppn.genetics"
local plain = require "vagary.storage.plain"
local seeds = require "vagary.util.seeds"
local tables = require "vagary.util.tables"
require "vagary.output.image" -- gives pictures their Lua methods

--- Compositional pattern-producing networks (Stanley 2006), evolved by NEAT's mutations.
--- `vagary.cppn { ... }` is `vagary.cppn.new { ... }`.
local cppn = {}

local HEADER, LINK = "=I2I2i4i4", "=I2I2f" -- as in src/core/cppn.h
local WEIGHT = { "number", min = -1e30, max = 1e30, required = true }

local ENDS = {
  inputs = { "integer", default = 2, min = 1, max = 256 },
  outputs = { "integer", default = 1, min = 1, max = 256 },
}

--- The names of the activations, each within [0, 1]: sigmoid 1 / (1 + e^-x), step (1 if x > 0),
--- gaussian e^(-x²/2), sine (1 + sin 2x) / 2, ramp 1/2 + x/4 and fold |x| / 2, both clamped.
---@type string[]
cppn.activations = tables.first(genetics.activations, #genetics.activations)

---@class vagary.CppnOptions: vagary.GeneticOptions
---@field inputs? integer 2 by default
---@field outputs? integer 1 by default
---@field seed? integer|vagary.rng for `vagary.cppn.new` only

--- A random network in which every input feeds every output.
---@param options? vagary.CppnOptions
---@return vagary.cppn
function cppn.new(options)
  local rules = tables.merge(genetics.rules, ENDS, { seed = seeds.rule })
  options = check.options(options, "cppn", rules)
  local random = genetics.operators(options.inputs, options.outputs, options, "cppn")
  return random(seeds.stream(options.seed))
end

--- The start of a domain whose genomes are CPPNs: a new table with `random` and `mutate`.
---@param options? vagary.CppnOptions
---@return vagary.Domain
function cppn.domain(options)
  options = check.options(options, "cppn.domain", tables.merge(genetics.rules, ENDS))
  local random, mutate = genetics.operators(options.inputs, options.outputs, options, "cppn.domain")
  return { random = random, mutate = mutate }
end

--- A hidden or output node.
---@class vagary.CppnNode
---@field activation string one of `vagary.cppn.activations`
---@field bias? number 0 unless given
---@field weights table<integer, number> the weight of the link from each node that feeds this one

--- A network as plain data. The inputs are numbered from 1, and the nodes go on from there in
--- order. The last nodes are the outputs. A node is fed by earlier ones, and never by an output.
---@class vagary.CppnDescription
---@field inputs integer
---@field outputs integer
---@field nodes vagary.CppnNode[]

--- Appends the packed links into a node, and gives its packed activation.
---@param links string[]
---@param node vagary.CppnNode
---@param to integer the node's number
---@param last integer the last node that may feed it
---@param where string
---@return string
local function pack_node(links, node, to, last, where)
  node = check.options(node, where, {
    activation = { "string", choices = genetics.activations, required = true },
    bias = tables.merge(WEIGHT, { default = 0 }),
    weights = { "table", required = true },
  })
  links[#links + 1] = LINK:pack(0, to, node.bias)
  for _, from in ipairs(tables.keys(node.weights)) do
    check.value(from, where .. ": a key of weights", { "integer", min = 1, max = last })
    local weight = check.value(node.weights[from], ("%s: weights[%d]"):format(where, from), WEIGHT)
    links[#links + 1] = LINK:pack(from, to, weight)
  end
  return string.char(genetics.numbers[node.activation])
end

--- The network with a given description, such as one from `describe`.
---@param description vagary.CppnDescription
---@return vagary.cppn
function cppn.build(description)
  local rules = tables.merge(ENDS, { nodes = { "table", required = true } })
  description = check.options(description, "cppn.build", rules)
  local inputs, outputs, nodes = description.inputs, description.outputs, description.nodes
  if #nodes < outputs or inputs + #nodes >= 8192 then
    errors.raise("cppn.build: nodes: expected %d to %d, got %d", outputs, 8191 - inputs, #nodes)
  end
  local links = {}
  local activations = tables.map(nodes, function(node, i)
    local last = inputs + math.min(i - 1, #nodes - outputs)
    return pack_node(links, node, inputs + i, last, ("cppn.build: nodes[%d]"):format(i))
  end)
  check.value(#links, "cppn.build: links and biases", { "integer", max = 1 << 17 })
  local header = HEADER:pack(inputs, outputs, 1 + inputs + #nodes, #links)
  local unused = ("\0"):rep(1 + inputs)
  return core.unpack(header .. table.concat(links) .. unused .. table.concat(activations))
end

---@class vagary.cppn
local Cppn = core.methods

--- The network as plain data, which `vagary.cppn.build` turns back into it.
---@return vagary.CppnDescription
function Cppn:describe()
  local bytes, nodes = core.pack(self), {}
  local inputs, outputs, node_count, link_count, at = HEADER:unpack(bytes)
  for _ = 1, link_count do
    local from, to, weight
    from, to, weight, at = LINK:unpack(bytes, at)
    if from == 0 then
      local activation = genetics.activations[bytes:byte(to - node_count) + 1]
      nodes[#nodes + 1] = { activation = activation, bias = weight, weights = {} }
    else
      nodes[#nodes].weights[from] = weight
    end
  end
  return { inputs = inputs, outputs = outputs, nodes = nodes }
end

-- The weights become a list of links, since a table with gaps has no form in JSON.
plain.define("vagary.cppn", function(network)
  local form = network:describe()
  for _, node in ipairs(form.nodes) do
    node.links = tables.map(tables.keys(node.weights), function(from)
      return { from = from, weight = node.weights[from] }
    end)
    node.weights = nil
  end
  return form
end)

--- A copy with one mutation. To mutate many times, `vagary.cppn.domain` is faster.
---@param rng vagary.rng
---@param options? vagary.GeneticOptions
---@return vagary.cppn
function Cppn:mutate(rng, options)
  check.value(self, "self", "vagary.cppn")
  options = check.options(options, "mutate", genetics.rules)
  local _, mutate = genetics.operators(self.inputs, self.outputs, options, "mutate")
  return mutate(self, rng)
end

--- The network in Graphviz's DOT language. Negative links are dashed, and outputs ringed twice.
---@return string
function Cppn:graphviz()
  local lines, nodes = { "digraph cppn {", "  rankdir=LR;" }, Cppn.describe(self).nodes
  for i = 1, self.inputs do
    lines[#lines + 1] = ('  n%d [label="input %d", shape=box];'):format(i, i)
  end
  for i, node in ipairs(nodes) do
    local to, rings = self.inputs + i, i > self.hidden and 2 or 1
    local label = node.activation .. "\\n" .. format.as("%+.2f", node.bias)
    lines[#lines + 1] = ('  n%d [label="%s", peripheries=%d];'):format(to, label, rings)
    for _, from in ipairs(tables.keys(node.weights)) do
      local weight = node.weights[from]
      local style = weight < 0 and "dashed" or "solid"
      local edge = '  n%d -> n%d [label="%s", style=%s];'
      lines[#lines + 1] = edge:format(from, to, format.fixed(weight, 2), style)
    end
  end
  return table.concat(lines, "\n") .. "\n}\n"
end

return classes.callable(cppn)
