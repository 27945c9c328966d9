-- What the command was told, for the library to follow. Without the command these defaults stand,
-- under which nothing forks, prints or writes unasked. There is one for each Lua state.

---@class vagary.util.Context
---@field seed integer the seed of whatever is given none
---@field jobs integer the workers or threads that may be used; 1 inside a worker
---@field progress boolean whether progress goes to standard error
---@field writes boolean false on the MPI ranks that leave files to the first
local context = { seed = 1, jobs = 1, progress = false, writes = true }

return context
