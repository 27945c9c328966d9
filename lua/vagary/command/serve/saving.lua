-- Keeps a page's work in its file as it changes.
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local system = require "vagary.core.system"

-- The seconds that a change waits, so that several are written at once.
local DELAY = 0.2

--- A kind of work. A piece of it has an `encode` method.
---@class vagary.serve.WorkFormat
---@field new fun(seed: integer): table
---@field decode fun(bytes: string): table
---@field max_size integer

---@class vagary.serve.Saving
---@field work table
---@field path? string nil if the work is not saved
---@field problem? string why the last change could not be written
---@field private _max_size integer
---@field private _bytes? string what the file held when it was last read or written
---@field private _due? number the time at which to write
local Saving = {}
Saving.__index = Saving

--- The work in a file, or new work if there is no such file.
---@param format vagary.serve.WorkFormat
---@param path? string
---@param seed integer of new work
---@return vagary.serve.Saving?
---@return string? problem
function Saving.open(format, path, seed)
  local self = { work = format.new(seed), path = path, _max_size = format.max_size }
  setmetatable(self, Saving)
  if not path or not files.kind(path) then
    return self
  end
  local bytes, message = files.read(path, format.max_size)
  if not bytes then
    return nil, message
  end
  local is_sound, opened = pcall(format.decode, bytes)
  if not is_sound then
    errors.pass_on_if_outside(opened)
    return nil, ("%s: %s"):format(path, errors.without_place(opened))
  end
  self.work, self._bytes = opened, bytes
  return self
end

--- The first of NAME-2.vagary, NAME-3.vagary and so on that is free.
---@param path string
---@return string
local function next_free(path)
  local stem, number = path:gsub("%.vagary$", ""), 2
  while files.kind(("%s-%d.vagary"):format(stem, number)) do
    number = number + 1
  end
  return ("%s-%d.vagary"):format(stem, number)
end

--- Writes a copy of the work beside its file. It is an error if that fails.
---@return string path
function Saving:set_aside()
  local path = next_free(self.path)
  files.write(path, self.work:encode())
  return path
end

--- Notes that the work has changed.
function Saving:touch()
  self._due = self.path and (self._due or system.clock() + DELAY)
end

--- Writes the work if it has changed. If another page has written the file meanwhile, this one goes
--- on in a new file, so that neither loses anything.
---@param at_once? boolean
---@return boolean has_news whether `status` has changed
function Saving:write(at_once)
  if not self._due or not at_once and system.clock() < self._due then
    return false
  end
  self._due = nil
  local path, problem, was_written = self.path, self.problem, self._bytes ~= nil
  local present = files.read(self.path, self._max_size)
  if present and present ~= self._bytes then
    self.path = next_free(self.path)
  end
  local bytes = self.work:encode()
  local is_written, failure = pcall(files.write, self.path, bytes)
  if is_written then
    self._bytes, self.problem = bytes, nil
  else
    self._due = system.clock() + 10 * DELAY -- to try again, at the latest when the server stops
    errors.pass_on_if_outside(failure)
    self.problem = errors.without_place(failure)
  end
  return self.path ~= path or self.problem ~= problem or is_written and not was_written
end

--- Writes any last change.
---@return string? problem
function Saving:finish()
  self:write(true)
  return self.problem and "the work could not be saved: " .. self.problem
end

--- What a page is told. shared/saving.js shows it.
---@return table
function Saving:status()
  return { saved_in = self.path, not_saved = self.problem, is_written = self._bytes ~= nil }
end

return Saving
