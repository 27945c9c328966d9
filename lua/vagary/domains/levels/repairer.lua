-- Repair. A denoising autoencoder learns to undo walls and trenches. Where the player is stuck, its
-- proposals are tried from the smallest up, and one is kept only if the player then gets farther.
local channels = require "vagary.domains.levels.channels"
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local core = require "vagary.core.level"
local corpus = require "vagary.domains.levels.corpus"
local errors = require "vagary.util.errors"
local models = require "vagary.domains.levels.models"
local network = require "vagary.network"
local play = require "vagary.domains.levels.play"
local seeds = require "vagary.util.seeds"
local tables = require "vagary.util.tables"
local tidy = require "vagary.domains.levels.tidy"

local repairer = {}

--- What whole levels look like.
---@class vagary.levels.RepairerOptions: vagary.levels.TrainingOptions
---@field corpus? string|vagary.level|vagary.level[] a folder or levels; ours unless given
---@field window? integer the columns of a window: 8, or those of the shortest level if fewer
---@field hidden? integer the hidden units; 96 unless given

--- A network that has learnt to take walls and trenches out of windows.
---@class vagary.level_repairer
---@field network vagary.network
---@field window integer the columns of a window
local Repairer = classes.new("vagary.level_repairer")

--- What a repair did.
---@class vagary.levels.Repair
---@field playable boolean whether the result passes the check
---@field method "none"|"network"|"fallback" "fallback" if any step was cut by rule
---@field changed integer the tiles that differ
---@field first? integer the first column that differs
---@field last? integer the last

local RECIPE = { loss = "cross_entropy", optimizer = "adam", rate = 0.004, batch = 32, epochs = 20 }
local RULES = {
  corpus = corpus.rule,
  window = { "integer", default = 8, min = 1 },
  hidden = { "integer", default = 96, min = 1 },
}

