-- The job that makes a step: a call of `generate`, which tells the server what it finds as it goes.
local aims = require "vagary.command.explore.aims"
local boxes = require "vagary.command.explore.boxes"
local cards = require "vagary.command.explore.cards"
local context = require "vagary.util.context"
local generate = require "vagary.search.generate"
local genomes = require "vagary.command.explore.genomes"
local likeness = require "vagary.search.likeness"
local seeds = require "vagary.util.seeds"
local studios = require "vagary.command.explore.studio"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"

---@class vagary.explore.StepTask
---@field action "start"|"like"|"other"|"region"|"distance"
---@field known vagary.explore.Known[] the favourites; what has been seen; or what lies nearest the
--- box
---@field closeness? number
---@field box? vagary.explore.Side[]
---@field is_long? boolean whether it has the whole budget of a call of `generate`
---@field seed integer
---@field stream integer which of the seed's streams to use

-- With no budget of its own, a search ends once it has had this many seconds and has enough
-- results.
local SECONDS = 0.3

-- The constraints are tight if a result takes more than TIGHT evaluations. The first that are found
-- are then one family, so a search for variety goes on until it has had ENOUGH evaluations for
-- each, or for MOST_SECONDS. So does a search in which a favourite lacks its share of relatives.
local TIGHT, ENOUGH, MOST_SECONDS = 4, 100, 2

-- The least seconds between two reports: while results are missing, and once there are enough.
local WHILE_SHORT, WHILE_FULL = 0.15, 1

-- A search starts with small generations, so that a slow judge soon shows something. They grow for
-- as long as they are QUICK.
local FIRST_POPULATION, POPULATION, QUICK = 4, 32, 0.02

-- How many other finds a step keeps; how many infeasible are looked at; and how many of those are
-- shown for each constraint.
local OTHERS, SUSPECTS, MISSES = 150, 24, 4

--- Makes a function that gives the cards of valid individuals. Each is drawn only once.
---@param studio vagary.explore.Studio
---@return fun(individuals: vagary.Individual[], is_drawn: boolean): vagary.explore.Card[]
local function card_maker(studio)
  local sent = {}
  return function(individuals, is_drawn)
    return tables.map(individuals, function(one)
      local card = sent[one.id] and {} or cards.of(one, {}, studio, is_drawn)
      card.genome, sent[one.id] =
        genomes.pack(one.genome, studio.heritage), is_drawn or sent[one.id]
      return card
    end)
  end
end

--- Whether one individual is nearer to being valid than another. Of equals, the older is.
---@param a vagary.Individual
---@param b vagary.Individual
---@return boolean
local function is_nearer(a, b)
  return a.violation < b.violation or a.violation == b.violation and a.id < b.id
end

