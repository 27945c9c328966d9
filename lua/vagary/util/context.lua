-- What the command was told, for the library to follow. Without the command these defaults stand,
-- under which nothing forks, prints or writes unasked. There is one for each Lua state.

---@class vagary.util.Context
---@field seed integer the seed of whatever is given none
---@field jobs integer the workers or threads that may be used; 1 inside a run
---@field progress boolean whether progress goes to standard error
---@field warns boolean whether warnings go to standard error, and not to Lua's `warn`
---@field on_warning? fun(text: string, kind?: string) takes the warnings in place of either
---@field writes boolean false on the MPI ranks that leave files to the first
---@field session? vagary.experiment.Session the script that the command is running
---@field in_run? boolean whether this is inside a run or other recorded piece of work
---@field ranks? table the way to the other MPI ranks, outside a run
---@field search_records? vagary.runs.SearchRecords|false where long searches record their work
---@field at_prompt? boolean whether this is the REPL, where Ctrl-C gives what has been found so far
---@field on_search? fun(search: vagary.Search) is given each new search, by `vagary explore`
---@field parameters? table<string, any> with that, an experiment's values in place of its defaults
---@field memo? file* a file that outlasts each version of a script, under `vagary explore`
local context = { seed = 1, jobs = 1, progress = false, warns = false, writes = true }

--- Sets some fields until the result, a value for a `<close>` variable, goes.
---@param fields table
---@return table
function context.within(fields)
  local before = {}
  for key, value in pairs(fields) do
    before[key], context[key] = context[key], value
  end
  return setmetatable({}, {
    __close = function()
      for key in pairs(fields) do
        context[key] = before[key]
      end
    end,
  })
end

--- To be called before a file is read. On an MPI rank that leaves files to the first, it waits for
--- any that the first is about to write.
function context.await_files()
  if context.ranks and not context.writes then
    context.ranks.catch_up()
  end
end

return context
