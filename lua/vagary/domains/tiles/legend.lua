-- The kinds of a domain of tiles, and what their names say of them.
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local errors = require "vagary.util.errors"
local selecting = require "vagary.domains.tiles.selecting"
local tables = require "vagary.util.tables"

local legend = {}

--- What the tiles of a map are. Codes follow the names in alphabetical order.
---@class vagary.tiles.Legend
---@field kinds table<string, string> each kind's symbol, by its name
---@field symbols string[] in the order of the names
---@field solid string[] the kinds that cannot be entered
---@field ground string the kind that pieces stand on
---@field wall string the kind that rooms and caves are cut out of
---@field neighbours 4|8
---@field _fields table
---@field _pieces string[]
---@field _stacks? vagary.tiles.Stacks
local Legend = classes.new("vagary.tiles.legend")

local NAMES = { "table", each = { "string" } }

-- A legend is made from these, and stored as these.
local FIELDS = {
  kinds = { "table", named = { "string" }, required = true },
  solid = tables.merge(NAMES, { required = true }),
  ground = { "string", required = true },
  wall = { "string", required = true },
  neighbours = { "integer", required = true },
  pieces = tables.merge(NAMES, { required = true }),
  pictures = { "table", named = { "table", each = { "vagary.image" } } },
  stacks = { "vagary.tiles.stacks" },
  terrains = { "table" },
}

--- The words for kinds that lie in patches.
legend.pools = "water lake pool river sea lava grass moss swamp sand mud ice forest tree pit chasm"

--- The words of a name in lower case, as "lockedDoor_2" has "locked" and "door".
---@param name string
---@return string[]
function legend.words(name)
  local words = {}
  for word in name:gsub("(%l)(%u)", "%1 %2"):lower():gmatch("%a+") do
    words[#words + 1] = word
  end
  return words
end

--- Whether a name has one of some words in it, alone or as a plural, as "locked_doors" has "door".
---@param name string
---@param words string with spaces between them
---@return boolean
function legend.says(name, words)
  local spaced = " " .. words .. " "
  for _, word in ipairs(legend.words(name)) do
    if spaced:find(" " .. word .. " ") or spaced:find(" " .. word:gsub("s$", "") .. " ") then
      return true
    end
  end
  return false
end

--- Each symbol's code. It raises an error unless the symbols are single and different.
---@param kinds table<string, string>
---@param names string[]
---@param where string
---@return table<string, integer>
local function codes_of(kinds, names, where)
  if #names == 0 or #names > 255 then
    errors.raise("%s: kinds: expected from 1 to 255, got %d", where, #names)
  end
  local codes = {}
  for code, name in ipairs(names) do
    local symbol = kinds[name]
    if utf8.len(symbol) ~= 1 or symbol:find("^[\0-\31]") then
      errors.expected(("%s: kinds.%s"):format(where, name), "one character", symbol)
    elseif codes[symbol] then
      errors.raise('%s: kinds: %s and %s are both "%s"', where, names[codes[symbol]], name, symbol)
    end
    codes[symbol] = code
  end
  return codes
end

---@param given any the fields above. `pieces` are the kinds that stand on the ground, and
--- `pictures`, `stacks` or `terrains` are the user's own art.
---@param where string
---@return vagary.tiles.Legend
function legend.new(given, where)
  local fields = check.options(given, where, FIELDS)
  local names = tables.keys(fields.kinds)
  local self = { _fields = fields, _names = names, _kinds = names, _pieces = fields.pieces }
  self._codes, self.kinds = codes_of(fields.kinds, names, where), tables.merge(fields.kinds)
  self.symbols, self.solid = tables.at(fields.kinds, names), tables.copy(fields.solid)
  local kind = { "string", choices = names }
  self.ground = check.value(fields.ground, where .. ": ground", kind)
  self.wall = check.value(fields.wall, where .. ": wall", kind)
  if fields.neighbours ~= 4 and fields.neighbours ~= 8 then
    errors.expected(where .. ": neighbours", "4 or 8", fields.neighbours)
  end
  self.neighbours = fields.neighbours
  self._solids = selecting.kinds(self, fields.solid, where .. ": solid").marked
  selecting.kinds(self, fields.pieces, where .. ": pieces")
  for _, name in ipairs(fields.pictures and names or {}) do
    if not (fields.pictures[name] or {})[1] then
      errors.raise('%s: tileset: it has no tile for the kind "%s"', where, name)
    end
  end
  fields.kinds, fields.solid, self._stacks = self.kinds, self.solid, fields.stacks
  return setmetatable(self, Legend)
end

--- The code of a kind.
---@param kind string
---@param name? string what to call it in an error
---@return integer
function Legend:_code(kind, name)
  check.value(kind, name or "kind", { "string", choices = self._names })
  return self._codes[self.kinds[kind]]
end

--- The byte that stands for a kind in a map's tiles.
---@param kind string
---@return string
function Legend:_tile(kind)
  return string.char(self:_code(kind))
end

--- For the core: the tile of each code that a cell can have, from 0. Without stacks, a cell's code
--- is that of its kind.
---@return string
function Legend:_kinds_of_cells()
  self._cell_kinds = self._cell_kinds
    or "\0"
      .. table.concat(tables.map(self._stacks and self._stacks.kinds or self._names, function(kind)
        return selecting.bytes[self._codes[self.kinds[kind]]]
          or errors.raise("stored legend: not valid")
      end))
  return self._cell_kinds
end

--- The commonest stack of a kind, as a cell.
---@param kind string
---@return string
function Legend:_cell(kind)
  return self._stacks:_usual(kind)
    or errors.raise('the examples have no tile of the kind "%s"', kind)
end

---@return string
function Legend:__tostring()
  local entries = tables.map(self._names, function(name)
    return self.kinds[name] .. " " .. name
  end)
  return ("legend of %d kinds: %s"):format(#entries, table.concat(entries, ", "))
end

---@return table
function Legend:__pack()
  return self._fields
end

---@param value any
---@return vagary.tiles.Legend
function Legend.__unpack(value)
  return legend.new(value, "stored legend")
end

return legend
