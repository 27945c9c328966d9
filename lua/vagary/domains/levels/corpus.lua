-- A folder of levels as people keep it, brought to one legend and one height.
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local folders = require "vagary.domains.tiles.folders"
local legend = require "vagary.domains.levels.legend"
local reader = require "vagary.domains.levels.reader"
local tables = require "vagary.util.tables"
local text = require "vagary.storage.text"

local corpus = {}

--- An array of levels with one legend, one scroll and one height (one width if they scroll up).
---@class vagary.corpus
---@field [integer] vagary.level
---@field legend vagary.legend
---@field notes string[] what was left out, aligned or assumed while reading
---@field jumps boolean whether the jump model suits it: it scrolls right and has no ladders
local Corpus = classes.new("vagary.corpus")

---@return string
function Corpus:__tostring()
  local names = tables.map(tables.first(self, 4), function(level)
    return level.name or "?"
  end)
  local more = #self > #names and ", ..." or ""
  return ("corpus of %d levels: %s%s"):format(#self, table.concat(names, ", "), more)
end

--- The levels of each style, by `level:style()`, in their order.
---@return table<string, vagary.level[]> levels
---@return string[] names the styles that occur, sorted
function Corpus:styles()
  local styles = {}
  for _, level in ipairs(self) do
    local style = level:style()
    styles[style] = styles[style] or {}
    table.insert(styles[style], level)
  end
  return styles, tables.keys(styles)
end

--- The path of the legend among the files of a folder: legend.json, or the JSON file with "tiles".
---@param folder string
---@param names string[]
---@return string? path
---@return string? message
local function find_legend(folder, names)
  local found = {}
  for _, name in ipairs(names) do
    local path = folder .. "/" .. name
    if name:lower() == "legend.json" then
      return path
    elseif name:lower():find("%.json$") and (text.read(path) or ""):find('"tiles"%s*:%s*{') then
      found[#found + 1] = path
    end
  end
  if #found > 1 then
    return nil, ("%s: several legends (%s); choose one"):format(folder, table.concat(found, ", "))
  end
  return found[1]
end

--- Reads each file. Symbols that the legend omits are added to it as they are met.
---@param self vagary.corpus
---@param paths string[]
---@param options vagary.levels.ReadOptions
---@return string? message
local function read_levels(self, paths, options)
  for i, path in ipairs(paths) do
    local level, message = reader.file(path, self.legend, options)
    if not level then
      return message
    elseif #level.unknown > 0 then
      local note = '%s has symbols that the legend omits, taken as empty space: "%s".'
      table.insert(self.notes, note:format(path, table.concat(level.unknown, '", "')))
    end
    self[i], self.legend = level, level.legend
  end
end

--- Gives every level the scroll of the majority, and the greatest breadth across that way.
---@param self vagary.corpus
local function align(self)
  local upward = #tables.filter(self, function(level)
    return level.scroll == "up"
  end) * 2 > #self
  local scroll, least, most = upward and "up" or "right", math.maxinteger, 0
  for _, level in ipairs(self) do
    level.legend, level.scroll = self.legend, scroll
    local breadth = upward and level.width or level.height
    least, most = math.min(least, breadth), math.max(most, breadth)
  end
  if upward then
    table.insert(self.notes, "The levels scroll upward, so windows slide from bottom to top.")
  end
  if least < most then
    local note = upward and "Widths run from %d to %d columns; the levels are aligned at the right."
      or "Heights run from %d to %d rows; the levels are aligned at the bottom."
    table.insert(self.notes, note:format(least, most))
    for i, level in ipairs(self) do
      self[i] = level:_turned("right"):_aligned(most):_turned(scroll)
      self[i].name, self[i].unknown = level.name, level.unknown
    end
  end
end

--- Whether the jump model suits levels.
---@param levels vagary.level[]
---@return boolean
function corpus.jumps(levels)
  for _, level in ipairs(levels) do
    local climbed = level.legend:_class(function(code)
      return level.legend._kinds[code] == "ladder" or level.legend._kinds[code] == "rope"
    end)
    if level.scroll == "up" or climbed ~= "" and level._tiles:find("[" .. climbed .. "]") then
      return false
    end
  end
  return true
end

--- The paths of the levels among the files of a folder. Notes the other files.
---@param folder string
---@param names string[]
---@param notes string[]
---@return string[]
local function level_paths(folder, names, notes)
  local paths, others = {}, {}
  for _, name in ipairs(names) do
    local path = folder .. "/" .. name
    if folders.is_map(name, folders.text_endings) and files.kind(path) == "file" then
      paths[#paths + 1] = path
    elseif not name:lower():find("%.json$") then
      others[#others + 1] = name
    end
  end
  if #others > 0 then
    local more = #others > 8 and (" and %d more"):format(#others - 8) or ""
    local shown = table.concat(tables.first(others, 8), ", ")
    table.insert(notes, ("Not read as levels: %s%s."):format(shown, more))
  end
  return paths
end

--- The corpus in a folder, or of one file.
---@param path? string
---@param options? vagary.levels.ReadOptions
---@return vagary.corpus?
---@return string? message
function corpus.read(path, options)
  path = check.value(path, "path", { "string", default = files.bundled("domains/levels/corpus") })
  options = check.options(options, "levels.corpus", reader.rules)
  local single = files.kind(path) == "file"
  local folder = single and (path:match("^(.*)/") or ".") or path:gsub("(.)/+$", "%1")
  local names, message = files.list(folder == "" and "/" or folder)
  if not names then
    return nil, message
  end
  folders.sort(names)
  local self, source = setmetatable({ notes = {} }, Corpus), options.legend
  if not source then
    source, message = find_legend(folder, names)
  end
  if not message then
    self.legend, message = legend.from(source)
  end
  local paths = single and { path } or level_paths(folder, names, self.notes)
  message = message
    or #paths == 0 and folder .. ": no levels here; expected files that end in .txt"
    or read_levels(self, paths, options)
  if message then
    return nil, message
  end
  align(self)
  self.jumps = corpus.jumps(self)
  return self
end

--- The rule for a `corpus` option.
corpus.rule = { "string|table" }

--- The levels that a `corpus` option names: a folder, a level, an array of them, or ours for nil.
---@param source? string|vagary.level|vagary.level[]
---@param name string what to call the option in an error
---@return vagary.level[]
function corpus.levels(source, name)
  if type(source) ~= "table" then
    local levels, message = corpus.read(source)
    return levels or errors.raise("%s: %s", name, message)
  elseif not check.problem(source, { "vagary.level" }) then
    return { source }
  elseif #source == 0 then
    errors.raise("%s: expected at least one level", name)
  end
  return check.value(source, name, { "table", each = { "vagary.level" } })
end

return corpus
