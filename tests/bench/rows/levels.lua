local vagary = require "vagary"

return {
  {
    name = "Playability of a 140 × 14 level",
    peer = { "Python bitboards", "levels_peer", "play" },
    per = 24,
    agree = 0,
    prepare = function()
      local levels, texts = {}, {}
      for i, level in ipairs(vagary.levels.corpus()) do
        levels[2 * i - 1], levels[2 * i] = level, level:trench(90, 8 + i)
      end
      for i, level in ipairs(levels) do
        texts[i] = tostring(level)
      end
      local function work()
        local reaches = {}
        for i, level in ipairs(levels) do
          reaches[i] = level:play().reach
        end
        return reaches
      end
      return work, { levels = texts }, work()
    end,
  },
}
