-- Notices when files change. It compares their bytes, since their times may have only whole
-- seconds.
local files = require "vagary.storage.files"
local system = require "vagary.core.system"
local text = require "vagary.storage.text"

-- The seconds between two looks. A change counts once it is the same at two looks in a row, as an
-- editor may first empty a file or take it away.
local INTERVAL = 0.04

---@class vagary.explore.Watch
---@field private _bytes table<string, string|false> by path
---@field private _is_changing boolean
---@field private _looked_at number
local Watch = {}
Watch.__index = Watch

---@return vagary.explore.Watch
function Watch.new()
  return setmetatable({ _bytes = {}, _is_changing = false, _looked_at = 0 }, Watch)
end

--- Watches more files.
---@param paths string[]
function Watch:add(paths)
  for _, path in ipairs(paths) do
    if self._bytes[path] == nil then
      self._bytes[path] = files.read(path, text.max_size) or false
    end
  end
end

--- Whether any file has changed since the last time that this said so.
---@return boolean
function Watch:has_changed()
  if system.clock() - self._looked_at < INTERVAL then
    return false
  end
  local was_changing = self._is_changing
  self._looked_at, self._is_changing = system.clock(), false
  for path, before in pairs(self._bytes) do
    self._bytes[path] = files.read(path, text.max_size) or false
    self._is_changing = self._is_changing or self._bytes[path] ~= before
  end
  return was_changing and not self._is_changing
end

return Watch
