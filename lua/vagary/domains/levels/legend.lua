-- Legends: what each symbol of a level means. A tile is stored as its symbol's place in the legend.
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local errors = require "vagary.util.errors"
local json = require "vagary.storage.json"
local selecting = require "vagary.domains.tiles.selecting"
local tables = require "vagary.util.tables"
local text = require "vagary.storage.text"

local legend = {}

--- The most symbols in a legend.
legend.max_symbols = 255

--- What the symbols of a level mean.
---@class vagary.legend
---@field symbols string[] the symbols, each one character
---@field tags table<string, string[]> the words that describe each symbol
---@field empty string the symbol of empty space
local Legend = classes.new("vagary.legend")

-- A symbol's kind is the first of these that has a word found in its tags.
local SOLID_KINDS = {
  { "pipe", "pipe" },
  { "cannon", "cannon" },
  { "used", "empty question", "used" },
  { "bonus", "question", "bonus" },
  { "brick", "breakable", "diggable", "brick" },
  { "platform", "platform" },
  { "block", "block", "stair" },
}
local OPEN_KINDS = {
  { "enemy", "enemy" },
  { "hazard", "hazard", "damaging" },
  { "platform", "platform" },
  { "coin", "coin", "gold", "collect", "pickup", "powerup" },
  { "rope", "rope" },
  { "ladder", "ladder", "climbable" },
  { "start", "start", "spawn" },
  { "goal", "goal", "exit" },
  { "trunk", "trunk", "scenery" },
}

--- Every kind, empty first.
legend.kinds = { "empty", "ground", "used", "bonus", "brick", "block", "pipe", "cannon" }
for _, rule in ipairs(OPEN_KINDS) do
  table.insert(legend.kinds, rule[1])
end

-- The bits of src/core/play.h.
local BLOCKS, SUPPORTS, START, GOAL = 1, 2, 4, 8
local OPEN_TRAITS = { hazard = BLOCKS, platform = SUPPORTS, start = START, goal = GOAL }

---@param tags string[]
---@return string kind
---@return integer traits
local function interpret(tags)
  local words = "," .. table.concat(tags, ","):lower() .. ","
  local solid = words:find(",solid,", 1, true)
  local kind = solid and "ground" or "empty"
  for _, rule in ipairs(solid and SOLID_KINDS or OPEN_KINDS) do
    local found = tables.filter(rule, function(word)
      return words:find(word, 1, true)
    end)
    if #found > 0 then
      kind = rule[1]
      break
    end
  end
  return kind, solid and BLOCKS | SUPPORTS or OPEN_TRAITS[kind] or 0
end

--- The first symbol of the kind "empty", and one that is tagged so before any other.
---@param self vagary.legend
---@return string?
local function find_empty(self)
  local first
  for code, symbol in ipairs(self.symbols) do
    if self._kinds[code] == "empty" then
      if table.concat(self.tags[symbol], ","):lower():find("empty") then
        return symbol
      end
      first = first or symbol
    end
  end
  return first
end

--- A legend of checked symbols, in the order given. One with no empty symbol gains one.
---@param symbols string[]
---@param tags table<string, string[]>
---@return vagary.legend
local function build(symbols, tags)
  local self = setmetatable({ symbols = symbols, tags = tags, _codes = {}, _kinds = {} }, Legend)
  local traits = {}
  for code, symbol in ipairs(symbols) do
    self._codes[symbol] = code
    self._kinds[code], traits[code] = interpret(tags[symbol])
  end
  self.empty = find_empty(self)
  if not self.empty then
    local spare = ("-"):byte()
    while tags[utf8.char(spare)] do
      spare = spare + 1
    end
    local empty = utf8.char(spare)
    return build(tables.join { symbols, { empty } }, tables.merge(tags, { [empty] = { "empty" } }))
  end
  self._names = legend.kinds
  self._traits = selecting.code_table(self, function(code)
    return traits[code]
  end)
  self._solids = selecting.code_table(self, function(code)
    return traits[code] & SUPPORTS ~= 0 and 1 or 0
  end)
  return self
end

--- What is wrong with a symbol and its tags, if anything is.
---@param symbol any
---@param tags any
---@return string?
local function entry_problem(symbol, tags)
  if type(symbol) ~= "string" or utf8.len(symbol) ~= 1 then
    return ("a symbol is one character, got %s"):format(errors.describe(symbol))
  end
  local sound = type(tags) == "table" and #tables.keys(tags) == #tags
  for i = 1, sound and #tags or 0 do
    sound = sound and type(tags[i]) == "string"
  end
  if not sound then
    return ('"%s" needs a list of words, such as ["solid"]'):format(symbol)
  end
end

