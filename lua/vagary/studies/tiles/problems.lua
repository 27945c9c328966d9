-- Three problems of the PCG Benchmark (Khalifa et al. 2025), with their variants. They use only the
-- public names of `vagary.tiles`, so they are also examples of it. A kind's symbol is its code in
-- the benchmark.
local tiles = require "vagary.domains.tiles"

--- One problem. All its values run from 0 to 1, and 1 passes.
---@class vagary.tiles.Problem
---@field name string such as "zelda-v0"
---@field plain vagary.tiles.Options its size and its kinds
---@field help vagary.tiles.Options what `vagary.tiles` can promise of its rules
---@field controls integer[][] the least and the most of each of its controls
---@field quality fun(map: vagary.map): number
---@field controllability fun(map: vagary.map, controls: integer[]): number
---@field difference fun(a: vagary.map, b: vagary.map): number
---@field apart number the distance at which the difference is 1
---@field distance? fun(a: vagary.map, b: vagary.map): number the share of tiles that differ, unless
--- given

--- The benchmark's trapezoid: 1 from `from` to `to`, and falling to 0 at `low` and at `high`.
---@param value number
---@param low number
---@param from number
---@param to number
---@param high number
---@return number
local function trapezoid(value, low, from, to, high)
  if value >= from and value <= to then
    return 1
  elseif value <= low or value >= high then
    return 0
  elseif value < from then
    return (value - low) / (from - low + 1e-8)
  end
  return (high - value) / (high - to + 1e-8)
end

--- Rises from 0 to 1 at `from`, and is 0 again above `to`.
---@param value number
---@param from number
---@param to number
---@return number
local function rising(value, from, to)
  return trapezoid(value, 0, from, to, to)
end

--- A function of a map that works its result out once.
---@generic T
---@param work fun(map: vagary.map): T
---@return fun(map: vagary.map): T
local function remembered(work)
  local known = setmetatable({}, { __mode = "k" })
  return function(map)
    known[map] = known[map] or work(map)
    return known[map]
  end
end

--- Gives a problem the difference between two texts. That can depend on their order, so their
--- distance is the lesser of the two ways.
---@param problem table
---@param text_of fun(map: vagary.map): string
---@param apart number
---@return vagary.tiles.Problem
local function compared_by(problem, text_of, apart)
  local known, count = {}, 0
  local function unlikeness(a, b)
    local row = known[a]
    if not (row and row[b]) then
      if count == 1 << 20 then -- which bounds the memory
        known, count, row = {}, 0, nil
      end
      row, count = row or {}, count + 1
      known[a], row[b] = row, 1 - tiles.likeness(a, b)
    end
    return row[b]
  end
  problem.apart = apart
  function problem.difference(a, b)
    return rising(unlikeness(text_of(a), text_of(b)), apart, 1)
  end
  function problem.distance(a, b)
    a, b = text_of(a), text_of(b)
    return math.min(unlikeness(a, b), unlikeness(b, a))
  end
  return problem
end

