-- Keeps a piece of work in its file as it changes.
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local system = require "vagary.core.system"
local work = require "vagary.command.explore.work"

-- The seconds that a change waits, so that several are written at once.
local DELAY = 0.2

---@class vagary.explore.Saving
---@field work vagary.explore.Work
---@field path? string nil if the work is not saved
---@field problem? string why the last change could not be written
---@field private _bytes? string what the file held when it was last read or written
---@field private _due? number the time at which to write
local Saving = {}
Saving.__index = Saving

--- The work in a file, or new work if there is no such file.
---@param path? string
---@param seed integer of new work
---@return vagary.explore.Saving?
---@return string? problem
function Saving.open(path, seed)
  local self = setmetatable({ work = work.new(seed), path = path }, Saving)
  if not path or not files.kind(path) then
    return self
  end
  local bytes, message = files.read(path, work.max_size)
  if not bytes then
    return nil, message
  end
  local is_sound, opened = pcall(work.decode, bytes)
  if not is_sound then
    errors.pass_on_if_outside(opened)
    return nil, ("%s: %s"):format(path, errors.without_place(opened))
  end
  self.work, self._bytes = opened, bytes
  return self
end

--- Notes that the work has changed.
function Saving:touch()
  self._due = self.path and (self._due or system.clock() + DELAY)
end

--- Writes the work if it has changed. If another page has written the file meanwhile, this one goes
--- on in a new file, so that neither loses anything.
---@param at_once? boolean
---@return boolean tried
function Saving:write(at_once)
  if not self._due or not at_once and system.clock() < self._due then
    return false
  end
  self._due = nil
  local present = files.read(self.path, work.max_size)
  if present and present ~= self._bytes then
    local stem, number = self.path:gsub("%.vagary$", ""), 1
    repeat
      number = number + 1
      self.path = ("%s-%d.vagary"):format(stem, number)
    until not files.kind(self.path)
  end
  local bytes = self.work:encode()
  local is_written, problem = pcall(files.write, self.path, bytes)
  if is_written then
    self._bytes, self.problem = bytes, nil
  else
    self:touch() -- it is tried again, at the latest when the server stops
    self._due = self._due + 10 * DELAY
    errors.pass_on_if_outside(problem)
    self.problem = errors.without_place(problem)
  end
  return true
end

return Saving
