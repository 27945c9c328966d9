-- The search for levels, beside its two baselines: random genomes, and a paste for the decoder.
local domain = require "vagary.domains.levels.domain"
local diversity = require "vagary.distance.diversity"
local generate = require "vagary.search.generate"
local measures = require "vagary.domains.levels.measures"
local pick = require "vagary.search.pick"
local stretches = require "vagary.domains.levels.stretches"
local tables = require "vagary.util.tables"

local searches = {}

-- Features lie about five times as far apart as shares of tiles, so this gives them a third of
-- the say. By either alone, the search spreads that one and not the other.
local FEATURE_WEIGHT = 0.1

--- The distance that every method spreads levels by.
---@param a vagary.level
---@param b vagary.level
---@return number
function searches.distance(a, b)
  return a:difference(b) + FEATURE_WEIGHT * diversity { measures.features(a), measures.features(b) }
end

--- The join that learns nothing: each tile of `over` that is not the backdrop's covers `under`.
---@param under vagary.level
---@param over? vagary.level
---@param stock vagary.levels.Stock
---@return vagary.level
function searches.pasted(under, over, stock)
  if not over then
    return under
  end
  local columns = {}
  for x = 1, under.width do
    local top, bottom = over:_columns(x, x), under:_columns(x, x)
    columns[x] = top == stock.backdrop and bottom
      or top:gsub("()(.)", function(y, tile)
        return tile:byte() == stock.backdrop:byte(y) and bottom:sub(y, y) or tile
      end)
  end
  local tiles = table.concat(columns)
  return under:_splice(1, tiles)
end

--- Counts that stand beside one search.
---@class vagary.levels.Tally
---@field drawn integer the random genomes
---@field valid integer those that meet every constraint
---@field playable? integer those that are playable, if that is a constraint
---@field overlays integer the times that two pieces were decoded together for them
---@field pastes integer those that gave exactly the paste
---@field tiles integer the tiles in which the decoded or the pasted pieces are not the backdrop's
---@field pasted_tiles integer those on which the two agree

--- A join that decodes, and counts how like a paste its results are.
---@param tally vagary.levels.Tally
---@return vagary.levels.Join
local function counting_join(tally)
  return function(under, over, stock, ...)
    local decoded = stretches.decoded(under, over, stock, ...)
    if over then
      local pasted = searches.pasted(under, over, stock)
      local bare = under:_splice(1, stock.backdrop:rep(under.width))
      local agreed, differing = 0, decoded:mismatch(pasted)
      for at = 1, #bare._tiles do
        local tile = pasted._tiles:byte(at)
        if tile ~= bare._tiles:byte(at) and tile == decoded._tiles:byte(at) then
          agreed = agreed + 1
        end
      end
      tally.overlays, tally.pastes = tally.overlays + 1, tally.pastes + (differing == 0 and 1 or 0)
      tally.tiles, tally.pasted_tiles =
        tally.tiles + agreed + differing, tally.pasted_tiles + agreed
    end
    return decoded
  end
end

--- The valid levels among some random genomes.
---@param options vagary.levels.Options
---@param count integer
---@param rng vagary.rng
---@return vagary.level[]
---@return vagary.levels.Tally
local function random_levels(options, count, rng)
  local tally = { drawn = count, overlays = 0, pastes = 0, tiles = 0, pasted_tiles = 0 }
  local counted, valid, playable = domain.new(options, counting_join(tally)), {}, 0
  local constraints = counted.constraints
  for _ = 1, count do
    local level = counted.express(counted.random(rng))
    if not constraints.playable or constraints.playable(level) == 0 then
      playable = playable + 1
      if constraints.original(level) == 0 then
        table.insert(valid, level)
      end
    end
  end
  tally.valid, tally.playable = #valid, constraints.playable and playable
  return valid, tally
end

local COUNT = 10

--- The levels that each method gives for the same number of genomes.
---@param searched vagary.Domain the domain of `options`; the baselines make their own
---@param options vagary.levels.Options
---@param budget vagary.levels.SearchBudget already checked
---@param rng vagary.rng
---@return { search: vagary.level[], random: vagary.level[]?, paste: vagary.level[]? }
---@return vagary.levels.Tally?
function searches.compare(searched, options, budget, rng)
  local population, generations = budget.population, budget.generations
  local count, evaluations = math.min(COUNT, population), population * (generations + 1)
  local function generated(name, own_domain)
    local results = generate {
      domain = own_domain,
      distance = searches.distance,
      count = count,
      population = population,
      generations = generations,
      seed = rng:split(name),
    }
    return tables.pluck(results, "artifact")
  end
  if not budget.baselines then
    return { search = generated("search", searched) }
  end
  local valid, tally = random_levels(options, evaluations, rng:split("random"))
  return {
    search = generated("search", searched),
    paste = generated("paste", domain.new(options, searches.pasted)),
    random = pick(valid, count, { distance = searches.distance }),
  },
    tally
end

return searches
