local check = require "vagary.util.check"
local errors = require "vagary.util.errors"
local tables = require "vagary.util.tables"

--- Ways to make one objective, set of constraints, feature list or distance out of several parts.
local combine = {}

---@param part fun(artifact: any): any
---@param name string
---@param artifact any
---@param ... any its info, if it has one
---@return number
local function number_from(part, name, artifact, ...)
  local value = part(artifact, ...)
  if not check.is_finite(value) then
    errors.expected("the result of " .. name, "a finite number", value)
  end
  return value
end

--- A weighted sum of objectives: `combine.objective { { 2, size }, { -1, cost }, speed }`. A
--- function on its own has the weight 1.
---@param terms (function|{ [1]: number, [2]: function })[]
---@return fun(artifact: any): number
function combine.objective(terms)
  check.value(terms, "terms", { "table", each = { "table|function" } })
  local is_array = #tables.keys(terms) == #terms
  if #terms == 0 or not is_array then
    errors.expected("terms", "an array of { weight, function }", terms)
  end
  local weights, parts, names = {}, {}, {}
  for i, term in ipairs(terms) do
    if type(term) == "function" then
      term = { 1, term }
    end
    weights[i] = check.value(term[1], ("terms[%d][1]"):format(i), "number")
    parts[i] = check.value(term[2], ("terms[%d][2]"):format(i), "function")
    names[i] = ("term %d of the objective"):format(i)
  end
  return function(artifact, ...)
    local sum = 0
    for i = 1, #parts do
      sum = sum + 1.0 * weights[i] * number_from(parts[i], names[i], artifact, ...)
    end
    return sum
  end
end

--- One set of constraints from several. A later one replaces an earlier one of the same name, and
--- `false` removes it: `combine.constraints(domain.constraints, { overlap = false, tall = f })`.
---@param ... table<string, function|false>
---@return table<string, function>
function combine.constraints(...)
  local all = {}
  for i = 1, select("#", ...) do
    local set = check.value(select(i, ...), ("set %d of constraints"):format(i), "table")
    for _, name in ipairs(tables.keys(set)) do
      if set[name] ~= false then
        all[name] = check.value(set[name], tostring(name), "function")
      elseif all[name] then
        all[name] = nil
      else
        local hint = check.suggestion(name, tables.keys(all))
        errors.raise("there is no constraint %s to remove%s", errors.describe(name), hint)
      end
    end
  end
  return all
end

--- Features made of named metrics, each times its weight. Names in an array keep their order and
--- have the weight 1; a table of weights is taken in alphabetical order. With a named `distance`,
--- this is the fast way to a distance over metrics, since the pairs are then measured in C.
---@param metrics table<string, fun(artifact: any): number> such as a domain's `metrics`
---@param chosen? string[]|table<string, number> all the metrics unless given
---@return fun(artifact: any): number[]
function combine.features(metrics, chosen)
  local known = tables.keys(check.value(metrics, "metrics", "table"))
  chosen = check.value(chosen, "chosen", { "table", default = known })
  local weights, parts, names = {}, {}, {}
  for i, key in ipairs(tables.keys(chosen)) do
    local name, weight = key, chosen[key]
    if math.type(key) == "integer" then -- an item of an array, which is a name with no weight
      name, weight = chosen[key], 1
    end
    check.value(name, "metric", { "string", choices = known })
    weights[i] = check.value(weight, "the weight of " .. name, "number")
    parts[i], names[i] = check.value(metrics[name], name, "function"), "metric " .. name
  end
  return function(artifact, ...)
    local features = {}
    for i = 1, #parts do
      features[i] = 1.0 * weights[i] * number_from(parts[i], names[i], artifact, ...)
    end
    return features
  end
end

--- The Euclidean distance between two artifacts over named metrics, chosen as for
--- `combine.features`.
---@param metrics table<string, fun(artifact: any): number>
---@param chosen? string[]|table<string, number>
---@return fun(a: any, b: any): number
function combine.distance(metrics, chosen)
  local features = combine.features(metrics, chosen)
  local function features_of(artifact, info)
    return info == nil and features(artifact) or features(artifact, info)
  end
  return function(a, b, a_info, b_info)
    local from, to, sum = features_of(a, a_info), features_of(b, b_info), 0
    for i = 1, #from do
      sum = sum + (from[i] - to[i]) ^ 2
    end
    return math.sqrt(sum)
  end
end

return combine
