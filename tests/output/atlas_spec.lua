local json = require "vagary.storage.json"
local support = require "tests.support"
local vagary = require "vagary"

describe("atlas", function()
  it("writes an index from which every sprite can be rebuilt", function()
    local dir <close>, rng, sprites = support.folder(), vagary.rng(1), {}
    for i = 1, 40 do
      sprites[i] = vagary.image.new(rng:integer(1, 30), rng:integer(1, 30))
      sprites[i]:fill(rng:integer(1, 4), rng:integer(1, 4), 20, 20, { i, 0, 0, 100 + i })
    end
    for _, trim in ipairs { false, true } do
      vagary.atlas(sprites, { trim = trim, padding = 1 }):save(dir / 'my "é".png')
      local index = assert(json.read(dir / 'my "é".json'))
      local sheet, used = assert(vagary.image.read(dir / index.meta.image)), 0
      assert.same({ w = sheet.width, h = sheet.height }, index.meta.size)
      for i, sprite in ipairs(sprites) do
        local entry = index.frames[("sprite-%02d.png"):format(i)]
        local frame, offset = entry.frame, entry.spriteSourceSize
        local cut = sheet:crop(frame.x + 1, frame.y + 1, frame.w, frame.h)
        local rebuilt = vagary.image.new(entry.sourceSize.w, entry.sourceSize.h)
        assert.equal(sprite, rebuilt:paste(cut, offset.x + 1, offset.y + 1))
        assert.is_true(not trim or frame.w <= 20)
        used = used + (frame.w + 1) * (frame.h + 1)
      end
      assert.is_true(used > 0.6 * sheet.width * sheet.height)
    end
  end)

  it("takes names, each used once, and no sprites at all", function()
    local dot = vagary.image.new(1, 1)
    assert.matches('"hero":', vagary.atlas({ dot }, { names = { "hero" } }):json())
    assert.matches('"frames":%s*{%s*}', vagary.atlas({}):json())
    support.fails(function()
      vagary.atlas({ dot, dot }, { names = { "a", "a" } })
    end, '"a" is used twice')
  end)
end)
