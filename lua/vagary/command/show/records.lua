-- A few artifacts that have no pictures, such as a table of weapons, as numbered lines of text.
local format = require "vagary.util.format"
local pretty = require "vagary.command.show.pretty"
local screen = require "vagary.command.screen"
local tables = require "vagary.util.tables"

local records = {}

-- More than this many are better seen as a scatter.
local FEW = 50

local GAP = "  "

---@param value any
---@return boolean
local function is_plain_table(value)
  return type(value) == "table" and debug.getmetatable(value) == nil
end

--- Whether an artifact says more as text than as a point, which an array of numbers does not.
---@param artifact any
---@return boolean
local function has_words(artifact)
  if not is_plain_table(artifact) then
    return type(artifact) == "string"
  end
  for key, value in pairs(artifact) do
    if type(key) == "string" or type(value) == "string" or is_plain_table(value) then
      return true
    end
  end
  return false
end

--- Whether some individuals are few, and their artifacts read well as text.
---@param individuals vagary.Individual[]
---@return boolean
function records.suit(individuals)
  return #individuals <= FEW
    and tables.filter(individuals, function(one)
        return has_words(one.artifact)
      end)[1]
      ~= nil
end

--- The sorted names of the artifacts' fields, if all are tables that have only named fields.
---@param artifacts any[]
---@return string[]?
local function field_names(artifacts)
  local names = {}
  for _, artifact in ipairs(artifacts) do
    if not is_plain_table(artifact) then
      return nil
    end
    for key in pairs(artifact) do
      if type(key) ~= "string" then
        return nil
      end
      names[key] = true
    end
  end
  return tables.keys(names)
end

---@param value any
---@param width integer
---@return string
local function cell_text(value, width)
  if type(value) == "number" then
    return format.number(value, math.type(value) == "float" and 4 or 19)
  end
  return value == nil and "" or pretty.text(value, width)
end

--- A field's name and then its values, all of one width. Numbers are set to the right.
---@param name string
---@param artifacts table[]
---@param room integer
---@return string[]
local function column(name, artifacts, room)
  local cells, are_numbers = { pretty.harmless(name) }, true
  for i, artifact in ipairs(artifacts) do
    cells[i + 1] = cell_text(artifact[name], room)
    are_numbers = are_numbers and (artifact[name] == nil or type(artifact[name]) == "number")
  end
  local width = math.max(table.unpack(tables.map(cells, screen.width)))
  return tables.map(cells, function(cell)
    local padding = (" "):rep(width - screen.width(cell))
    return are_numbers and padding .. cell or cell .. padding
  end)
end

--- A heading and a row for each artifact, if they are records and every row fits on one line.
---@param artifacts any[]
---@param room integer
---@return string[]?
local function table_rows(artifacts, room)
  local names, rows = field_names(artifacts), {}
  if not names then
    return nil
  end
  local columns = tables.map(names, function(name)
    return column(name, artifacts, room)
  end)
  for i = 1, #artifacts + 1 do
    rows[i] = table.concat(tables.pluck(columns, i), GAP):gsub(" +$", "")
    if screen.width(rows[i]) > room or rows[i]:find("\n") then
      return nil
    end
  end
  return rows
end

--- The lines of a text after a label, with the later ones indented to match.
---@param label string
---@param text string
---@param on vagary.command.Screen
---@return string[]
local function labelled(label, text, on)
  local lines = {}
  for line in (text:gsub("\n$", "") .. "\n"):gmatch("(.-)\n") do
    local start = lines[1] and (" "):rep(#label) or label
    lines[#lines + 1] = screen.fit(start .. line, on.columns):gsub(" +$", "")
  end
  return lines
end

--- The artifacts as a table with a column for each field, or else one after another. It has as many
--- as there is room for, and always the first.
---@param individuals vagary.Individual[]
---@param on vagary.command.Screen
---@return string[]
function records.lines(individuals, on)
  local artifacts = tables.pluck(individuals, "artifact")
  local label = ("%%%dd%s"):format(#tostring(#artifacts), GAP)
  local margin = #label:format(1)
  local rows, lines = table_rows(artifacts, on.columns - margin), {}
  if rows then
    lines[1] = (" "):rep(margin) .. screen.styled(on, "strong", rows[1])
  end
  for i = 1, #artifacts do
    local text = rows and rows[i + 1] or pretty.text(artifacts[i], on.columns - margin)
    local entry = labelled(label:format(i), text, on)
    local rows_left = on.rows - #lines - (i < #artifacts and 1 or 0)
    if i > 1 and #entry > rows_left then
      lines[#lines + 1] = ("the first %d of %d"):format(i - 1, #artifacts)
      break
    end
    lines = tables.join { lines, entry }
  end
  return lines
end

return records
