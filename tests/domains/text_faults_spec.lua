-- Every reader of text places a fault in the same way, as docs/artifacts.md says.
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

describe("a fault in a text", function()
  -- In each text, the fault is at the "^", which is then taken out. `parse` reads a string, and
  -- `read` a file.
  local SHEET = '{ "image": "sheet.png", "é": "]",\n'
  local PART = '{ "kind": "body", "x": 0, "y": 0, "w": 1, "h": 1 }'
  local READERS = {
    sketches = {
      parse = vagary.sketches.parse,
      read = vagary.sketches.read,
      texts = { "\n\n  B.\n\u{A0}\u{200B}.^x", "B.\n..^.", "B.\n^\n..", "é^\255" },
    },
    levels = {
      parse = vagary.levels.parse,
      read = vagary.levels.read,
      texts = { "\n\n-é-\néé^\nXXX", "-é-\nééé^é\nXXX", "^" },
    },
    tiles = {
      parse = vagary.tiles().parse,
      read = vagary.tiles().read,
      texts = { "\n  #.\n  .^é", "#.\n##^#\n..", "^" },
    },
    corpus = { read = vagary.levels.corpus, texts = { "\n-é-\né^\nXXX" } },
    terrain = {
      parse = vagary.terrain.parse,
      read = vagary.terrain.read,
      texts = { "\n 010\n\n\u{A0}0 ^é0\n 000", "010\n01^\n000" },
    },
    grid = { parse = vagary.grid.parse, texts = { "\n\n  #.\n\n  .^é", "\n #.\n #^", "#.\n##^#" } },
    schemas = { parse = vagary.ships.parse, texts = { "\n  UT01\n  [R^é01]", "UT01\n[RN01^" } },
    legends = {
      read = vagary.levels.legend,
      texts = {
        '{ "tiles": {\n  "é": [^solid] } }',
        '{ "ab": 1, "tiles": {\n  "é": ["solid"], ^"ab": ["solid"] } }',
        '{ "tiles": { "X": 1 }, // a note\n "tiles": { /* é */ ^"\\u00e9": 4 } }',
        '\n ^{ "tile": 1 }',
        '{ "é": 1 } ^x',
      },
    },
    manifests = {
      read = vagary.ships.parts,
      texts = {
        SHEET .. ' "parts": [^}',
        SHEET .. ' "parts": [' .. PART .. ',\n  { "é": 1, ^"kind": "cabin" }] }',
        SHEET .. ' "parts": [' .. PART .. ', ^{ "kind": "body" }] }',
        SHEET .. ' "parts": [^' .. PART:gsub('"x": 0', '"x": 9') .. "] }",
        SHEET .. ' "palettes": { "é": [0, ^"0"] } }',
      },
    },
  }

  -- The text without its mark, and the mark's place as ":LINE:COLUMN: ".
  local function unmarked(marked)
    local before, after = marked:match("^(.-)%^(.*)$")
    local _, breaks = before:gsub("\n", "")
    return before .. after, (":%d:%d: "):format(breaks + 1, utf8.len(before:match("[^\n]*$")) + 1)
  end

  local function assert_starts(start, value, message)
    assert.is_nil(value)
    assert.equal(start, message:sub(1, #start), message)
  end

  for _, name in ipairs(tables.keys(READERS)) do
    local reader = READERS[name]

    it("of " .. name .. " is given as name:line:column, with any line ending", function()
      local dir <close> = support.folder()
      local path = dir / "file.txt"
      vagary.image.new(2, 2):save(dir / "sheet.png")
      for _, marked in ipairs(reader.texts) do
        local text, place = unmarked(marked)
        for _, bytes in ipairs { text, "\u{FEFF}" .. text:gsub("\n", "\r\n") } do
          if reader.parse then
            assert_starts("text" .. place, reader.parse(bytes))
          end
          if reader.read then
            assert_starts(path .. place, reader.read(support.write(path, bytes)))
          end
        end
      end
      if reader.read then
        assert_starts(dir / "gone.txt: ", reader.read(dir / "gone.txt"))
      end
    end)
  end

  it("of a schema is placed when a domain is given the text", function()
    support.fails(function()
      vagary.ships().express("UT01\n UX")
    end, "text:2:3: expected a kind of part")
  end)
end)
