-- Reads any of Tiled's files as a document in the shape of its JSON, with nothing checked yet.
local json = require "vagary.storage.json"
local tables = require "vagary.util.tables"
local xml = require "vagary.storage.xml"

local document = {}

local NUMBERS = "id gid firstgid x y width height tilewidth tileheight rotation offsetx offsety"
local IS_NUMBER = {}
for name in NUMBERS:gmatch("%S+") do
  IS_NUMBER[name] = true
end

-- For each element that has a list in JSON: the list, and the type that its entries have there.
local LISTED = {
  tileset = { "tilesets" },
  tile = { "tiles" },
  object = { "objects" },
  layer = { "layers", "tilelayer" },
  objectgroup = { "layers", "objectgroup" },
  imagelayer = { "layers", "imagelayer" },
  group = { "layers", "group" },
}

local IS_SHAPE = { point = true, ellipse = true, polygon = true, polyline = true, text = true }

--- A layer's data as JSON has it: an array of numbers, or else the text in its encoding.
---@param data vagary.storage.Element
---@return any[]|string
local function data_of(data)
  local encoding, text = data.attributes.encoding, table.concat(data.text)
  if encoding == "csv" then
    local numbers = {}
    for word in text:gmatch("[^,%s]+") do
      numbers[#numbers + 1] = word:find("^%d+$") and tonumber(word) or word
    end
    return numbers
  end
  return encoding and text
    or tables.map(data, function(tile)
      return tonumber(tile.attributes.gid or 0) or tile.attributes.gid
    end)
end

---@param element vagary.storage.Element
---@return table
local function converted(element)
  local fields = {}
  for _, name in ipairs(element.attributes) do
    local value = element.attributes[name]
    fields[name] = IS_NUMBER[name] and tonumber(value) or value
  end
  fields.visible, fields.infinite = fields.visible ~= "0", fields.infinite == "1"
  for _, child in ipairs(element) do
    local listed = LISTED[child.name]
    if listed then
      fields[listed[1]] = type(fields[listed[1]]) == "table" and fields[listed[1]] or {}
      table.insert(fields[listed[1]], tables.merge(converted(child), { type = listed[2] }))
    elseif child.name == "properties" then
      fields.properties = tables.map(child, function(property)
        return { name = property.attributes.name, value = property.attributes.value }
      end)
    elseif child.name == "data" then
      fields.data, fields.encoding = data_of(child), child.attributes.encoding
      fields.compression = child.attributes.compression
    elseif child.name == "tileoffset" then
      fields.tileoffset = converted(child)
    elseif IS_SHAPE[child.name] then
      fields[child.name] = true
    end
  end
  return fields
end

--- The document in the decoded text of a TMX, TSX, TMJ or TSJ file.
---@param source string
---@param name string what to call it in a message
---@return table? document
---@return string? message
function document.parse(source, name)
  if not source:find("^%s*<") then
    local value, message = json.decode(source, name)
    if message or type(value) ~= "table" then
      return nil, message or name .. ": not a file of Tiled's"
    end
    return value
  end
  -- Blank lines before the declaration are no XML, but they do no harm.
  local root, message = xml.parse((source:gsub("^(%s+)(<%?xml.-%?>)", "%2%1")), name)
  if not root then
    return nil, message
  end
  return tables.merge(converted(root), { type = root.name })
end

return document
