local vagary = require "vagary"

-- A network as the peers read it: for each node, its activation, its bias and its links.
local function plain(genome)
  local nodes = {}
  for i, node in ipairs(genome:describe().nodes) do
    local links = {}
    for from = 1, genome.inputs + i do
      links[#links + 1] = node.weights[from] and { from - 1, node.weights[from] }
    end
    nodes[i] = { node.activation, node.bias, links }
  end
  return nodes
end

-- Rounding may put a pixel on the other side of an edge.
local function nearly_all_within(tolerance)
  return function(ours, theirs)
    local off = 0
    for i = 1, #ours do
      off = off + (math.abs(ours[i] - (theirs[i] or math.huge)) <= tolerance and 0 or 1)
    end
    return #ours > 0 and #ours == #theirs and off <= #ours / 2000
  end
end

local HULLS = 20

return {
  {
    name = "A hull from a CPPN with 10 hidden nodes",
    peer = { "NumPy", "cppn_peer", "hulls" },
    per = HULLS,
    agree = nearly_all_within(0),
    prepare = function()
      local domain, rng, genomes, input, answer =
        vagary.hulls { hidden = 10 }, vagary.rng(1), {}, {}, {}
      for i = 1, HULLS do
        genomes[i] = domain.random(rng)
        input[i] = plain(genomes[i])
        local pixels = domain.input(domain.express(genomes[i])):array()
        table.move(pixels, 1, #pixels, #answer + 1, answer)
      end
      local express = domain.express
      return function()
        for i = 1, HULLS do
          express(genomes[i])
        end
      end,
        input,
        answer
    end,
  },
  {
    name = "A 256 × 256 colour image from a CPPN with 10 hidden nodes",
    peer = { "NumPy", "cppn_peer", "image" },
    agree = nearly_all_within(1),
    prepare = function()
      local genome = vagary.cppn { inputs = 3, outputs = 3, hidden = 10, seed = 1 }
      local function work()
        return genome:image(256)
      end
      local function answer()
        local picture, channels = work(), {}
        for i = 0, 256 * 256 - 1 do
          table.move({ picture:get(i % 256 + 1, i // 256 + 1) }, 1, 3, #channels + 1, channels)
        end
        return channels
      end
      return work, plain(genome), answer
    end,
  },
}
