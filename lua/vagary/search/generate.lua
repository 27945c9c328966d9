local check = require "vagary.util.check"
local content = require "vagary.util.content"
local context = require "vagary.util.context"
local dispersion = require "vagary.distance.dispersion"
local errors = require "vagary.util.errors"
local format = require "vagary.util.format"
local individual = require "vagary.search.individual"
local progress = require "vagary.util.progress"
local quota = require "vagary.distance.quota"
local Search = require "vagary.search.object"
local settle = require("vagary.search.options").settle
local suits_looks = require("vagary.search.options").suits_looks
local tables = require "vagary.util.tables"

local WHERE = "vagary.generate"

local COUNT = { "integer", default = 20, min = 1, max = dispersion.MOST_SWAPPED }

-- The default budget is the greater of these, in all and for each result.
local EVALUATIONS, EVALUATIONS_FOR_EACH = 10000, 200

-- A domain whose genomes are costly to make has smaller ones. Under the caller's own constraints or
-- objective, it gets this many times those.
local GUIDED = 4

-- The default budget has room for so many `repeats`, and grows for more.
local REPEATS_ALLOWED = 10

-- A generation has at least this many children. Small ones let the search build on each gain soon.
local LEAST_POPULATION = 32

-- A search for any one valid thing starts with so few, since the first may well do.
local FIRST_BATCH = 4

--- The options of a search, with other defaults. These are the ones that most calls need.
---@class vagary.GenerateOptions: vagary.SearchOptions
---@field domain vagary.Domain what to make, such as a `vagary.genes.record`
---@field constraints? table<string, function> what makes it valid, in place of the domain's
---@field count? integer how many to return, up to 4,096; 20, or all that a quota asks for if
--- that is more. One, with no objective and nothing to avoid, comes as soon as it is valid.
---@field distance? vagary.Distance the domain's; but "looks" if that has only `draw`, and on
--- sprites, ships, free maps and sketches, without `features`, `apart`, `within` or `evaluate`
---@field apart? number a promise that no two results are nearer than this
---@field objective? false|fun(artifact: any): number to maximise, in place of the domain's. The
--- results are then good as well as apart, and the best is first.
---@field quota? vagary.Quota how many must come from each group
---@field unlike? any[] individuals, genomes or rows to keep away from, which need not be valid
---@field like? any[] favourites, as individuals or genomes; the results are their relatives
---@field closeness? number from 0 to 1: how like a favourite a result must be; 0.65
---@field evaluations? integer the most genomes to judge; 10,000, or 200 for each result if that is
--- more. Maps like a Tiled map or a picture have fewer.
--- There is no such default beside `seconds` or `generations`.
---@field seconds? number the longest time to search for
---@field evaluate? vagary.program|fun(artifact: any): vagary.Result one costly call that judges
---@field repeats? integer for a noisy judge: the fresh calls on which each result is confirmed.
--- Above 10, the default `evaluations` grow in proportion.
---@field jobs? integer|true the workers that judge; 1
---@field cache? boolean|number true never judges an equal genome twice
---@field seed? integer|vagary.rng the command's `--seed`, or 1

--- An array of individuals. The two fields are no part of it for `pairs`, or in a file.
---@class vagary.Results
---@field [integer] vagary.Individual
---@field warning? string why there are fewer than were asked for, in all or of a group
---@field nearest_miss? vagary.Individual if there are none, the one with the least violation

--- The distance for content that has none, by which all that differs is equally far apart.
---@param a any
---@param b any
---@return number
local function bare_distance(a, b)
  return content.alike(a, b) and 0 or 1
end

