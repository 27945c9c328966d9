local helpers = require "tests.support.ships"
local json = require "vagary.storage.json"
local support = require "tests.support"
local vagary = require "vagary"
local warnings_of = require "tests.support.warnings"

local KINDS = { "body", "cockpit", "connector", "thruster", "weapon" }

-- A sheet on magenta with five cells of 10 x 10 in two palettes; each cell holds a 4 x 6 part.
local function write_sheet(dir, change)
  local sheet = vagary.image.new(50, 20, "#ff00ff")
  local manifest = { image = "sheet.png", background = { 255, 0, 255 }, parts = {} }
  manifest.palettes = { red = { 0, 0 }, blue = { 0, 10 } }
  for i, kind in ipairs(KINDS) do
    sheet:fill(10 * i - 7, 3, 4, 6, "#ff0000"):fill(10 * i - 7, 13, 4, 6, "#0000ff")
    manifest.parts[i] = { kind = kind, x = 10 * i - 10, y = 0, w = 10, h = 10 }
  end
  sheet:save(dir / "sheet.png")
  if change then
    change(manifest)
  end
  return support.write(dir / "parts.json", json.encode(manifest))
end

local function refused(path, text)
  local parts, message = vagary.ships.parts(path)
  assert.is_nil(parts)
  assert.matches(text, message, 1, true)
  assert.matches(path, message, 1, true)
end