--- A level with faults all along it, a window or so apart.
---@param level vagary.level
---@param kind "wall"|"trench"
---@param window integer
---@param rng vagary.rng
---@return vagary.level
local function ruined(level, kind, window, rng)
  local x = rng:integer(1, window)
  while x <= level.width do
    local width = rng:integer(1, kind == "wall" and 3 or 2 * window)
    level = level[kind](level, x, width)
    x = x + width + rng:integer(window // 2, window)
  end
  return level
end

--- A trained repairer.
---@param given? vagary.levels.RepairerOptions
---@return vagary.level_repairer
function repairer.new(given)
  local options = models.options(given, "levels.repairer", RULES)
  local levels = corpus.levels(options.corpus, "levels.repairer: corpus")
  local encoding, rng = channels.new(levels, "solid"), seeds.stream(options.seed)
  local window, inputs, targets = options.window, {}, {}
  for _, level in ipairs(levels) do
    window = math.min(window, encoding:view(level).width)
  end
  for _, level in ipairs(levels) do
    local view = encoding:view(level)
    local walled, trenched = ruined(view, "wall", window, rng), ruined(view, "trench", window, rng)
    for _, input in ipairs { view, walled, trenched } do
      table.insert(inputs, encoding:windows(input, window, 1))
      table.insert(targets, encoding:windows(level, window, 1))
    end
  end
  local size = window * encoding.height
  local net = network {
    sizes = { size, options.hidden, size },
    activation = "hardtanh",
    output = "sigmoid",
    seed = rng:split("weights"),
  }
  net:train(tables.join(inputs), tables.join(targets), models.training(options, RECIPE, rng))
  local self = { network = net, window = window, _encoding = encoding, _needs = tidy.needs(levels) }
  return setmetatable(self, Repairer)
end

--- For a place in a level, the network's chance that its tile should be solid. Rows above those
--- that the network sees take the chance of its top row.
---@param self vagary.level_repairer
---@param level vagary.level
---@param first integer the first column that will be asked about
---@param last integer
---@return fun(x: integer, y: integer): number
local function opinion(self, level, first, last)
  local encoding, from = self._encoding, math.max(1, first - self.window + 1)
  local around = level:crop(from, last + self.window - from)
  local outputs = self.network:forward_all(encoding:windows(around, self.window, 1))
  local chances = core.stitch(outputs, encoding.height, true)
  return function(x, y)
    return chances[(x - from) * encoding.height + math.max(1, y + encoding.height - level.height)]
  end
end

--- The level with each tile of some columns flipped if the chance that it is wrong passes `doubt`.
---@param level vagary.level
---@param first integer
---@param last integer
---@param chance fun(x: integer, y: integer): number
---@param doubt number
---@return vagary.level
local function proposal(level, first, last, chance, doubt)
  local legend, tiles = level.legend, {}
  local empty, ground = legend:_tile(legend.empty), legend:_tile(legend:_ground())
  for tile in level:_columns(first, last):gmatch(".") do
    local solid = chance(first + #tiles // level.height, #tiles % level.height + 1)
    if legend._solids:byte(tile:byte() + 1) == 1 then
      tiles[#tiles + 1] = 1 - solid > doubt and empty or tile
    else
      tiles[#tiles + 1] = solid > doubt and ground or tile
    end
  end
  return level:_splice(first, table.concat(tiles))
end

--- The farthest place where the player can stand, or nil if the end can be reached; and the reach.
---@param level vagary.level
---@param jump vagary.levels.Jump
---@return { x: integer, y: integer }? foothold
---@return integer reach
local function stuck_at(level, jump)
  local outcome = play.outcome(level, jump)
  local nowhere = { x = 0, y = math.max(1, level.height - 1) }
  return not outcome.playable and (outcome._foothold or nowhere) or nil, outcome.reach
end

local DOUBTS = { 0.5, 0.3, 0.15 }

--- The first of the network's proposals that takes the player past a foothold.
---@param self vagary.level_repairer
---@param level vagary.level
---@param x integer the foothold's column
---@param reach integer
---@param jump vagary.levels.Jump
---@return vagary.level?
local function advance(self, level, x, reach, jump)
  local spans = { { x + 1, x + 4 }, { x + 1, reach + 4 }, { x - 8, reach + 8 } }
  local chance = opinion(self, level, math.max(1, x - 8), reach + 8)
  for _, doubt in ipairs(DOUBTS) do
    for _, span in ipairs(spans) do
      local first, last = math.max(1, span[1]), math.min(level.width, span[2])
      local changed = proposal(level, first, last, chance, doubt)
      if changed._tiles ~= level._tiles then
        changed = tidy.level(changed, self._needs, level)
        local foothold = stuck_at(changed, jump)
        if not foothold or foothold.x > x then
          return changed
        end
      end
    end
  end
end

--- The level with one more step after a foothold: ground to stand on, and room above it.
---@param level vagary.level
---@param foothold { x: integer, y: integer }
---@return vagary.level
local function cut_step(level, foothold)
  local legend, x = level.legend, foothold.x + 1
  for y = math.max(1, foothold.y - 1), math.min(foothold.y + 1, level.height) do
    local symbol, floor = level:get(x, y), y > foothold.y
    if legend:solid(symbol) ~= floor or legend:kind(symbol) == "hazard" then
      level = level:fill(x, y, 1, 1, floor and legend:_ground() or legend.empty)
    end
  end
  return level
end

--- The runs of neighbouring columns in which two levels differ.
---@param a vagary.level
---@param b vagary.level
---@return { first: integer, last: integer }[]
local function changed_runs(a, b)
  local runs = {}
  for x = 1, a.width do
    if a:_columns(x, x) ~= b:_columns(x, x) then
      local run = runs[#runs]
      if run and run.last == x - 1 then
        run.last = x
      else
        runs[#runs + 1] = { first = x, last = x }
      end
    end
  end
  return runs
end

--- A repair with some of its changes in a run of columns undone.
---@param repaired vagary.level
---@param original vagary.level
---@param first integer
---@param last integer
---@param undo fun(added: boolean, y: integer): boolean whether to undo a change in row y
---@return vagary.level
local function undone(repaired, original, first, last, undo)
  local now, solids = repaired:_columns(first, last), original.legend._solids
  local tiles = original:_columns(first, last):gsub("()(.)", function(at, old)
    local added = solids:byte(now:byte(at) + 1) > solids:byte(old:byte() + 1)
    return undo(added, (at - 1) % original.height + 1) and old or now:sub(at, at)
  end)
  return repaired:_splice(first, tiles)
end

--- A playable repair without the changes that it can do without: whole runs of them, then what was
--- taken out of each column, then what was added, from the top down to the first row that is
--- needed. It is tidied again, since that may bring back half a pipe.
---@param repaired vagary.level
---@param original vagary.level
---@param needs vagary.levels.Needs
---@param jump vagary.levels.Jump
---@return vagary.level
local function pruned(repaired, original, needs, jump)
  local function try(level)
    local works = level._tiles == repaired._tiles or not stuck_at(level, jump)
    repaired = works and level or repaired
    return works
  end
  for _, run in ipairs(changed_runs(repaired, original)) do
    if not try(repaired:_splice(run.first, original:_columns(run.first, run.last))) then
      for x = run.first, run.last do
        try(undone(repaired, original, x, x, function(added)
          return not added
        end))
      end
      local rows = 1
      local function is_peeled(added, y)
        return added and y <= rows
      end
      while
        rows <= original.height and try(undone(repaired, original, run.first, run.last, is_peeled))
      do
        rows = rows + 1
      end
    end
  end
  try(tidy.level(repaired, needs, original))
  return repaired
end

--- How to repair.
---@class vagary.levels.RepairOptions
---@field jump? vagary.levels.Jump
---@field fallback? boolean cut a step by rule where no proposal helps; true unless given

--- A playable version of a level that scrolls right, changed only where the player was stuck. A
--- level that is playable already, or that could not be repaired, comes back as it is.
---@param level vagary.level
---@param options? vagary.levels.RepairOptions
---@return vagary.level repaired
---@return vagary.levels.Repair report
function Repairer:repair(level, options)
  check.value(level, "level", "vagary.level")
  options = check.options(options, "repair", { jump = { "table" }, fallback = { "boolean" } })
  if level.scroll ~= "right" then
    errors.raise("repair: the level scrolls up, and only one that scrolls right can be repaired")
  end
  local jump, current, method = play.jump(options.jump, "repair: jump"), level, "none"
  local foothold, reach = stuck_at(level, jump)
  while foothold do
    local x = foothold.x
    local better = level.width >= self.window and advance(self, current, x, reach, jump)
    method = better and method ~= "fallback" and "network" or "fallback"
    current = better or options.fallback ~= false and cut_step(current, foothold) or current
    foothold, reach = stuck_at(current, jump)
    if foothold and foothold.x <= x then
      return level, { playable = false, method = "none", changed = 0 }
    end
  end
  current = pruned(current, level, self._needs, jump)
  local runs = changed_runs(current, level)
  return current,
    {
      playable = not stuck_at(current, jump),
      method = method,
      changed = current:mismatch(level),
      first = runs[1] and runs[1].first,
      last = runs[1] and runs[#runs].last,
    }
end

--- Writes the model to a file, which `vagary.levels.load` reads back exactly.
---@param path string
---@return vagary.level_repairer self
function Repairer:save(path)
  return models.save(self, path)
end

---@return string
function Repairer:__tostring()
  return ("level repairer: windows of %d x %d"):format(self.window, self._encoding.height)
end

return repairer
