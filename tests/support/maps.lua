-- Tile maps for the specs, and plain answers about them that share no code with the library's.
local vagary = require "vagary"

local maps = {}

maps.kinds = { wall = "#", floor = ".", start = "@", key = "k", door = "+", exit = ">" }

-- The map in a text of those kinds.
function maps.parse(text)
  return assert(vagary.tiles({ kinds = maps.kinds }).parse(text))
end

-- The symbols of a map, as `rows[y][x]`.
function maps.rows(map)
  local rows = {}
  for line in tostring(map):gmatch("[^\n]+") do
    local row = {}
    for symbol in line:gmatch(utf8.charpattern) do
      row[#row + 1] = symbol
    end
    rows[#rows + 1] = row
  end
  return rows
end

local STEPS =
  { { -1, 0 }, { 1, 0 }, { 0, -1 }, { 0, 1 }, { -1, -1 }, { 1, -1 }, { -1, 1 }, { 1, 1 } }

-- The places of the rows whose symbols pass a test, in reading order.
function maps.places(rows, test)
  local places = {}
  for y, row in ipairs(rows) do
    for x, symbol in ipairs(row) do
      places[#places + 1] = test(symbol, x, y) and { x = x, y = y } or nil
    end
  end
  return places
end

-- The neighbours of a place that are none of the `solid` symbols.
function maps.neighbours(rows, place, solid, count)
  local found = {}
  for i = 1, count or 4 do
    local x, y = place.x + STEPS[i][1], place.y + STEPS[i][2]
    local symbol = rows[y] and rows[y][x]
    found[#found + 1] = symbol and not solid:find(symbol, 1, true) and { x = x, y = y } or nil
  end
  return found
end

-- The steps from the nearest of some places to each tile, or false.
function maps.field(rows, starts, solid, count)
  local field, queue = {}, {}
  for y, row in ipairs(rows) do
    field[y] = {}
    for x = 1, #row do
      field[y][x] = false
    end
  end
  for _, place in ipairs(starts) do
    if not solid:find(rows[place.y][place.x], 1, true) then
      field[place.y][place.x], queue[#queue + 1] = 0, place
    end
  end
  for _, place in ipairs(queue) do
    for _, other in ipairs(maps.neighbours(rows, place, solid, count)) do
      if not field[other.y][other.x] then
        field[other.y][other.x], queue[#queue + 1] = field[place.y][place.x] + 1, other
      end
    end
  end
  return field, queue
end

function maps.regions(rows, solid, count)
  local is_seen, regions = {}, 0
  for _, place in ipairs(maps.places(rows, tostring)) do
    if not is_seen[place.x .. " " .. place.y] then
      local _, reached = maps.field(rows, { place }, solid, count)
      for _, other in ipairs(reached) do
        is_seen[other.x .. " " .. other.y] = true
      end
      regions = regions + math.min(#reached, 1)
    end
  end
  return regions
end

-- The constraints of a dungeon whose exit is behind a door, with the key on the near side.
maps.lock_and_key = {
  locked = function(map)
    return not map:distance("start", "exit", { blocked = { "door" } })
  end,
  key_first = function(map)
    return map:distance("start", "key", { blocked = { "door" } }) ~= nil
  end,
  long = function(map)
    return math.max(0, 60 - (map:distance("start", "exit") or 0)) / 60
  end,
}

-- The domain of such dungeons.
function maps.dungeons()
  local counts = { start = 1, key = 1, door = 1, exit = 1 }
  return vagary.tiles { layout = "rooms", kinds = maps.kinds, counts = counts }
end

return maps