describe("ship parts", function()
  it("are built in: at least 40 distinct ones, of five kinds, in four palettes", function()
    local parts, seen, kinds = vagary.ships.parts(), {}, {}
    assert.is_true(#parts.names >= 40)
    assert.same({ "cobalt", "ember", "frost", "moss" }, parts.palettes)
    local domain = vagary.ships()
    for _, name in ipairs(parts.names) do
      kinds[name:sub(1, 1)] = true
      for _, palette in ipairs(parts.palettes) do
        local png = parts:get(name, palette):png()
        assert.is_nil(seen[png], name)
        seen[png] = true
      end
      assert.equal(0, domain.express("UB05R" .. name):violations().connected, name)
    end
    assert.same({ B = true, C = true, N = true, T = true, W = true }, kinds)
    assert.is_true(parts:draw().width > 200)
  end)

  it("are saved as folders that read back the same", function()
    local dir <close> = support.folder()
    local parts = vagary.ships.parts():save(dir.path)
    local copy = assert(vagary.ships.parts(dir.path))
    assert.same({ parts.names, parts.palettes }, { copy.names, copy.palettes })
    assert.equal(parts:get("N05", "moss"), copy:get("N05", "moss"))
    assert.equal(parts:get("C01", "frost"), vagary.ships.parts(dir / "frost/"):get("C01"))
    os.remove(dir / "ember/T03.png")
    refused(dir.path, "ember: there is no T03.png")
  end)

  it("come from a folder, trimmed, with alpha or a background colour", function()
    local dir <close> = support.folder()
    refused(dir.path, "no picture with a name like T01.png")
    local padded = vagary.image.new(9, 9, "#00ff00"):paste(helpers.block(4, 2), 2, 3)
    for _, file in ipairs { "B01.png", "c1.PNG", "N007.png", "T01.png" } do
      padded:save(dir / file)
    end
    support.write(dir / "notes.txt", "not a part")
    refused(dir.path, "there is no weapon")
    support.write(dir / "W01.png", "not a picture")
    refused(dir.path, "W01.png: not a PNG file")
    assert(os.remove(dir / "W01.png"))
    vagary.image.new(3, 3):save(dir / "W01.png")
    refused(dir.path, "W01 is empty")
    helpers.block(300, 1):save(dir / "W01.png")
    refused(dir.path, "W01 is 300 x 1, past the limit of 256")
    vagary.image.new(5, 5):paste(helpers.block(1, 2), 2, 2):save(dir / "W01.png")
    local parts = assert(vagary.ships.parts(dir.path, { background = "#00ff00" }))
    assert.equal("5 ship parts in default", tostring(parts))
    assert.same({ "B01", "C01", "N07", "T01", "W01" }, parts.names)
    assert.equal(helpers.block(4, 2), parts:get("N07"))
    assert.equal(helpers.block(1, 2), parts:get("W01"))
    padded:save(dir / "B1.png")
    refused(dir.path, "are both the part B01")
  end)

  it("come from a sheet, named by its manifest, its folder or its picture", function()
    local dir <close> = support.folder()
    local manifest = write_sheet(dir, function(m)
      m.parts[6] = { kind = "body", x = 0, y = 0, w = 4, h = 4 }
      m.parts[5].number = 12
    end)
    for _, path in ipairs { manifest, dir.path, dir / "sheet.png" } do
      local parts = assert(vagary.ships.parts(path))
      assert.same({ "B00", "B01", "C00", "N00", "T00", "W12" }, parts.names)
      assert.same({ "red", "blue" }, parts.palettes)
      assert.equal(vagary.image.new(4, 6, "#0000ff"), parts:get("T00", "blue"))
      assert.equal(48, vagary.ships({ parts = path }).express("UT00UC00").area)
    end
  end)

  it("take a colour that surrounds them all as the background, and say so", function()
    local dir <close> = support.folder()
    write_sheet(dir, function(manifest)
      manifest.background = nil
    end)
    local parts, warnings = warnings_of(vagary.ships.parts, dir.path)
    assert.equal(vagary.image.new(4, 6, "#0000ff"), parts:get("T00", "blue"))
    assert.equal(1, #warnings)
    assert.matches("#ff00ff surrounds every part", warnings[1])
    assert.same({}, select(2, warnings_of(vagary.ships.parts, write_sheet(dir))))
  end)

  it("stay rectangles, with a warning, where the background is in doubt", function()
    local function read(picture, background, weapon)
      local given =
        { B0 = picture, C0 = picture, N0 = picture, T0 = picture, W0 = weapon or picture }
      local parts, warnings = warnings_of(vagary.ships.parts, given, { background = background })
      return parts, table.concat(warnings, "\n")
    end
    local padded = vagary.image.new(8, 8, "#ff00ff"):fill(3, 3, 4, 4, "#808080")
    local tight = vagary.image.new(8, 8, "#ff00ff"):fill(3, 1, 4, 8, "#808080")
    local outlined = vagary.image.new(8, 8, "#000000"):fill(2, 2, 6, 6, "#808080")
    local clear = vagary.image.new(8, 8):fill(3, 3, 4, 4, "#808080")
    for text, case in pairs {
      ["5 of 5 pictures, such as B00, .* if #ff00ff is their background"] = { tight },
      ["if #000000 is their background"] = { outlined },
      ["none of the background.* if #ff00ff"] = { padded, "#ff00fe" },
      ["1 of 5 pictures, such as W00"] = { clear, nil, padded },
    } do
      local parts, warning = read(case[1], case[2], case[3])
      assert.matches(text, warning)
      assert.equal(case[3] or case[1], parts:get("W00"))
    end
    assert.equal("", select(2, read(clear, nil, outlined)))
    assert.equal("", select(2, read(helpers.block(4, 4))))

    local stored = getmetatable(vagary.ships.parts()).__pack((read(padded, "#123456")))
    local parts, warnings = warnings_of(getmetatable(vagary.ships.parts()).__unpack, stored)
    assert.equal(padded, parts:get("W00"))
    assert.same({}, warnings)
  end)

  it("name the fault in a manifest", function()
    local dir <close> = support.folder()
    for _, case in ipairs {
      { "there is no thruster", "parts", 4, "kind", "body" },
      { "part 2: kind: expected one of body,", "parts", 2, "kind", "cabin" },
      {
        "part 5 (W00) in the palette red, 10 x 10 at (41, 0), is off the 50 x 20",
        "parts",
        5,
        "x",
        41,
      },
      { "part 1 (B00) in the palette blue", "palettes", "blue", 2, 11 },
      { "part 3: w: expected an integer from 1", "parts", 3, "w", 0 },
      { "palettes.red[0]: expected an integer", "palettes", "red", 1, "0" },
    } do
      refused(
        write_sheet(dir, function(manifest)
          manifest[case[2]][case[3]][case[4]] = case[5]
        end),
        case[1]
      )
    end
    refused(
      support.write(dir / "parts.json", '{"image": "sheet.png",\n "parts": [}'),
      ":2:12: not valid"
    )
    refused(support.write(dir / "parts.json", '{"image": "a", "background": 3}'), "background")
    support.write(dir / "parts.json", '{"image": "gone.png"}')
    support.fails(function()
      vagary.ships { parts = dir.path }
    end, "gone.png")
    refused(dir / "nowhere", "No such file")
  end)

  it("build the paper's Figure 1 from the paper's sheet", function()
    local path = support.outside("ships")
    if not path then
      pending("the paper's sheet is absent")
      return
    end
    local parts = assert(vagary.ships.parts(path))
    assert.equal("77 ship parts in orange, blue, white, green", tostring(parts))
    local text = "UT15[RN01]UB12UB11[RN01RB08[UW02]DT02]UB05UC12[RW00]"
    local ship = vagary.ships({ parts = parts }).express(text)
    assert.equal(helpers.reference(parts, text, 200, 360), ship:grid())
  end)
end)
