-- Messages of any size between MPI ranks, and waiting for them without holding a core. A message
-- is a list of storable values, and those from one rank to another arrive in order.
local system = require "vagary.core.system"
local value_codec = require "vagary.storage.value_codec"

local PIECE = 1 << 24 -- MPI counts bytes in an int, so a long message goes in pieces

---@class vagary.runs.Mailbox
---@field mpi table
---@field requests userdata[] the pieces that are still on their way out
---@field partial table<integer, string[]> by sender, the pieces of a message that has not all come
local Mailbox = {}
Mailbox.__index = Mailbox

---@param mpi table
---@return vagary.runs.Mailbox
function Mailbox.new(mpi)
  return setmetatable({ mpi = mpi, requests = {}, partial = {} }, Mailbox)
end

--- Starts to send one message to each of the ranks from `low` to `high`.
---@param low integer
---@param high integer
---@param ... any
function Mailbox:send(low, high, ...)
  local bytes = low <= high and value_codec.encode(table.pack(...)) or ""
  for at = 1, #bytes, PIECE do
    local piece = bytes:sub(at, at + PIECE - 1)
    for rank = low, high do
      self.requests[#self.requests + 1] = self.mpi.send(rank, piece, at + PIECE <= #bytes)
    end
  end
end

--- Moves the messages that are on their way out, and tells whether all have gone.
---@return boolean
function Mailbox:sent()
  local requests = self.requests
  for i = #requests, 1, -1 do
    if requests[i]:done() then
      requests[i] = requests[#requests]
      requests[#requests] = nil
    end
  end
  return requests[1] == nil
end

--- A message that has arrived, if there is one, with its sender as `from`.
---@param source? integer any rank unless given
---@return table?
function Mailbox:take(source)
  self:sent()
  for from, piece, continued in
    function()
      return self.mpi.receive(source)
    end
  do
    local pieces = self.partial[from] or {}
    pieces[#pieces + 1] = piece
    self.partial[from] = continued and pieces or nil
    if not continued then
      local message = value_codec.decode(table.concat(pieces))
      message.from = from
      return message
    end
  end
end

--- Asks until the answer is true. The sleeps between add about 5% to the wait, and at most 5 ms.
---@generic T
---@param ask fun(): T?
---@return T
function Mailbox:await(ask)
  local began, answer = system.clock(), ask()
  while not answer do
    local longest = self.requests[1] and 0.0005 or 0.005
    self.mpi.sleep(math.min(1e-5 + (system.clock() - began) / 20, longest))
    answer = ask()
  end
  return answer
end

return Mailbox