--- The options of the search behind a call.
---@param given table
---@return vagary.SearchOptions
local function with_defaults(given)
  -- A `false` would be stored with the options, and a released record of the call has none.
  local options = tables.merge({ method = "spread", _by_looks = suits_looks(given) or nil }, given)
  options.count = check.value(given.count, WHERE .. ": count", COUNT)
  if given.quota ~= nil and given.count == nil then
    local total = quota.settle(given.quota, COUNT.max, WHERE, individual.apply).total
    options.count = math.max(options.count, total)
  end
  if given.evaluations == nil and given.seconds == nil and given.generations == nil then
    local own = type(given.domain) == "table" and (given.domain._batch or {}).evaluations
    local factor = own and (given.constraints or given.objective) and GUIDED or 1
    own = own or { least = EVALUATIONS, each = EVALUATIONS_FOR_EACH }
    options.evaluations = factor * math.max(own.least, own.each * options.count)
    if math.type(given.repeats) and given.repeats > REPEATS_ALLOWED then
      options.evaluations = options.evaluations // REPEATS_ALLOWED * given.repeats
    end
  end
  if given.population == nil then
    local initial = type(given.initial) == "table" and #given.initial or 0
    local usual = options.method == "spread" and LEAST_POPULATION or 100
    options.population = math.max(usual, options.count // 2, initial)
  end
  return options
end

--- The settings of that search. A domain with no distance can still give results that differ.
---@param options vagary.SearchOptions
---@return vagary.search.Settings
local function settings_for(options)
  local settings = settle(options, WHERE)
  if settings.features or settings.evaluate or type(settings.distance) == "function" then
    return settings
  end
  local remedy = "give the domain `features` or a `distance` function, or a `draw`, or build it \z
    of vagary.genes"
  local needy = options.apart and "apart" or options.like ~= nil and "like"
  if needy then
    errors.raise("%s: %s: there is no distance to measure it by; %s", WHERE, needy, remedy)
  end
  progress.warn(("there is no distance; the results differ, but may be much alike. To spread \z
    them, %s"):format(remedy))
  return settle(tables.merge(options, { distance = bare_distance }), WHERE)
end

--- Ends the search for a single result at the first that is valid, if none could be better.
---@param settings vagary.search.Settings
---@param given vagary.GenerateOptions
local function stop_at_first(settings, given)
  local avoids = #(settings.unlike or {}) + #(settings.archive or {}) > 0
  if settings.count > 1 or settings.objective or avoids then
    return
  end
  local method = settings.algorithm
  function settings.is_done(state)
    local found = individual.feasible_finds(method.members(state.own))
    -- Only a result can show that `evaluate` gives an objective.
    return found[1] ~= nil and not found[1].objective and not method.is_short(state.own)
  end
  if not (given.population or given.generations or given.initial) then
    settings.first_batch = FIRST_BATCH
  end
end

--- Why a search has given fewer results than were asked for.
---@param search vagary.Search
---@param found integer
---@return string
local function why_fewer(search, found)
  local settings, evaluations = search._settings, search.evaluations
  local start = ("found only %d of %d"):format(found, settings.count)
  local warning = search.warning
  if warning and found == 0 then
    return warning
  elseif warning and #search:feasible() > 0 then -- or else it would say that nothing is feasible
    return ("%s; %s"):format(start, warning)
  end
  local different = #search:pick(settings.count, { apart = 0 })
  if settings.apart and different > found then
    local text = "%s that are %s apart, in %d evaluations; lower `apart` or raise the budget"
    return text:format(start, format.number(settings.apart, 6), evaluations)
  end
  local text = "%s; no more that are valid and differ turned up in %d evaluations"
  text = text:format(start, evaluations)
  local worst = search:failures()[1]
  if worst then
    text = ('%s, of which %d broke the constraint "%s"'):format(text, worst.count, worst.name)
  end
  return text
end

--- Warns if the starting archive has genomes that the results were not kept away from.
---@param search vagary.Search
local function warn_of_dropped(search)
  local settings = search._settings
  local avoided = settings.archive and settings.algorithm.shortlist(search._state.own, 1).avoided
  local dropped = avoided and #settings.archive + #(settings.unlike or {}) - #avoided or 0
  if dropped > 0 then
    local text = "archive: %d of its genomes break a constraint, so the results may be like them; \z
      `unlike` keeps away from anything"
    progress.warn(text:format(dropped))
  end
end

--- Runs a search. At the REPL, Ctrl-C only ends it.
---@param search vagary.Search
---@return boolean is_whole false if it was interrupted
local function run_to_end(search)
  if not context.at_prompt or context.in_run then
    search:run()
    return true
  end
  local _ <close> = context.within { at_prompt = false } -- for calls within this one
  local is_whole, problem = pcall(search.run, search)
  if not is_whole and not errors.is_interrupt(problem) then
    error(problem, 0)
  end
  return is_whole
end

--- Valid content that is as varied as it can be made, in one call: an array of `count` feasible
--- individuals, of which no two are equal. Any first part of the array is well spread too. If
--- fewer are found, a warning says why. It runs a search with the method "spread", and then takes
--- its `pick`.
---@param options vagary.GenerateOptions
---@return vagary.Results
local function generate(options)
  if type(options) ~= "table" then
    errors.expected(WHERE, "a table of options", options)
  end
  local settings = settings_for(with_defaults(options))
  settings.is_quiet = true -- its warning is part of the one below
  stop_at_first(settings, options)
  local search, results = Search._new(settings), {}
  local is_whole = run_to_end(search)
  if search.evaluations > 0 then
    warn_of_dropped(search)
    local best = search:feasible()[1]
    results = search:pick(settings.count, { objective = best and best.objective ~= nil })
  end
  local short = results[1] and quota.describe_short(results, settings.groups)
  if #results == settings.count and is_whole and not short then
    return results
  end
  local stopped = "interrupted after %d evaluations; here are the %d found so far"
  local fields = {}
  if not is_whole then
    fields.warning = stopped:format(search.evaluations, #results)
  elseif #results < settings.count then
    fields.warning = why_fewer(search, #results) .. (short and "; " .. short or "")
  else
    fields.warning = ("after %d evaluations, %s"):format(search.evaluations, short)
  end
  fields.nearest_miss = #results == 0 and search.nearest_miss or nil
  progress.warn(fields.warning)
  return setmetatable(results, { __index = fields, __stored_as = false })
end

return generate
