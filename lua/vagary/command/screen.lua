-- What standard output can show, and text styled to suit it.
local system = require "vagary.core.system"
local terminal = require "vagary.core.terminal"

local screen = {}

---@class vagary.command.Screen
---@field columns integer
---@field rows integer
---@field color "full"|"256"|"none"

---@return "full"|"256"|"none"
local function color_depth()
  if not system.is_terminal(1) or (os.getenv("NO_COLOR") or "") ~= "" then
    return "none"
  elseif os.getenv("TERM") == "dumb" then
    return "none"
  end
  local claim = os.getenv("COLORTERM")
  return (claim == "truecolor" or claim == "24bit") and "full" or "256"
end

--- Standard output as it is now. A pipe counts as 80 columns and 40 rows.
---@return vagary.command.Screen
function screen.current()
  local columns, rows = terminal.size()
  return {
    columns = math.max(columns or 80, 20),
    rows = math.max(rows or 40, 8),
    color = color_depth(),
  }
end

local LEVELS = { [0] = 0, 95, 135, 175, 215, 255 } -- along each edge of the colour cube

--- The nearest of xterm's 256 colours, from its cube or its greys.
---@param rgb integer
---@return integer
local function indexed(rgb)
  local channels = { rgb >> 16, rgb >> 8 & 255, rgb & 255 }
  local mean = (channels[1] + channels[2] + channels[3]) // 3
  local grey = math.max(0, math.min(23, (mean - 3) // 10))
  local cube, cube_error, grey_error = 0, 0, 0
  for _, value in ipairs(channels) do
    local step = value < 48 and 0 or value < 115 and 1 or (value - 35) // 40
    cube, cube_error = cube * 6 + step, cube_error + (value - LEVELS[step]) ^ 2
    grey_error = grey_error + (value - 8 - 10 * grey) ^ 2
  end
  return grey_error < cube_error and 232 + grey or 16 + cube
end

--- The escape sequence that sets a colour.
---@param on vagary.command.Screen
---@param rgb integer 0xRRGGBB
---@param behind? boolean for the background
---@return string
function screen.ink(on, rgb, behind)
  local layer = behind and 48 or 38
  if on.color == "full" then
    return ("\27[%d;2;%d;%d;%dm"):format(layer, rgb >> 16, rgb >> 8 & 255, rgb & 255)
  end
  return ("\27[%d;5;%dm"):format(layer, indexed(rgb))
end

screen.reset = "\27[0m"

local STYLES = { strong = "\27[1m", faint = "\27[2m", name = "\27[36m", fault = "\27[31m" }

--- Text in a style or a colour, where the screen has them.
---@param on vagary.command.Screen
---@param style "strong"|"faint"|"name"|"fault"|integer
---@param text string
---@return string
function screen.styled(on, style, text)
  if on.color == "none" or text == "" then
    return text
  end
  return (
    STYLES[style] or screen.ink(on, style --[[@as integer]])
  )
    .. text
    .. screen.reset
end

--- The characters in a text, without its escape sequences.
---@param text string
---@return integer
function screen.width(text)
  return #text:gsub("\27%[[%d;]*m", ""):gsub("[\128-\191]", "")
end

--- A text cut to a width, or filled out to it with spaces.
---@param text string
---@param width integer
---@return string
function screen.fit(text, width)
  local length = screen.width(text)
  if length <= width then
    return text .. (" "):rep(width - length)
  end
  local kept = math.max(width - 3, 0)
  return text:sub(1, (utf8.len(text) and utf8.offset(text, kept + 1) or kept + 1) - 1)
    .. ("."):rep(width - kept)
end

return screen
