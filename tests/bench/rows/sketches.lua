local vagary = require "vagary"

local MAPS = 5000 -- too many for the processor to learn their branches

return {
  {
    name = "Feasibility of a 16 × 16 map",
    peer = { "scipy.ndimage.label", "sketches_peer", "violations" },
    per = MAPS,
    agree = 1e-12,
    prepare = function()
      local domain = vagary.sketches { size = 16, bases = { 2, 10 }, resources = { 4, 30 } }
      local rng, connected = vagary.rng(1), domain.constraints.connected
      local maps, texts, violations = {}, {}, {}
      for i = 1, MAPS do
        maps[i] = domain.random(rng)
        texts[i] = tostring(maps[i])
      end
      local function work()
        for i = 1, MAPS do
          violations[i] = connected(maps[i])
        end
      end
      return work, { maps = texts }, violations
    end,
  },
}
