local support = require "tests.support"
local vagary = require "vagary"

local function chunk(kind, data)
  local crc = require("vagary.core.system").crc32(kind .. data)
  return (">I4"):pack(#data) .. kind .. data .. (">I4"):pack(crc)
end

-- A PNG written without libpng: `raw` is its filtered rows, stored in zlib's uncompressed form.
local function png(width, height, depth, color_type, raw, extra)
  local a, b = 1, 0
  for i = 1, #raw do
    a = (a + raw:byte(i)) % 65521
    b = (b + a) % 65521
  end
  local stream = "\120\1\1" .. ("<I2I2"):pack(#raw, ~#raw & 0xffff) .. raw .. (">I2I2"):pack(b, a)
  local header = chunk("IHDR", (">I4I4BBBBB"):pack(width, height, depth, color_type, 0, 0, 0))
  return "\137PNG\r\n\26\n" .. header .. (extra or "") .. chunk("IDAT", stream) .. chunk("IEND", "")
end

local function read(bytes)
  local dir <close> = support.folder()
  return vagary.image.read(support.write(dir / "x.png", bytes))
end

local function pixels(image)
  local all = {}
  for i = 0, image.width * image.height - 1 do
    all[i + 1] = { image:get(i % image.width + 1, i // image.width + 1) }
  end
  return all
end

describe("vagary.image.read", function()
  local GAMMA = chunk("gAMA", (">I4"):pack(100000))
  for name, case in pairs {
    ["2-bit grey with a clear value"] = {
      png(2, 1, 2, 0, "\0\112", chunk("tRNS", "\0\3")),
      { 85, 85, 85, 255 },
      { 255, 255, 255, 0 },
    },
    ["16-bit grey, with no gamma applied"] = {
      png(1, 1, 16, 0, "\0\128\0", GAMMA),
      { 128, 128, 128, 255 },
    },
    ["16-bit grey with alpha"] = { png(1, 1, 16, 4, "\0\128\0\64\64"), { 128, 128, 128, 64 } },
    ["16-bit colour with a clear colour"] = {
      png(2, 1, 16, 2, "\0\1\1\2\2\3\3\1\1\2\2\3\4", chunk("tRNS", "\1\1\2\2\3\3")),
      { 1, 2, 3, 0 },
      { 1, 2, 3, 255 },
    },
    ["a palette with some alphas"] = {
      png(2, 1, 1, 3, "\0\64", chunk("PLTE", "\1\2\3\4\5\6") .. chunk("tRNS", "\9")),
      { 1, 2, 3, 9 },
      { 4, 5, 6, 255 },
    },
  } do
    it("reads " .. name, function()
      assert.same({ table.unpack(case, 2) }, pixels(assert(read(case[1]))))
    end)
  end

  it("reads every PngSuite image the same, plain or interlaced", function()
    local suite = support.outside("pngsuite")
    if not suite then
      pending("PngSuite is not here")
    end
    for kind in
      ("0g01 0g02 0g04 0g08 0g16 2c08 2c16 3p01 3p02 3p04 3p08 4a08 4a16 6a08 6a16"):gmatch("%S+")
    do
      local plain = assert(vagary.image.read(("%s/basn%s.png"):format(suite, kind)))
      assert.equal(
        plain:png(),
        assert(vagary.image.read(("%s/basi%s.png"):format(suite, kind))):png()
      )
    end
  end)

  it("gives a message for what is missing, cut off, damaged or vast", function()
    local good = png(1, 1, 8, 0, "\0\7")
    for text, bytes in pairs {
      ["not a PNG"] = "GIF89a",
      ["x.png: "] = good:sub(1, -24),
      ["IDAT"] = good:gsub("\0\7", "\0\8"),
      ["900000"] = png(900000, 900000, 8, 0, "\0"),
    } do
      local image, message = read(bytes)
      assert.is_nil(image)
      assert.matches(text, message, 1, true)
    end
    assert.matches("nowhere.png", select(2, vagary.image.read("nowhere.png")))
  end)
end)

describe("an image", function()
  it("is filled, pasted, cut, scaled and mirrored, and survives a file", function()
    local RED, MIXED = { 255, 0, 0, 255 }, { 127, 0, 128, 255 }
    local image = vagary.image.new(3, 1)
    image:fill(-5, 1, 8, 9, "#ff0000")
    image:paste(vagary.image.new(1, 1, "#0000ff80"), 2, 1)
    assert.same({ RED, MIXED, { 0, 0, 0, 0 } }, pixels(image))
    assert.same({ MIXED, RED }, pixels(image:crop(1, 1, 2, 1):mirror()))
    assert.same({ RED, RED, RED, RED }, pixels(image:crop(1, 1, 1, 1):scale(2)))
    assert.same(pixels(image), pixels(read(image:png())))
    support.fails(function()
      image:get(4, 1)
    end, "x: expected an integer from 1 to 3, got 4")
  end)
end)
