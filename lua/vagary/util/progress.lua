-- Progress, notes and warnings on standard error, when the command asks for them. Bars nest: the
-- line shows the outermost and the innermost, and the time left is the outermost's.
local context = require "vagary.util.context"
local format = require "vagary.util.format"
local system = require "vagary.core.system"

local progress = {}

---@class vagary.util.Bar
---@field label string
---@field total integer
---@field done integer
---@field skipped integer how many of those done took no time
---@field began number
---@field moved number when it last advanced
local Bar = {}
Bar.__index = Bar

local bars, drawn, last_shown = {}, false, nil

local function clear()
  if drawn then
    io.stderr:write("\r\27[K")
    drawn = false
  end
end

---@param bar vagary.util.Bar
---@param now number
---@return string
local function time_left(bar, now)
  local timed = bar.done - bar.skipped
  if timed <= 0 then
    return ""
  end
  local left = (bar.moved - bar.began) / timed * (bar.total - bar.done) - (now - bar.moved)
  return (", %s left"):format(format.duration(math.max(left, 0)))
end

--- Shows the bars, if they have not been shown lately: often on a terminal, seldom in a log.
function progress.refresh()
  if not context.progress or not bars[1] then
    return
  end
  local now, terminal = system.clock(), system.is_terminal(2)
  if now - (last_shown or now) < (terminal and 0.2 or 3) then
    return
  end
  local outer, inner = bars[1], bars[#bars]
  local line = ("%s %d/%d"):format(outer.label, outer.done, outer.total) .. time_left(outer, now)
  if inner ~= outer then
    line = ("%s (%s %d/%d)"):format(line, inner.label, inner.done, inner.total)
  end
  io.stderr:write(terminal and "\r\27[K" .. line:sub(1, 79) or line .. "\n")
  drawn, last_shown = terminal, now
end

--- Writes a line that stays.
---@param text string
function progress.say(text)
  if context.progress then
    clear()
    io.stderr:write(text, "\n")
  end
end

--- Tells the user of something that is probably a mistake. The command writes it to standard error,
--- on the first MPI rank only, and any other host gets it through Lua's `warn`. Inside a run it is
--- held back for the caller of `vagary.runs`, which gives one warning for each kind.
---@param text string its kind is what comes before the first ";" or ":", but for numbers and quotes
---@param kind? string in place of that
function progress.warn(text, kind)
  if context.on_warning then
    context.on_warning(text, kind)
  elseif not context.warns then
    warn(text)
  elseif context.writes then
    clear()
    io.stderr:write("warning: ", text, "\n")
  end
end

--- Drops all warnings until the result, a value for a `<close>` variable, goes. It is for work that
--- expects them, and reports what matters by itself.
---@return table
function progress.unwarned()
  return context.within { on_warning = function() end }
end

--- A bar, to be held in a `<close>` variable.
---@param label string
---@param total integer
---@return vagary.util.Bar
function progress.start(label, total)
  local now = system.clock()
  local bar = { label = label, total = total, done = 0, skipped = 0, began = now, moved = now }
  if context.progress then
    last_shown = bars[1] and last_shown or now
    bars[#bars + 1] = bar
  end
  return setmetatable(bar, Bar)
end

---@param count? integer 1 unless given
function Bar:advance(count)
  self.done = self.done + (count or 1)
  if context.progress then
    self.moved = system.clock()
    progress.refresh()
  end
end

--- Counts work that was found done, and so says nothing about the time left.
---@param count integer
function Bar:skip(count)
  self.done, self.skipped = self.done + count, self.skipped + count
end

function Bar:__close()
  if bars[#bars] == self then
    bars[#bars] = nil
  end
  if not bars[1] then
    clear()
  end
end

return progress
