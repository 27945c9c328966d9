-- The message for a fault in a user's text: "NAME:LINE:COLUMN: what is wrong". Lines and columns
-- count from 1, and a column is a character, as in an editor.
local text_faults = {}

--- The name of a text that was given directly, and so has no path.
text_faults.unnamed = "text"

--- The message for a fault at a line and a column.
---@param name string the file's path, or `text_faults.unnamed`
---@param line integer
---@param column integer
---@param problem string
---@return string
function text_faults.at(name, line, column, problem)
  return ("%s:%d:%d: %s"):format(name, line, column, problem)
end

--- The message for a fault at a byte of a text.
---@param name string the file's path, or `text_faults.unnamed`
---@param source string in UTF-8, with "\n" ending its lines
---@param position integer of the byte, from 1; one past the last for a fault at the end
---@param problem string
---@return string
function text_faults.at_byte(name, source, position, problem)
  local line, line_start = 1, 1
  for after_break in source:sub(1, position - 1):gmatch("\n()") do
    line, line_start = line + 1, after_break
  end
  -- Each character has exactly one byte that is not a continuation byte.
  local _, characters = source:sub(line_start, position - 1):gsub("[^\128-\191]", "")
  return text_faults.at(name, line, characters + 1, problem)
end

return text_faults
