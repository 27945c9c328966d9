-- Simple rivals of `vagary.generate`, each written as a user would write a method. They keep only
-- what they need to go on, since the study picks from everything valid that they have judged.
local tables = require "vagary.util.tables"

local rivals = {}

-- A climber or a walker has this many children in a generation.
local CHILDREN = 4

-- It gives up after so many with no gain, or after as many as it had had before them.
local PATIENCE = 300

-- With no `apart` to reach, a walker is kept when it has had so many with no gain.
local PATIENCE_WITHOUT_AIM = 60

local POPULATION, ELITES, TOURNAMENT, CROSSOVER = 100, 10, 7, 0.5

--- A hill climber.
---@class vagary.variety.Line
---@field head? vagary.Individual none before its first generation
---@field height number that of its head
---@field tries integer the children that it has had
---@field gained integer how many it had had when its height last rose

---@param head? vagary.Individual
---@return vagary.variety.Line
local function new_line(head)
  return { head = head, height = -math.huge, tries = 0, gained = 0 }
end

--- The children of a line, or random genomes for it to start from.
---@param line vagary.variety.Line
---@param context vagary.Context
---@return any[]
local function children_of(line, context)
  local genomes = {}
  for i = 1, CHILDREN do
    genomes[i] = line.head and context.child(line.head) or context.random()
  end
  return genomes
end

--- Moves a line to a child that is no lower than its head.
---@param line vagary.variety.Line
---@param child vagary.Individual
---@param height number
local function try(line, child, height)
  line.tries = line.tries + 1
  if height > line.height then
    line.gained = line.tries
  end
  if height >= line.height then
    line.head, line.height = child, height
  end
end

---@param line vagary.variety.Line
---@return boolean
local function has_stalled(line)
  return line.tries - line.gained > math.max(PATIENCE, line.gained)
end

--- Moves a line towards validity.
---@param line vagary.variety.Line
---@param judged vagary.Individual[]
---@return boolean has_ended whether it has arrived or stalled
local function climb(line, judged)
  for _, child in ipairs(judged) do
    try(line, child, -child.violation)
  end
  return line.height == 0 or has_stalled(line)
end

--- One climber, which starts afresh whenever it arrives or stalls.
---@return vagary.Method
function rivals.climbers()
  return {
    start = function()
      return new_line()
    end,
    ask = children_of,
    tell = function(line, judged)
      return climb(line, judged) and new_line() or line
    end,
    members = function(line)
      return { line.head }
    end,
  }
end

--- Climbers and walkers. A walker starts at a kept result, takes each valid child that is no nearer
--- to the nearest of them, and is kept once it is `apart` from them all. The next line is of the
--- kind that has yielded more distance for each evaluation. The search must have `k = 1`.
---@param _ vagary.Domain
---@param apart? number
---@return vagary.Method
function rivals.walkers(_, apart)
  local function room(one, state, context)
    return state.kept[1] and context.novelty({ one }, state.kept)[1] or math.huge
  end

  local function walk(state, judged, context)
    local line = state.line
    for _, child in ipairs(judged) do
      try(line, child, child.violation == 0 and room(child, state, context) or -1)
    end
    if apart then
      return line.height >= apart or has_stalled(line)
    end
    return line.tries - line.gained > PATIENCE_WITHOUT_AIM
  end

  local function rate(account)
    return account.spent == 0 and math.huge or account.yield / account.spent
  end

  local function end_line(state, context)
    local head, account = assert(state.line.head), state[state.kind]
    local distance = head.violation == 0 and room(head, state, context) or 0
    account.spent = account.spent + state.line.tries
    if distance > 0 and distance >= (apart or 0) then
      account.yield = account.yield + (apart or distance < math.huge and distance or 0)
      table.insert(state.kept, head)
    end
    -- A kind that has been unlucky so far still gets one line in ten.
    local walks = (rate(state.walk) >= rate(state.climb)) == (context.rng:uniform() < 0.9)
    state.kind = state.kept[1] and walks and "walk" or "climb"
    state.line = new_line(state.kind == "walk" and context.rng:pick(state.kept) or nil)
    state.line.height = state.kind == "walk" and 0 or -math.huge
  end

  return {
    start = function()
      local state = { kept = {}, kind = "climb", line = new_line() }
      state.climb, state.walk = { yield = 0, spent = 0 }, { yield = 0, spent = 0 }
      return state
    end,
    ask = function(state, context)
      return children_of(state.line, context)
    end,
    tell = function(state, judged, context)
      local is_walker = state.kind == "walk"
      if
        is_walker and walk(state, judged, context) or not is_walker and climb(state.line, judged)
      then
        end_line(state, context)
      end
      return state
    end,
    members = function(state)
      return state.kept
    end,
  }
end

--- A genetic algorithm that seeks the least violation, with the PCG Benchmark's settings. Its state
--- is its population, best first. The search must have `mutation = 1`.
---@param domain vagary.Domain
---@return vagary.Method
function rivals.plain_ga(domain)
  local function winner(population, rng)
    local place = #population
    for _ = 1, TOURNAMENT do
      place = math.min(place, rng:integer(1, #population))
    end
    return population[place]
  end

  return {
    start = function()
      return {}
    end,
    ask = function(population, context)
      local genomes, rng = {}, context.rng
      for i = 1, population[1] and POPULATION - ELITES or POPULATION do
        local mate = population[1]
          and domain.crossover
          and rng:uniform() < CROSSOVER
          and winner(population, rng)
        genomes[i] = population[1] and context.child(winner(population, rng), mate or nil)
          or context.random()
      end
      return genomes
    end,
    tell = function(population, judged)
      local all = tables.join { judged, tables.first(population, ELITES) }
      table.sort(all, function(a, b)
        return a.violation < b.violation or a.violation == b.violation and a.id > b.id
      end)
      return all
    end,
    members = function(population)
      return population
    end,
  }
end

return rivals
