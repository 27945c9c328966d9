-- Reads any of Tiled's files as a document, with nothing lost and nothing checked yet.
local json = require "vagary.storage.json"
local markup = require "vagary.output.markup"
local schema = require "vagary.output.tiled.schema"
local tables = require "vagary.util.tables"
local xml = require "vagary.storage.xml"

local document = {}

local PART_OF = {}
for _, part in ipairs(schema.parts) do
  PART_OF[part.wrapper or part.item or part[1]] = part
end

--- A layer's or a chunk's data as JSON has it: an array of numbers, or else the encoded text.
---@param data vagary.storage.Element
---@param encoding? string
---@return any[]|string
local function data_of(data, encoding)
  local text = table.concat(data.text)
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

--- The markup of an element, just as it was read.
---@param given vagary.storage.Element
---@return string
local function verbatim(given)
  local attributes = {}
  for _, name in ipairs(given.attributes) do
    attributes[name] = given.attributes[name]
  end
  local inside = given[1] and table.concat(tables.map(given, verbatim))
  return markup.element(given.name, attributes, inside or markup.escape(table.concat(given.text)))
end

---@param given vagary.storage.Element a property, or an item of a list
---@return table
local function property_of(given)
  local attributes = given.attributes
  local sort, value = attributes.type or "string", attributes.value or table.concat(given.text)
  local property = { name = attributes.name, type = sort, propertytype = attributes.propertytype }
  if sort == "class" or sort == "list" then
    -- JSON has no types for the members of a class.
    property.value, property._verbatim =
      sort == "list" and tables.map(given, property_of) or {}, verbatim(given)
    for _, member in ipairs(sort == "class" and given[1] or {}) do
      property.value[member.attributes.name or ""] = property_of(member).value
    end
  elseif sort == "bool" then
    property.value = value == "true" or value == "1"
  else
    local is_number = sort == "int" or sort == "float" or sort == "object"
    property.value = is_number and tonumber(value) or value
  end
  return property
end

---@param given vagary.storage.Element
---@return table
local function attributes_of(given)
  local fields = {}
  for _, name in ipairs(given.attributes) do
    local value, sort = given.attributes[name], schema.types[name]
    if sort == "boolean" then
      fields[name] = value ~= "0" and value ~= "false"
    elseif (name == "wangid" or name == "terrain") and value:find(",") then
      fields[name] = {}
      for word in value:gmatch("[^,]*") do
        table.insert(fields[name], tonumber(word) or -1)
      end
    elseif not name:find("^_") then
      fields[name] = sort == "number" and tonumber(value) or value
    end
  end
  return fields
end

---@param fields table
---@param list string
---@param item any
local function append(fields, list, item)
  fields[list] = type(fields[list]) == "table" and fields[list] or {}
  table.insert(fields[list], item)
end

--- Adds to a document what a child of its element says, if that holds no other documents.
---@param fields table
---@param child vagary.storage.Element
local function add_leaf(fields, child)
  local name, encoding = child.name, child.attributes.encoding
  if name == "properties" then
    fields.properties = tables.map(child, property_of)
  elseif name == "image" and not child[1] then
    for attribute, value in pairs(attributes_of(child)) do
      fields[schema.image_fields[attribute] or "_" .. attribute] = value
    end
    fields.transparentcolor = child.attributes.trans and child.attributes.trans:gsub("^#?", "#")
  elseif name == "data" then
    fields.encoding, fields.compression = encoding, child.attributes.compression
    if child[1] and child[1].name == "chunk" then
      fields.chunks = tables.map(child, function(chunk)
        return tables.merge(attributes_of(chunk), { data = data_of(chunk, encoding) })
      end)
    else
      fields.data = data_of(child, encoding)
    end
  elseif name == "text" then
    fields.text = tables.merge(attributes_of(child), { text = table.concat(child.text) })
  elseif schema.marks[name] then
    fields[name] = true
  elseif schema.lines[name] then
    fields[name] = {}
    for x, y in (child.attributes.points or ""):gmatch("([^%s,]+),([^%s,]+)") do
      table.insert(fields[name], { x = tonumber(x), y = tonumber(y) })
    end
  else
    append(fields, "_unknown", verbatim(child))
  end
end

---@param given vagary.storage.Element
---@return table
local function converted(given)
  local fields = attributes_of(given)
  for _, child in ipairs(given) do
    local part, layer_type = PART_OF[child.name], schema.layer_types[child.name]
    if layer_type then
      local layer = tables.merge(converted(child), { type = layer_type })
      if given.name == "tile" then
        fields.objectgroup = layer
      else
        append(fields, "layers", layer)
      end
    elseif not part then
      add_leaf(fields, child)
    elseif part.wrapper then
      fields[part[1]] = tables.map(child, converted)
    elseif part.item then
      append(fields, part[1], converted(child))
    else
      fields[part[1]] = converted(child)
    end
  end
  return fields
end

--- The document in the decoded text of one of Tiled's files.
---@param source string
---@param name string what to call it in a message
---@return table? document
---@return string? message
function document.parse(source, name)
  if not source:find("^%s*<") then
    if source:find('"layerInstances"%s*:') or source:find('"app"%s*:%s*"LDtk"') then
      return nil, name .. ": LDtk projects are not read; LDtk can export its levels as Tiled maps"
    end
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
