local vagary = require "vagary"

local function timed(content, input)
  local function work()
    return vagary.looks(content)
  end
  return work, input, work():array()
end

return {
  {
    name = "Looks of a 32 × 24 map",
    peer = { "NumPy", "looks_peer", "of_map" },
    agree = 1e-9,
    prepare = function()
      local map = vagary.tiles({ layout = "caves" }).random(vagary.rng(1))
      return timed(map, { codes = map:_rows { 1, 2 }, kinds = 2 })
    end,
  },
  {
    name = "Looks of a 64 × 64 picture",
    peer = { "NumPy", "looks_peer", "of_picture" },
    agree = 1e-3,
    prepare = function()
      local domain = vagary.sprites { size = 64 }
      local picture = vagary.generate({ domain = domain, count = 1, evaluations = 500 })[1]:draw()
      local pixels = {}
      for i = 0, 64 * 64 - 1 do
        pixels[i + 1] = { picture:get(i % 64 + 1, i // 64 + 1) }
      end
      return timed(picture, { pixels = pixels })
    end,
  },
}
