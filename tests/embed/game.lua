-- What host.c runs: a generation of each search a frame, and at the end a digest of the results.
local seed = ...
local vagary = require "vagary"

local searches = {}
for i, domain in ipairs {
  vagary.sketches { size = 8, bases = 2, resources = { 4, 10 } },
  vagary.hulls(),
  vagary.ships(),
} do
  searches[i] = vagary.search { domain = domain, population = 20, generations = 10, seed = seed }
end

-- Wide enough that its products go to BLAS.
local network = vagary.network { sizes = { 1024, 1024, 2 }, seed = seed }
local rng, inputs, targets = vagary.rng(seed), {}, {}
for i = 1, 32 do
  inputs[i], targets[i] = {}, { i % 2, 1 - i % 2 }
  for j = 1, 1024 do
    inputs[i][j] = rng:uniform()
  end
end

local function digest()
  network:train(inputs, targets, { epochs = 1, batch = 32, seed = seed })
  local numbers = vagary.runs(2, function(i)
    return network:forward_all(inputs)[i][1]
  end)
  for _, search in ipairs(searches) do
    local sum = 0
    for _, individual in ipairs(search:individuals()) do
      sum = sum + individual.score
    end
    numbers[#numbers + 1] = sum
  end
  local refined = vagary.terrain.refine(vagary.terrain.templates.I1, { seed = seed })
  numbers[#numbers + 1] = refined.candidates[1]:finish(9, 9):get(5, 5)
  return ("%a "):rep(#numbers):format(table.unpack(numbers))
end

return function()
  for _, search in ipairs(searches) do
    search:step()
  end
  return searches[1].generation >= 10 and digest() or nil
end