--- The cards of the nearest misses of one constraint. Those that break nothing else come first.
---@param name string
---@param suspects vagary.Individual[]
---@param violations table<vagary.Individual, table<string, number>>
---@param studio vagary.explore.Studio
---@return vagary.explore.Card[]
local function misses_of(name, suspects, violations, studio)
  local guilty = tables.filter(suspects, function(one)
    return (violations[one][name] or 0) > 0
  end)
  table.sort(guilty, function(a, b)
    local rest_of_a, rest_of_b =
      a.violation - violations[a][name], b.violation - violations[b][name]
    if rest_of_a ~= rest_of_b then
      return rest_of_a < rest_of_b
    end
    return is_nearer(a, b)
  end)
  local misses, is_listed = {}, {}
  for _, one in ipairs(guilty) do
    local genome = genomes.pack(one.genome, studio.heritage)
    if not is_listed[genome.plain or genome.linked] then
      is_listed[genome.plain or genome.linked] = true
      table.insert(misses, cards.of(one, violations[one], studio, true))
      misses[#misses].genome = genome
    end
    if #misses == MISSES then
      break
    end
  end
  return misses
end

--- How often each constraint failed. The user's own have their nearest misses among the suspects.
---@param search vagary.Search
---@param suspects vagary.Individual[]
---@param studio vagary.explore.Studio
---@return { name: string, count: integer, misses: vagary.explore.Card[] }[]
local function failures_of(search, suspects, studio)
  local violations, failures = {}, search:failures()
  for _, one in ipairs(suspects) do
    violations[one] = search:explain(one)
  end
  for _, failure in ipairs(failures) do
    local is_ours = failure.name == "like" or failure.name == boxes.constraint
    failure.misses = is_ours and {} or misses_of(failure.name, suspects, violations, studio)
  end
  return failures
end

--- The infeasible that are worth a look: the nearest misses of all, and an even sample of the rest.
---@param infeasible vagary.Individual[] is sorted
---@return vagary.Individual[]
local function suspects_among(infeasible)
  table.sort(infeasible, is_nearer)
  local rest = table.move(infeasible, SUSPECTS + 1, #infeasible, 1, {})
  return tables.join { tables.first(infeasible, SUSPECTS), tables.thinned(rest, 2 * SUSPECTS) }
end

--- The first step on a search or a list, which shows what is in it.
---@param studio vagary.explore.Studio
---@param tell fun(news: table)
local function show_given(studio, tell)
  local function card_of(genome, is_drawn)
    local one, violations = cards.judge(genome, studio)
    local card = cards.of(one, violations, studio, is_drawn)
    card.genome = genomes.pack(genome, studio.heritage)
    return card
  end
  tell {
    results = tables.map(studio.shown, function(genome)
      return card_of(genome, true)
    end),
    is_final = true,
  }
  tell {
    others = tables.map(tables.thinned(studio.others, 10 * OTHERS), function(genome)
      return card_of(genome, false)
    end),
  }
end

--- Whether a search that has found all its results has gone on for long enough.
---@param search vagary.Search
---@param seconds number
---@param to_find number the evaluations for each result that it took to find them
---@return boolean
local function is_over(search, seconds, to_find)
  local settings = search._settings
  local is_lopsided = to_find > TIGHT
  if settings.like then
    is_lopsided = likeness.short_families(search:feasible(), settings)[1] ~= nil
  end
  local goes_on = is_lopsided and search.evaluations < ENOUGH * settings.count
  return seconds >= (goes_on and MOST_SECONDS or SECONDS)
end

---@param studio vagary.explore.Studio
---@param task vagary.explore.StepTask
---@param tell fun(news: table)
return function(studio, task, tell)
  if task.action == "start" and studio.shown and not task.is_long then
    return show_given(studio, tell)
  end
  local warnings = {}
  local _ <close> = context.within {
    on_warning = function(text)
      table.insert(warnings, text)
    end,
  }
  local began, options, cards_of = system.clock(), aims.options(task, studio), card_maker(studio)
  local has_budget = task.is_long or options.evaluations or options.seconds or options.generations
  local may_grow, users_hook = options.population == nil, options.on_generation
  local initial = type(options.initial) == "table" and #options.initial or 0
  options.count = options.count or studios.count
  options.population = options.population or math.max(FIRST_POPULATION, initial)
  options.seed = seeds.stream(options.seed or task.seed):split(task.stream)

  local search, infeasible, to_find = nil, {}, nil
  local population, told_at, stepped_at = options.population, began, began
  function options.on_generation(running)
    search = running
    for _, one in ipairs(search:newcomers()) do
      infeasible[#infeasible + 1] = one.violation > 0 and not one._withheld and one or nil
    end
    infeasible = #infeasible > 40 * SUSPECTS and suspects_among(infeasible) or infeasible
    local now, found = system.clock(), tables.first(search:feasible(), options.count)
    local is_full, so_far = #found == options.count, search.evaluations / options.count
    to_find = to_find or is_full and so_far
    if users_hook and users_hook(search) then
      return true
    elseif is_full and not has_budget and is_over(search, now - began, to_find) then
      return true
    elseif now - told_at >= (is_full and WHILE_FULL or WHILE_SHORT) then
      tell {
        results = cards_of(found, true),
        evaluations = search.evaluations,
        budget = search._settings.evaluations,
        failures = failures_of(search, {}, studio),
      }
      told_at = system.clock()
    end
    if may_grow and population < POPULATION and now - stepped_at < QUICK then
      population = math.min(2 * population, POPULATION)
      search:set { population = population }
    end
    stepped_at = system.clock()
  end
  local results = generate(options)
  if task.action == "region" then
    local why_fewer = results.warning and boxes.why_fewer(#results, search)
    if why_fewer then
      warnings[#warnings] = why_fewer -- in place of that of `generate`, which comes last
    end
    results, warnings[#warnings + 1] = boxes.without_copies(results)
  end
  tell {
    results = cards_of(results, true),
    evaluations = search.evaluations,
    warning = warnings[1] and table.concat(warnings, "\n"),
    failures = failures_of(search, {}, studio),
    is_final = true,
  }
  local others = tables.filter(tables.join { (search:archive()), search:feasible() }, function(one)
    return one.id > 0 and one.violation == 0
  end)
  tell {
    others = cards_of(tables.thinned(others, OTHERS), false),
    failures = failures_of(search, suspects_among(infeasible), studio),
  }
end
