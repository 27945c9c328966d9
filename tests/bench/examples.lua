-- The layout "examples" on real levels, beside weaving with no search.
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local experiment = vagary.experiment {
  name = "examples",
  title = "Maps from examples",
  summary = "Local patterns with global rules, on levels of the Video Game Level Corpus.",
  parameters = {
    { "zelda", "", "a folder of Zelda's dungeons, as text" },
    { "loderunner", "", "a folder of Lode Runner's levels" },
    { "runs", 3, "seeds", min = 1 },
    { "evaluations", 5000, "maps judged in each run", min = 1 },
  },
}
local parameters, COUNT = experiment.parameters, 20

local function maps_in(folder, kinds)
  local names = tables.filter(assert(require("vagary.storage.files").list(folder)), function(name)
    return name:find("%d%.txt$")
  end)
  return tables.map(names, function(name)
    return assert(vagary.tiles({ kinds = kinds }).read(folder .. "/" .. name))
  end)
end

-- Rooms that are one area, with a winding way from a door at the top to one at the bottom.
local function zelda()
  local kinds = { floor = "F", block = "B", monster = "M", water = "P", shallow = "O", deep = "I" }
  kinds = tables.merge(kinds, { door = "D", stair = "S", wall = "W", void = "-" })
  local rooms = {}
  for _, dungeon in ipairs(maps_in(parameters.zelda, kinds)) do
    for x = 1, dungeon.width, 11 do
      for y = 1, dungeon.height, 16 do
        local room = dungeon:part(x, y, 11, 16)
        rooms[#rooms + 1] = room:count("void") == 0 and room or nil
      end
    end
  end
  local function winding(room)
    local has_doors = room:get(6, 2) == "door" and room:get(6, 15) == "door"
    local steps = has_doors and (room:distance({ 6, 2 }, { 6, 15 }) or 1) or 0
    return math.max(0, 19 - steps) / 19
  end
  local plain = { kinds = kinds, examples = rooms }
  plain.solid = { "wall", "block", "water", "deep", "monster" }
  return plain, { connected = true, counts = { monster = { 2, 6 } } }, { winding = winding }
end

-- The gold that the runner cannot fetch by walking, climbing and falling, without digging.
local function gold_out_of_reach(level)
  local text, stride = tostring(level), level.width + 1
  local function is(at, symbols)
    return symbols:find(at >= 1 and at <= #text and text:sub(at, at) or "B", 1, true)
  end
  local queue, left = { (text:find("M")) }, level:count("gold")
  local is_seen = { [queue[1] or 0] = true }
  for _, at in ipairs(queue) do
    left = left - (is(at, "G") and 1 or 0)
    local is_held = is(at, "#-") or is(at + stride, "Bb#")
    for _, step in ipairs(is_held and { stride, -1, 1, is(at, "#") and -stride } or { stride }) do
      if step and not is_seen[at + step] and not is(at + step, "Bb\n") then
        is_seen[at + step], queue[#queue + 1] = true, at + step
      end
    end
  end
  return left / (left + 1)
end

local function loderunner()
  local kinds = { rock = "B", brick = "b", empty = ".", rope = "-", ladder = "#", gold = "G" }
  kinds.enemy, kinds.player = "E", "M"
  local plain = { kinds = kinds, solid = { "rock", "brick" } }
  plain.examples = maps_in(parameters.loderunner, kinds)
  local counts = { player = 1, gold = { 8, 15 }, enemy = { 2, 4 } }
  return plain, { counts = counts }, { fetchable = gold_out_of_reach }
end

local function compare(game, seed)
  local plain, promises, constraints = game()
  local domain, loom = vagary.tiles(tables.merge(plain, promises)), vagary.tiles(plain)
  local request = { domain = domain, constraints = constraints, count = COUNT, seed = seed }
  request.evaluations = parameters.evaluations
  local maps = tables.pluck(vagary.generate(request), "artifact")
  local rules = vagary.combine.constraints(domain.constraints, constraints)
  local function valid_among_random(source)
    local rng, valid = vagary.rng(seed), 0
    for _ = 1, parameters.evaluations do
      local map, violation = source.random(rng), 0
      for _, rule in pairs(rules) do
        violation = math.max(violation, rule(map))
      end
      valid = valid + (violation == 0 and 1 or 0)
    end
    return valid
  end
  local nearest = 1
  for _, map in ipairs(maps) do
    for _, example in ipairs(plain.examples) do
      nearest = math.min(nearest, map:difference(example))
    end
  end
  local counts = { #plain.examples, valid_among_random(loom), valid_among_random(domain), #maps }
  return { maps = maps, cells = tables.join { counts, { nearest } } }
end

local rows = {}
for _, case in ipairs { { "zelda", zelda }, { "loderunner", loderunner } } do
  local name, game = table.unpack(case)
  if parameters[name] ~= "" then
    local runs = vagary.runs(parameters.runs, function(run)
      return compare(game, experiment.rng:split(name, run):integer(1, 1 << 30))
    end, { name = name })
    for run, result in ipairs(runs) do
      rows[#rows + 1] = { name, run, table.unpack(result.cells) }
    end
    experiment.report:heading(name):figure(vagary.gallery(runs[1].maps), { name = name })
  end
end
if #rows == 0 then
  return experiment:fail("Give a folder, as zelda= or loderunner=.")
end
local COLUMNS =
  { "game", "run", "examples", "woven", "with_counts", "generated", "nearest_example" }
experiment:results(COLUMNS, rows)
experiment.report:table(COLUMNS, rows)
