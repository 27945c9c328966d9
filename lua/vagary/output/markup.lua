-- HTML, SVG and XML in which users' text stays text.
local format = require "vagary.util.format"
local tables = require "vagary.util.tables"
local text = require "vagary.storage.text"

local markup = {}

local REPLACEMENT = "\u{FFFD}"
local ENTITIES =
  { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;", ["'"] = "&#39;" }

--- A string or number as valid UTF-8, without the characters that XML forbids.
---@param value string|number
---@return string
function markup.text(value)
  if type(value) == "number" then
    return format.number(value)
  end
  local mended = text.mended(value):gsub("[\0-\8\11\12\14-\31]", REPLACEMENT)
  return (mended:gsub("\239\191[\190\191]", REPLACEMENT))
end

--- Text that is safe between tags and inside a quoted attribute.
---@param value string|number
---@return string
function markup.escape(value)
  return (markup.text(value):gsub("[&<>\"']", ENTITIES))
end

--- A number to two decimal places at most, as suits a coordinate.
---@param number number
---@return string
function markup.coordinate(number)
  return (format.fixed(number, 2):gsub("%.?0+$", "", 1))
end

--- An element. Attributes are escaped and sorted, and those that are false are left out.
---@param name string
---@param attributes table<string, string|number|false>
---@param content? string markup, already escaped; without it the element closes itself
---@return string
function markup.element(name, attributes, content)
  local parts = { "<" .. name }
  for _, key in ipairs(tables.keys(attributes)) do
    local value = attributes[key]
    if value then
      value = type(value) == "number" and markup.coordinate(value) or markup.escape(value)
      -- A reader of XML would take a bare tab for a space.
      parts[#parts + 1] = ('%s="%s"'):format(key, (value:gsub("\t", "&#9;")))
    end
  end
  return table.concat(parts, " ") .. (content and ">" .. content .. "</" .. name .. ">" or "/>")
end

return markup
