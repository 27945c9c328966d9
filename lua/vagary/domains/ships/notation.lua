-- Schemas from their text.
local errors = require "vagary.util.errors"
local schema = require "vagary.core.schema"
local text = require "vagary.storage.text"
local text_faults = require "vagary.storage.text_faults"

local notation = {}

--- The schema in a text, however an editor saved it.
---@param bytes string
---@return vagary.schema? schema
---@return string? message
function notation.parse(bytes)
  local source, message = text.decode(bytes, text_faults.unnamed)
  if not source then
    return nil, message
  end
  local parsed, result = pcall(schema.parse, source)
  if parsed then
    return result
  end
  local digits, expected, got = tostring(result):match("position (%d+): (expected .*), got (.*)")
  if not digits then
    error(result, 0)
  end
  local position = tonumber(digits)
  if position <= #source then -- the core names one byte, which may be only part of a character
    got = errors.describe(source:match(utf8.charpattern, position))
  end
  return nil,
    text_faults.at_byte(text_faults.unnamed, source, position, expected .. ", got " .. got)
end

--- A genome as it is, or the schema in it if it is text. A fault in the text raises an error.
---@param genome vagary.schema|string
---@return vagary.schema
function notation.genome(genome)
  if type(genome) ~= "string" then
    return genome
  end
  local parsed, message = notation.parse(genome)
  return parsed or errors.raise("schema: %s", message)
end

return notation
