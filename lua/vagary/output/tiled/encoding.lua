-- Writes a document as Tiled's XML or JSON.
local json = require "vagary.storage.json"
local markup = require "vagary.output.markup"
local number_text = require("vagary.storage.json_writer").number
local schema = require "vagary.output.tiled.schema"
local tables = require "vagary.util.tables"

local element = markup.element

local encoding = {}

--- An element with a line for each child.
---@param name string
---@param attributes table
---@param children? string[]
---@return string
local function node(name, attributes, children)
  if not children or #children == 0 then
    return element(name, attributes)
  end
  local lines = tables.map(children, function(child)
    return "\n " .. child:gsub(">\n( *<)", ">\n %1")
  end)
  return element(name, attributes, table.concat(lines) .. "\n")
end

---@param value string|number|boolean
---@return string
local function text_of(value)
  return type(value) == "number" and number_text(value) or tostring(value)
end

local PROPERTY_TYPES = { integer = "int", float = "float", boolean = "bool", table = "class" }

---@param property table
---@param name? string its element's
---@return string
local function property_xml(property, name)
  local value, attributes = property.value, { name = property.name }
  attributes.type = property.type ~= "string" and property.type
  attributes.propertytype, name = property.propertytype, name or "property"
  if property._verbatim then
    return property._verbatim
  elseif type(value) ~= "table" then
    local text = text_of(value == nil and "" or value)
    attributes.value = not text:find("\n") and text
    return element(name, attributes, not attributes.value and markup.escape(text) or nil)
  end
  local members = tables.map(tables.keys(value), function(key)
    local member = value[key]
    if property.type == "list" and type(member) == "table" then
      return property_xml(member, "item")
    end
    local sort = PROPERTY_TYPES[math.type(member) or type(member)]
    return property_xml { name = key, type = sort, value = member }
  end)
  local is_bare = property.type == "list" or #members == 0
  return node(name, attributes, is_bare and members or { node("properties", {}, members) })
end

---@param holder { data: integer[], width: integer, height: integer }
---@return string
local function csv_of(holder)
  local lines = tables.map(tables.upto(holder.height), function(y)
    return table.concat(holder.data, ",", (y - 1) * holder.width + 1, y * holder.width)
  end)
  return "\n" .. table.concat(lines, ",\n") .. "\n"
end

--- The fields of a document that are attributes of its element.
---@param fields table
---@return table<string, string|false>
local function attributes_for(fields)
  local attributes = {}
  for name, value in pairs(fields) do
    if type(value) == "boolean" then
      attributes[name] = not schema.marks[name] and (value and "1" or "0")
    elseif name == "wangid" or name == "terrain" then
      attributes[name] = type(value) == "table" and table.concat(value, ","):gsub("%-1", "")
        or value
    elseif type(value) ~= "table" then
      attributes[name] = text_of(value)
    end
    attributes[name] = tostring(name):find("^%a%w*$") and attributes[name] or nil
  end
  return attributes
end

--- The children of a document's element that hold no other documents.
---@param fields table
---@param attributes table its attributes, from which those of its image are taken away
---@return string[]
local function leaves_of(fields, attributes)
  local leaves, image = {}, {}
  for attribute, name in pairs(schema.image_fields) do
    image[attribute], attributes[name] = attributes[name], nil
  end
  image.trans = image.trans and image.trans:gsub("^#", "")
  if fields.properties and fields.properties[1] then
    leaves[1] = node(
      "properties",
      {},
      tables.map(fields.properties, function(property)
        return property_xml(property)
      end)
    )
  end
  leaves[#leaves + 1] = (image.source or "") ~= "" and element("image", image) or nil
  for _, name in ipairs(tables.keys(schema.marks)) do
    leaves[#leaves + 1] = fields[name] and element(name, {}) or nil
  end
  for _, name in ipairs(tables.keys(schema.lines)) do
    local points = fields[name]
      and tables.map(fields[name], function(point)
        return text_of(point.x) .. "," .. text_of(point.y)
      end)
    leaves[#leaves + 1] = points and element(name, { points = table.concat(points, " ") })
  end
  if fields.text then
    local style = tables.merge(attributes_for(fields.text), { text = false })
    leaves[#leaves + 1] = element("text", style, markup.escape(fields.text.text or ""))
  end
  if fields.chunks then
    leaves[#leaves + 1] = node(
      "data",
      { encoding = "csv" },
      tables.map(fields.chunks, function(chunk)
        return element("chunk", attributes_for(chunk), csv_of(chunk))
      end)
    )
  elseif fields.data then
    leaves[#leaves + 1] = element("data", { encoding = "csv" }, csv_of(fields))
  end
  return tables.join { leaves, fields._unknown or {} }
end

---@param name string
---@param fields table
---@param is_root? boolean
---@return string
local function xml_of(name, fields, is_root)
  local attributes = attributes_for(fields)
  if is_root or schema.layer_types[name] then
    name = name == "layer" and fields.type ~= "tilelayer" and fields.type or name
    attributes.type, attributes.startx, attributes.starty = nil, nil, nil
  end
  local children = leaves_of(fields, attributes)
  for _, part in ipairs(schema.parts) do
    local held = fields[part[1]]
    local items = tables.map(part.item and held or { held }, function(item)
      return xml_of(part.item or part[1], item)
    end)
    items = part.wrapper and items[1] and { node(part.wrapper, {}, items) } or items
    table.move(items, 1, #items, #children + 1, children)
  end
  return node(name, attributes, children)
end

--- The XML of a map's document, or of a tileset's. Layers must have their data as numbers.
---@param fields table
---@return string
function encoding.xml(fields)
  return '<?xml version="1.0" encoding="UTF-8"?>\n' .. xml_of(fields.type, fields, true) .. "\n"
end

-- What XML may leave out, and readers of the JSON expect.
local LAYER = { name = "", opacity = 1, visible = true, x = 0, y = 0 }
local USUAL = {
  tileset = { margin = 0, spacing = 0 },
  tilelayer = LAYER,
  imagelayer = tables.merge(LAYER, { image = "" }),
  group = tables.merge(LAYER, { layers = {} }),
  objectgroup = tables.merge(LAYER, { draworder = "topdown", objects = {} }),
  object = {
    name = "",
    type = "",
    rotation = 0,
    visible = true,
    width = 0,
    height = 0,
    x = 0,
    y = 0,
  },
  wangcolor = { probability = 1 },
}

---@param fields table
---@param name? string its element's
---@return table
local function for_json(fields, name)
  local refers = fields.source or fields.template
  local usual = USUAL[(name == "layer" or name == "objectgroup") and fields.type or name]
  local copy = tables.merge(not refers and usual or nil)
  for key, value in pairs(fields) do
    if not tostring(key):find("^_") then
      copy[key] = value
    end
  end
  for _, part in ipairs(schema.parts) do
    local held = fields[part[1]]
    if held and part.item then
      copy[part[1]] = tables.map(held, function(item)
        return for_json(item, part.item)
      end)
    elseif held then
      copy[part[1]] = json.object(for_json(held, part[1]))
    end
  end
  copy.properties = fields.properties
    and tables.map(fields.properties, function(property)
      property = for_json(property)
      if property.type == "class" and type(property.value) == "table" then
        property.value = json.object(tables.merge(property.value))
      end
      return property
    end)
  return copy
end

--- The JSON of the same.
---@param fields table
---@return string
function encoding.json(fields)
  return json.exact(for_json(fields))
end

return encoding
