-- The inputs of `count` feasible hulls whose CPPNs have been mutated `mutations` times.
local vagary = require "vagary"

return function(count, mutations, options)
  local domain, rng, inputs = vagary.hulls(options), vagary.rng(1), {}
  local rules = domain.constraints
  while #inputs < count do
    local genome = domain.random(rng)
    for _ = 1, mutations do
      genome = domain.mutate(genome, rng)
    end
    local hull = domain.express(genome)
    if rules.width(hull) + rules.height(hull) + rules.connected(hull) == 0 then
      inputs[#inputs + 1] = domain.input(hull)
    end
  end
  return inputs
end