--- The legend of a table from symbols to tags; or nil, what is wrong, and the symbol at fault.
---@param tiles any
---@return vagary.legend?
---@return string? problem
---@return any symbol
local function from_tiles(tiles)
  if type(tiles) ~= "table" or next(tiles) == nil or tiles[1] then
    return nil, 'expected "tiles", which gives each symbol a list of words'
  end
  local symbols, tags = tables.keys(tiles), {}
  if #symbols >= legend.max_symbols then
    return nil, ("more than %d symbols"):format(legend.max_symbols - 1)
  end
  for _, symbol in ipairs(symbols) do
    local given = type(tiles[symbol]) == "string" and { tiles[symbol] } or tiles[symbol]
    local problem = entry_problem(symbol, given)
    if problem then
      return nil, problem, symbol
    end
    tags[symbol] = tables.first(given, #given)
  end
  return build(symbols, tags)
end

--- The legend in a JSON file.
---@param path string
---@return vagary.legend?
---@return string? message
local function read(path)
  local source, message = text.read(path)
  if not source then
    return nil, message
  end
  local value, bad_json = json.decode(source, path)
  if bad_json then
    return nil, bad_json
  end
  local found, problem, symbol = from_tiles(type(value) == "table" and value.tiles)
  if found then
    return found
  end
  return nil, json.fault(source, path, { "tiles", symbol }, "not a legend: " .. problem)
end

-- The symbols that the Video Game Level Corpus and the Mario AI Framework use for platform levels.
local DEFAULT = {
  ["-"] = { "passable", "empty" },
  ["X"] = { "solid", "ground" },
  ["#"] = { "solid", "block" },
  ["SCUL"] = { "solid", "breakable" },
  ["?@!"] = { "solid", "question block" },
  ["QD"] = { "solid", "used block" },
  ["<"] = { "solid", "top-left pipe" },
  [">"] = { "solid", "top-right pipe" },
  ["["] = { "solid", "left pipe" },
  ["]"] = { "solid", "right pipe" },
  ["tT"] = { "solid", "pipe" },
  ["B*"] = { "solid", "cannon top" },
  ["b"] = { "solid", "cannon bottom" },
  ["%"] = { "platform" },
  ["|"] = { "passable", "trunk" },
  ["o"] = { "passable", "coin" },
  ["12"] = { "passable", "hidden" },
  ["EgGkKrRyY"] = { "enemy" },
  ["M"] = { "passable", "start" },
  ["F"] = { "passable", "goal" },
}
local default_tiles = {}
for symbols, tags in pairs(DEFAULT) do
  for symbol in symbols:gmatch(".") do
    default_tiles[symbol] = tags
  end
end
local default = from_tiles(default_tiles)

--- The rule for a `legend` option.
legend.rule = { "string|table" }

--- A legend from a path, a table of symbols or a legend; the default one for nil.
---@param source? string|table
---@return vagary.legend?
---@return string? message
function legend.from(source)
  if source == nil or getmetatable(source) == Legend then
    return source or default
  elseif type(check.value(source, "legend", legend.rule)) == "string" then
    return read(source)
  end
  local found, problem = from_tiles(source.tiles or source)
  return found or errors.raise("legend: %s", problem)
end

--- The tiles that pass a test, or all, written for use between the brackets of a pattern.
---@param test? fun(code: integer): any
---@return string
function Legend:_class(test)
  local tiles = tables.map(self.symbols, function(_, code)
    return (not test or test(code)) and string.char(code):gsub("%p", "%%%0") or ""
  end)
  return table.concat(tiles)
end

--- This legend with more symbols, which count as empty; nil if that makes too many.
---@param symbols string[]
---@return vagary.legend?
function Legend:_with(symbols)
  if #symbols == 0 or #self.symbols + #symbols > legend.max_symbols then
    return #symbols == 0 and self or nil
  end
  local tags = tables.merge(self.tags)
  for _, symbol in ipairs(symbols) do
    tags[symbol] = { "unknown" }
  end
  return build(tables.join { self.symbols, symbols }, tags)
end

--- The byte that stands for a symbol in a level's tiles.
---@param symbol string
---@return string
function Legend:_tile(symbol)
  local code = self._codes[symbol]
  return string.char(code or errors.expected("symbol", "a symbol of the legend", symbol))
end

--- The symbol of plain ground, or else the first that can be stood on, or else empty space.
---@return string
function Legend:_ground()
  local solid
  for code, symbol in ipairs(self.symbols) do
    if self._kinds[code] == "ground" and symbol == "X" then
      return symbol
    elseif self._solids:byte(code + 1) == 1 then
      local better = self._kinds[code] == "ground" and self:kind(solid or symbol) ~= "ground"
      solid = better and symbol or solid or symbol
    end
  end
  return solid or self.empty
end

--- What a symbol is drawn and counted as: empty, ground, block, brick, bonus, used, pipe, cannon,
--- platform, trunk, coin, enemy, hazard, ladder, rope, start or goal.
---@param symbol string
---@return string
function Legend:kind(symbol)
  return self._kinds[self:_tile(symbol):byte()]
end

--- Whether a symbol can be stood on. These are the obstacles of the paper's binary encoding.
---@param symbol string
---@return boolean
function Legend:solid(symbol)
  return self._solids:byte(self:_tile(symbol):byte() + 1) == 1
end

---@return string
function Legend:__tostring()
  return ("legend of %d symbols: %s"):format(#self.symbols, table.concat(self.symbols, " "))
end

---@return table
function Legend:__pack()
  return { symbols = self.symbols, tags = self.tags }
end

---@param value any
---@return vagary.legend
function Legend.__unpack(value)
  local symbols = check.value(value, "stored legend", "table").symbols
  check.value(symbols, "stored legend's symbols", "table")
  check.value(value.tags, "stored legend's tags", "table")
  check.value(#symbols, "stored legend's size", { "integer", max = legend.max_symbols })
  for i = 1, #symbols do
    local problem = entry_problem(symbols[i], value.tags[symbols[i]])
    if problem then
      errors.raise("stored legend: %s", problem)
    end
  end
  return build(symbols, value.tags)
end

return legend
