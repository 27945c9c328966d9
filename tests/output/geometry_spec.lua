-- What the files say of sizes and places, where a reader would believe a wrong number.
local json = require "vagary.storage.json"
local vagary = require "vagary"

describe("an atlas", function()
  it("marks a sprite as trimmed if it lost a margin on any side", function()
    local function sprite(width, height)
      return vagary.image.new(4, 4):fill(1, 1, width, height, "#ff0000")
    end
    local sprites = { sprite(4, 4), sprite(3, 4), sprite(4, 3), sprite(3, 3) }
    local names = { "whole", "narrow", "low", "small" }
    local index = json.decode(vagary.atlas(sprites, { names = names, trim = true }):json(), "index")
    local trimmed = {}
    for name, frame in pairs(index.frames) do
      trimmed[name] = frame.trimmed
    end
    assert.same({ whole = false, narrow = true, low = true, small = true }, trimmed)
  end)
end)

describe("an error bar", function()
  it("reaches the whole error above and below its point", function()
    local svg = vagary.plot.lines({ series = { { y = { 0, 10 }, error = { 0, 3 } } } }):svg()
    local zero, ten = svg:match('d="M%S+ ([%d.]+)L%S+ ([%d.]+)"')
    local bottom, top = svg:match('d="M%S+ ([%d.]+)m%-3 0h6m%-3 0L%S+ ([%d.]+)m')
    assert.near(7, 10 * (bottom - zero) / (ten - zero), 0.01)
    assert.near(13, 10 * (top - zero) / (ten - zero), 0.01)
  end)
end)