--- A maze: one area of floor, with a long path in it.
---@param name string
---@param width integer
---@param height integer
---@return vagary.tiles.Problem
local function binary(name, width, height)
  local area, target = width * height, width + height
  local leeway = math.max(target // 4, 1)
  local function path(map)
    return map:longest_path { quick = true }
  end
  return {
    name = name,
    plain = { width = width, height = height, kinds = { wall = "0", floor = "1" } },
    help = { connected = true },
    controls = { { target + leeway, area // 2 - 1 } },
    apart = 0.4,
    quality = function(map)
      return (trapezoid(map:regions(), 0, 1, 1, area / 10) + rising(path(map), target, area)) / 2
    end,
    controllability = function(map, controls)
      return trapezoid(path(map), 0, controls[1] - leeway, controls[1] + leeway, area)
    end,
    difference = function(a, b)
      return rising(a:mismatch(b), 0.4 * area, area)
    end,
  }
end

local ZELDA = { wall = "0", floor = "1", player = "2", key = "3", door = "4", enemy = "5" }
local BEFORE_THE_DOOR = { blocked = "door" }

--- The route from the first player to the first key as text, mirrored so that it starts in the top
--- left quarter.
---@param map vagary.map
---@return string
local function route_to_key(map)
  local player, key, cells = map:find("player")[1], map:find("key")[1], {}
  for i, place in ipairs(player and key and map:path(player, key, BEFORE_THE_DOOR) or {}) do
    local x = player.x - 1 > map.width / 2 and map.width - place.x or place.x - 1
    local y = player.y - 1 > map.height / 2 and map.height - place.y or place.y - 1
    cells[i] = x .. "," .. y .. "|"
  end
  return table.concat(cells)
end

--- The steps from the first player to the first key, and from there to the first door; -1 for none.
---@param map vagary.map
---@return integer
---@return integer
local function legs_of(map)
  local player, key, door = map:find("player")[1], map:find("key")[1], map:find("door")[1]
  return player and key and map:distance(player, key, BEFORE_THE_DOOR) or -1,
    key and door and map:distance(key, door) or -1
end

--- A dungeon: a long way from the player to the key and on to the door, among some enemies.
---@param name string
---@param width integer
---@param height integer
---@param enemies integer[] the least and the most
---@param control integer[] the least and the most of each leg
---@return vagary.tiles.Problem
local function zelda(name, width, height, enemies, control)
  local area, target = width * height, width + height
  local leeway = math.max(target // 8, 1)
  local problem = {
    name = name,
    plain = { width = width, height = height, kinds = ZELDA },
    help = { connected = true, counts = { player = 1, key = 1, door = 1, enemy = enemies } },
    controls = { control, control },
  }
  function problem.quality(map)
    local singles, added = 0, 0
    for _, kind in ipairs { "player", "key", "door" } do
      singles = singles + trapezoid(map:count(kind), 0, 1, 1, area)
    end
    if singles == 3 then
      local to_key, to_door = legs_of(map)
      added = (to_key > 0 and 0.5 or 0) + (to_door > 0 and 0.5 or 0)
      added = added + (added == 1 and rising(to_key + to_door, target, area) or 0)
    end
    local stats = (singles + trapezoid(map:count("enemy"), 0, enemies[1], enemies[2], area)) / 4
    return (trapezoid(map:regions(), 0, 1, 1, area / 10) + stats + added) / 4
  end
  function problem.controllability(map, controls)
    local sum = 0
    for i, steps in ipairs { legs_of(map) } do
      sum = sum + trapezoid(steps, 0, controls[i] - leeway, controls[i] + leeway, area // 4)
    end
    return sum / 2
  end
  return compared_by(problem, remembered(route_to_key), 0.3)
end

local SOKOBAN = { wall = "0", floor = "1", player = "2", crate = "3", target = "4" }
local EXCHANGED = { l = "u", u = "l", r = "d", d = "r", L = "U", U = "L", R = "D", D = "R" }
local MIRRORED = { l = "r", r = "l", L = "R", R = "L" }
local FLIPPED = { u = "d", d = "u", U = "D", D = "U" }

--- A solution turned so that it first goes right and then down, with each run of one move as one.
---@param moves string
---@return string
local function word_of(moves)
  moves = moves:find("^[udUD]") and moves:gsub(".", EXCHANGED) or moves
  moves = moves:find("^[lL]") and moves:gsub(".", MIRRORED) or moves
  moves = moves:find("^[^udUD]*[uU]") and moves:gsub(".", FLIPPED) or moves
  local last = nil
  return (
    moves:gsub(".", function(move)
      local is_repeat = move == last
      last = move
      return is_repeat and "" or move
    end)
  )
end

--- A puzzle that can be solved, but not in few moves.
---@param name string
---@param side integer
---@param difficulty integer
---@param limit integer the solver's
---@return vagary.tiles.Problem
local function sokoban(name, side, difficulty, limit)
  local area = side * side
  local solution_of = remembered(function(map)
    return map:count("crate") > 0 and tiles.sokoban(map, limit) or {}
  end)
  local crates = { 1, side }
  local problem = {
    name = name,
    plain = { width = side, height = side, kinds = SOKOBAN },
    help = { connected = true, counts = { player = 1, crate = crates, target = crates } },
    controls = { crates },
  }
  function problem.quality(map)
    local count, solution, added = map:count("crate"), solution_of(map), 0
    local stats = trapezoid(map:count("player"), 0, 1, 1, area)
      + rising(count, 1, area)
      + trapezoid(math.abs(count - map:count("target")), 0, 0, 0, area)
    if solution.remaining then
      added = trapezoid(solution.remaining, 0, 0, 0, 2 * side * count)
        + rising(#(solution.moves or ""), 2 * side * difficulty, area * area)
    end
    return (stats / 3 + added / 2) / 2
  end
  function problem.controllability(map, controls)
    return trapezoid(map:count("crate"), 0, math.max(controls[1] - 1, 1), controls[1] + 1, area)
  end
  local function solution_word(map)
    return word_of(solution_of(map).moves or "")
  end
  return compared_by(problem, remembered(solution_word), 0.5)
end

return {
  binary("binary-v0", 14, 14),
  binary("binary-wide-v0", 28, 14),
  binary("binary-large-v0", 28, 28),
  zelda("zelda-v0", 11, 7, { 2, 4 }, { 11, 18 }),
  zelda("zelda-enemies-v0", 11, 7, { 9, 15 }, { 11, 18 }),
  zelda("zelda-large-v0", 18, 12, { 6, 10 }, { 18, 53 }),
  sokoban("sokoban-v0", 5, 1, 5000),
  sokoban("sokoban-complex-v0", 5, 4, 20000),
  sokoban("sokoban-large-v0", 8, 3, 10000),
}
