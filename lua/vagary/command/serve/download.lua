-- A file that is made in a process of its own, so that the server goes on answering meanwhile.
local errors = require "vagary.util.errors"
local value_codec = require "vagary.storage.value_codec"
local worker = require "vagary.core.worker"

---@class vagary.serve.Download
---@field share number how much of it has been made, from 0 to 1
---@field bytes? string
---@field kind? string their type
---@field problem? string
---@field private _channel? any a `vagary.worker`, until it is over
local Download = {}
Download.__index = Download

--- Starts to make a file.
---@param make fun(on_progress: fun(share: number)): string, string gives its bytes and their type
---@return vagary.serve.Download
function Download.start(make)
  local channel = worker.spawn(function(server)
    local function tell(news)
      server:send(value_codec.encode(news))
    end
    local is_made, bytes, kind = pcall(make, function(share)
      tell { share = share }
    end)
    tell(is_made and { bytes = bytes, kind = kind } or { problem = errors.without_place(bytes) })
  end)
  return setmetatable({ share = 0, _channel = channel }, Download)
end

--- Takes in what has happened. It never waits for the file to be made.
function Download:listen()
  while self._channel and worker.wait({ self._channel }, 0) do
    local message = self._channel:receive()
    local news = message and value_codec.decode(message)
      or { problem = "its process ended with " .. self._channel:close() }
    self.share, self.bytes, self.kind = news.share or 1, news.bytes, news.kind
    self.problem = news.problem
    if not news.share then
      self:cancel()
    end
  end
end

--- Ends its process, if that is still at work.
function Download:cancel()
  if self._channel then
    self._channel:close()
    self._channel = nil
  end
end

return Download
