-- Does sets of independent runs on one pool of workers, and records each result for `--resume`. A call
-- of `vagary.runs` is one set. A study has one for each combination, and each is recorded by itself.
local Identity = require "vagary.runs.identity"
local SearchRecords = require "vagary.runs.search_records"
local context = require "vagary.util.context"
local dispatch = require "vagary.runs.dispatch"
local journal = require "vagary.runs.journal"
local progress = require "vagary.util.progress"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"

---@class vagary.runs.Set
---@field name string its name in the journal
---@field keys string[] with a run's number, these pick the run's stream
---@field work fun(run: integer, rng: vagary.rng): any
---@field title? string what errors and warnings call it
---@field package key? string the journal's
---@field package identity? vagary.runs.Identity
---@field package identified? string that identity, as the runs so far have left it
---@field package copies? integer how many results have carried it

---@class vagary.runs.Plan
---@field caller string the function that the user called
---@field name string what progress calls a run
---@field base vagary.rng
---@field jobs? integer
---@field warnings boolean

-- What a run sends beside its result: its searches' ends, and its set's identity if that has altered.
local EXTRAS = "<s4s4"

-- So many results carry the identity, so that a damaged one does not lose the others.
local COPIES = 3

--- Does one run of a set.
---@param set vagary.runs.Set
---@param run integer
---@param base vagary.rng
---@param earlier? string where its searches ended, if they may be lengthened
---@return string result
---@return string extras
local function perform(set, run, base, earlier)
  local function stream(number)
    return base:split(table.unpack(tables.join { set.keys, { number } }))
  end
  local records = set.key and SearchRecords.new(set.key .. " " .. run, earlier)
  local seed = stream(-run):integer(0, math.maxinteger)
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
  local result = value_codec.encode(set.work(run, stream(run)), "the result")
  local ends = records and next(records.ends or {}) and value_codec.encode(records.ends)
  local altered = set.identity and set.identity:update() and set.identity:encode()
  return result, EXTRAS:pack(ends or "", altered or "")
end

--- Writes the result of a run into the journal.
---@param book vagary.runs.Journal
---@param set vagary.runs.Set
---@param run integer
---@param result string
---@param extras string
local function record(book, set, run, result, extras)
  local searches, altered = EXTRAS:unpack(extras)
  if altered ~= "" then
    set.identified, set.copies = Identity.merged(set.identified, altered), 0
  end
  set.copies = (set.copies or 0) + 1
  book:record(set.key .. " " .. run, result, searches, set.copies <= COPIES and set.identified or nil)
  SearchRecords.new(set.key .. " " .. run):discard()
end

--- Does `count` runs of each set.
---@param sets vagary.runs.Set[]
---@param count integer
---@param plan vagary.runs.Plan
---@return any[] results the first run of each set, then the second, and so on
return function(sets, count, plan)
  local base, book = plan.base, journal.current()
  local function locate(i)
    return sets[(i - 1) % #sets + 1], (i - 1) // #sets + 1
  end
  if book then
    for _, set in ipairs(sets) do
      set.identity = Identity.new(plan.caller, set.work)
      set.key = book:key(("%s %x"):format(set.name, base:split(0):integer(0, 1 << 62)), set.identity)
    end
  end
  local results, pending, earlier = {}, {}, {}
  for i = 1, count * #sets do
    local set, run = locate(i)
    local entry = book and book:take(set.key .. " " .. run) or {}
    if entry.result then
      results[i] = value_codec.decode(entry.result)
    else
      pending[#pending + 1] = i
      earlier[i] = book and book.lengths ~= "" and (entry.searches or "") or nil
    end
  end
  local _ <close> = journal.timed(plan.name, #pending)
  local bar <close> = progress.start(plan.name, count * #sets)
  bar:skip(count * #sets - #pending)
  local _ <close> = not plan.warnings and progress.unwarned()
  dispatch.batch {
    name = plan.name,
    jobs = plan.jobs or context.jobs,
    pending = pending,
    title = sets[1].title and function(i)
      local set, run = locate(i)
      return ("run %d of %s"):format(run, set.title)
    end,
    perform = function(i)
      local set, run = locate(i)
      return perform(set, run, base, earlier[i])
    end,
    deliver = function(i, result, extras)
      if book and extras ~= "" then -- only the first MPI rank gets those, and only it writes
        local set, run = locate(i)
        record(book, set, run, result, extras)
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
