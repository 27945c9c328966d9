-- Notices when files change. It compares their bytes, since their times may have only whole
-- seconds. The times tell when a file is saved as it was.
local files = require "vagary.storage.files"
local lfs = require "vagary.storage.lfs"
local system = require "vagary.core.system"
local text = require "vagary.storage.text"

-- The seconds between two looks. A change counts once it is the same at two looks in a row, as an
-- editor may first empty a file or take it away.
local INTERVAL = 0.04

---@class vagary.explore.Watch
---@field private _bytes table<string, string|false> by path
---@field private _times table<string, integer?> by path
---@field private _news? "edited"|"saved" what is happening
---@field private _looked_at number
local Watch = {}
Watch.__index = Watch

---@return vagary.explore.Watch
function Watch.new()
  return setmetatable({ _bytes = {}, _times = {}, _looked_at = 0 }, Watch)
end

--- A file's bytes, and when it was last written.
---@param path string
---@return string|false
---@return integer?
local function state_of(path)
  return files.read(path, text.max_size) or false, (lfs.attributes(path, "modification"))
end

--- Watches more files.
---@param paths string[]
function Watch:add(paths)
  for _, path in ipairs(paths) do
    if self._bytes[path] == nil then
      self._bytes[path], self._times[path] = state_of(path)
    end
  end
end

--- What has happened since this last said anything: a file has other bytes, or one has been saved
--- with the same.
---@return "edited"|"saved"|nil
function Watch:news()
  if system.clock() - self._looked_at < INTERVAL then
    return nil
  end
  self._looked_at = system.clock()
  local is_still = true
  for path, before in pairs(self._bytes) do
    local bytes, time = state_of(path)
    if bytes ~= before or time ~= self._times[path] then
      self._news, is_still = bytes ~= before and "edited" or self._news or "saved", false
    end
    self._bytes[path], self._times[path] = bytes, time
  end
  if is_still then
    local news = self._news
    self._news = nil
    return news
  end
end

return Watch
