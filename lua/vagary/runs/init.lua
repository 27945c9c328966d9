local Identity = require "vagary.runs.identity"
local SearchRecords = require "vagary.runs.search_records"
local check = require "vagary.util.check"
local context = require "vagary.util.context"
local dispatch = require "vagary.runs.dispatch"
local journal = require "vagary.runs.journal"
local progress = require "vagary.util.progress"
local seeds = require "vagary.util.seeds"
local value_codec = require "vagary.storage.value_codec"

---@class vagary.RunsOptions
---@field seed? integer|vagary.rng run i gets its `split(i)`; the command's `--seed`, or 1
---@field jobs? integer the worker processes; the command's `--jobs`, or 1, which forks nothing
---@field name? string what progress, warnings and errors call a run; "run"
---@field warnings? boolean false drops the runs' warnings, for a script that expects them; true
local RULES = {
  seed = seeds.rule,
  jobs = { "integer", min = 1, max = 1024 },
  name = { "string", default = "run" },
  warnings = { "boolean", default = true },
}

-- What a run sends beside its result: its searches' ends, and the call's identity if that has
-- altered.
local EXTRAS = "<s4s4"

-- So many results carry the identity, so that a damaged one does not lose the others.
local COPIES = 3

--- A function that does run i, and gives its result and its extras as bytes.
---@param work fun(i: integer, rng: vagary.rng): any
---@param base vagary.rng
---@param earlier? table<integer, string> where each run's searches ended, if they may be lengthened
---@param key? string the journal's, for this call
---@param identity? vagary.runs.Identity
---@return fun(i: integer): string, string
local function performer(work, base, earlier, key, identity)
  return function(i)
    local records = key and SearchRecords.new(key .. " " .. i, earlier and (earlier[i] or ""))
    local seed = base:split(-i):integer(0, math.maxinteger)
    local _ <close> = context.within {
      seed = seed,
      jobs = 1,
      progress = false,
      in_run = true,
      writes = true,
      search_records = records or false,
    }
    if context.session then -- a script that uses Lua's own generator is then repeatable too
      math.randomseed(seed)
    end
    local result = value_codec.encode(work(i, base:split(i)), "the result")
    local ends = records and next(records.ends or {}) and value_codec.encode(records.ends)
    return result,
      EXTRAS:pack(ends or "", identity and identity:update() and identity:encode() or "")
  end
end

--- Does n independent runs, spread over worker processes or MPI ranks, and returns their results in
--- order. The results are the same for any number of workers. Workers are forked, so the function
--- sees the script's variables, but only what it returns comes back: anything that
--- `vagary.store` can save. Under `vagary run`, each result is recorded for `--resume`.
---
--- The runs' warnings are given when the runs end, one for each kind, as in "in run 3 and 16
--- others: nothing is feasible". The command prints them, and other hosts get them through `warn`.
---@generic T
---@param n integer
---@param work fun(i: integer, rng: vagary.rng): T
---@param options? vagary.RunsOptions
---@return T[]
local function runs(n, work, options)
  n = check.value(n, "vagary.runs: n", { "integer", min = 0, max = 1 << 26 })
  check.value(work, "vagary.runs: work", "function")
  options = check.options(options, "vagary.runs", RULES)
  local base, book = seeds.stream(options.seed), journal.current()
  local identity, identified, copies = book and Identity.new("vagary.runs", work), nil, 0
  local name = ("%s %x"):format(options.name, base:split(0):integer(0, 1 << 62))
  local key = book and book:key(name, identity)
  local results, pending, earlier = {}, {}, book and book.lengths ~= "" and {} or nil
  for i = 1, n do
    local entry = book and book:take(key .. " " .. i) or {}
    if entry.result then
      results[i] = value_codec.decode(entry.result)
    else
      pending[#pending + 1] = i
      if earlier then
        earlier[i] = entry.searches
      end
    end
  end
  local _ <close> = journal.timed(options.name, #pending)
  local bar <close> = progress.start(options.name, n)
  bar:skip(n - #pending)
  local _ <close> = not options.warnings and progress.unwarned()
  dispatch.batch {
    name = options.name,
    jobs = options.jobs or context.jobs,
    pending = pending,
    perform = performer(work, base, earlier, key, identity),
    deliver = function(i, result, extras)
      local searches, altered = EXTRAS:unpack(extras)
      if altered ~= "" then
        identified, copies = Identity.merged(identified, altered), 0
      end
      if book then
        copies = copies + 1
        book:record(key .. " " .. i, result, searches, copies <= COPIES and identified or nil)
        SearchRecords.new(key .. " " .. i):discard()
      end
      results[i] = value_codec.decode(result)
      bar:advance()
    end,
  }
  if context.session then
    math.randomseed(base:split(0):integer(0, math.maxinteger))
  end
  return results
end

return runs
