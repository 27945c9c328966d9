-- Sokoban levels, as maps or as text, for the core's solver.
local check = require "vagary.util.check"
local core = require "vagary.core.puzzles"
local errors = require "vagary.util.errors"
local rows = require "vagary.domains.tiles.rows"
local says = require("vagary.domains.tiles.legend").says
local selecting = require "vagary.domains.tiles.selecting"
local tables = require "vagary.util.tables"
local text = require "vagary.storage.text"
local text_faults = require "vagary.storage.text_faults"

-- The bits of src/core/domains/tiles/sokoban.h.
local WALL, PLAYER, CRATE, TARGET = 1, 2, 4, 8

local WORDS = { [PLAYER] = "player start", [CRATE] = "crate box boxe", [TARGET] = "target goal" }

-- The usual notation, in which a tile's code is its bits plus one.
local NOTATION = { [" "] = 1, ["-"] = 1, ["_"] = 1, ["#"] = 1 + WALL, ["@"] = 1 + PLAYER }
NOTATION["$"], NOTATION["."] = 1 + CRATE, 1 + TARGET
NOTATION["+"], NOTATION["*"] = 1 + PLAYER + TARGET, 1 + CRATE + TARGET
local BITS_OF_NOTATION = "\0" .. string.char(0, table.unpack(tables.upto(15))) .. ("\0"):rep(239)

---@type table<vagary.tiles.Legend, string>
local bits_of = setmetatable({}, { __mode = "k" })

---@param legend vagary.tiles.Legend
---@return string a code table
local function bits_in(legend)
  return selecting.code_table(legend, function(code)
    local bits = 0
    for bit, words in pairs(WORDS) do
      bits = bits | (says(legend._names[code], words) and bit or 0)
    end
    return bits == 0 and legend._solids:byte(code + 1) * WALL or bits
  end)
end

--- The tiles of a level in the usual notation, whose rows may be of any lengths.
---@param bytes string
---@return string tiles
---@return integer height
local function tiles_in(bytes)
  local source, message = text.decode(bytes, text_faults.unnamed)
  source = rows.of_sokoban(source or errors.raise("sokoban: %s", message), {})
  local bad = source:find("[^ _#@$.+*\n-]")
  if bad then
    local problem = "expected one of # @ + $ * . or a space"
    errors.raise("sokoban: %s", text_faults.at_byte(text_faults.unnamed, source, bad, problem))
  end
  local lines, width = {}, 1
  for line in source:gmatch("[^\n]+") do
    lines[#lines + 1], width = line, math.max(width, #line)
  end
  if math.max(width, #lines) > 128 then
    errors.raise("sokoban: expected a map of at most 128 tiles a side")
  end
  lines = tables.map(lines[1] and lines or { "" }, function(line)
    return line .. ("#"):rep(width - #line)
  end)
  return rows.tiles(lines, NOTATION), #lines
end

--- What the solver found.
---@class vagary.tiles.Solution
---@field moves? string the solution, if there is one: of "lrud", in capitals for pushes
---@field remaining integer 0 if it is solved, and otherwise how near the crates came to the
--- targets, as a sum of Manhattan distances
---@field sure boolean whether the solution is the shortest, or else whether none exists

local LIMIT = { "integer", min = 1, max = 1 << 22, default = 100000 }

---@param level any
---@param limit any
---@return vagary.tiles.Solution?
---@return string? message
return function(level, limit)
  limit = check.value(limit, "sokoban: limit", LIMIT)
  local tiles, height, bits
  if type(check.value(level, "sokoban: level", "vagary.map|string")) == "string" then
    bits, tiles, height = BITS_OF_NOTATION, tiles_in(level)
  else
    bits_of[level.legend] = bits_of[level.legend] or bits_in(level.legend)
    bits, tiles, height = bits_of[level.legend], level._tiles, level.height
  end
  local moves, remaining, sure = core.sokoban(tiles, height, bits, limit)
  if moves == nil then
    return nil, "a level needs one player, and as many targets as crates, up to 64"
  end
  return { moves = moves or nil, remaining = remaining, sure = sure }
end
