-- The problems of the variety benchmark on which a first valid thing is costly, and its near
-- relatives are not enough. Each shape comes twice, so that one is left out of all tuning.
local genes = require "vagary.genes"
local new_rng = require "vagary.rng"
local tables = require "vagary.util.tables"

--- Lists that are valid if they begin with one of some keys. The rest of a list is free, so results
--- can look far apart though they have one key.
---@param shape { keys: integer, length: integer, free: integer, symbols: integer, seed: integer }
---@return vagary.variety.Problem
local function keys(shape)
  local rng, length = new_rng(shape.seed), shape.length
  local holders = {} -- the keys that have each symbol in each place
  for place = 1, length do
    holders[place] = tables.map(tables.upto(shape.symbols), function()
      return {}
    end)
  end
  for key = 1, shape.keys do
    for place = 1, length do
      table.insert(holders[place][rng:integer(1, shape.symbols)], key)
    end
  end

  local function nearest_key(list)
    local matches, nearest, most = {}, 1, 0
    for place = 1, length do
      for _, key in ipairs(holders[place][list[place]]) do
        matches[key] = (matches[key] or 0) + 1
        if matches[key] > most then
          nearest, most = key, matches[key]
        end
      end
    end
    return nearest, 1 - most / length
  end

  local function domain()
    local lists = genes.list(genes.choice(tables.upto(shape.symbols)), length + shape.free)
    local function unlocks(list)
      return (select(2, nearest_key(list)))
    end
    return tables.merge(lists, { constraints = { unlocks = unlocks } })
  end
  local about = ("one of %d keys of %d symbols, and %d free ones"):format(
    shape.keys,
    length,
    shape.free
  )
  return { name = "keys_" .. shape.keys, about = about, domain = domain, region = nearest_key }
end

-- The width and the depth of each kind of block.
local BLOCKS = { { 1, 1 }, { 3, 1 }, { 1, 3 }, { 3, 3 } }

--- Blocks that are dropped in turn into a box, as in the PCG Benchmark's building. All must fit,
--- and none may lie open to the sky near the ground. Two stacks differ by what fills each cell.
---@param shape { blocks: integer, side: integer, height: integer, low: integer, apart: number }
---@return vagary.variety.Problem
local function stacks(shape)
  local side, height = shape.side, shape.height
  local area = side * side

  --- Gives the blocks that did not fit, and the low cells with nothing on them. Marks `filled`.
  local function drop(blocks, filled)
    local tops, spilt, bare = {}, 0, 0
    for _, block in ipairs(blocks) do
      local width, depth = BLOCKS[block.kind][1], BLOCKS[block.kind][2]
      local corner = math.min(block.y, side - depth) * side + math.min(block.x, side - width) + 1
      local level = 0
      for row = corner, corner + (depth - 1) * side, side do
        for cell = row, row + width - 1 do
          local top = tops[cell]
          level = top and top > level and top or level
        end
      end
      if level == height then
        spilt = spilt + 1
      else
        for row = corner, corner + (depth - 1) * side, side do
          for cell = row, row + width - 1 do
            bare = bare
              + (level < shape.low and 1 or 0)
              - (tops[cell] == level and level <= shape.low and 1 or 0)
            tops[cell] = level + 1
            if filled then
              filled[level * area + cell] = block.kind
            end
          end
        end
      end
    end
    return spilt, bare
  end

  local function domain()
    local place = genes.integer(0, side - 1)
    local block = genes.record { x = place, y = place, kind = genes.choice { 1, 2, 3, 4 } }
    local empty = tables.map(tables.upto(height * area), function()
      return 0
    end)
    local function features(blocks)
      local filled = table.move(empty, 1, #empty, 1, {})
      drop(blocks, filled)
      return filled
    end
    local function stands(blocks)
      local spilt, bare = drop(blocks)
      return spilt > 0 and 1 + spilt / #blocks or bare / area
    end
    local changes = { features = features, distance = "hamming", constraints = { stands = stands } }
    return tables.merge(genes.list(block, shape.blocks), changes)
  end
  local about = ("%d blocks in a box, with %.0f%% of its cells unlike"):format(
    shape.blocks,
    100 * shape.apart
  )
  return { name = "stacks_" .. shape.blocks, about = about, domain = domain, apart = shape.apart }
end

--- A grid of rooms, each with any of four doors, as in the PCG Benchmark's isaac. Every door must
--- meet another, and the rooms must be joined and fill at least a third of the grid.
---@param width integer
---@param height integer
---@return vagary.variety.Problem
local function doors(width, height)
  local area = width * height
  local LEFT, UP, RIGHT, DOWN = 1, 2, 4, 8

  local function root(group, cell)
    while group[cell] do
      cell = group[cell]
    end
    return cell
  end

  local function faults(rooms)
    local group, used, parts, loose = {}, 0, 0, 0
    local function meet(cell, door, other, its_door)
      local is_open, is_met =
        rooms[cell] & door ~= 0, other and rooms[other] & its_door ~= 0 or false
      if is_open ~= is_met then
        loose = loose + 1
      elseif is_open and root(group, cell) ~= root(group, other) then
        group[root(group, cell)], parts = root(group, other), parts - 1
      end
    end
    for cell = 1, area do
      local x = (cell - 1) % width
      used = used + (rooms[cell] > 0 and 1 or 0)
      meet(cell, LEFT, x > 0 and cell - 1, RIGHT)
      meet(cell, UP, cell > width and cell - width, DOWN)
      loose = loose + (x == width - 1 and rooms[cell] & RIGHT ~= 0 and 1 or 0)
      loose = loose + (cell > area - width and rooms[cell] & DOWN ~= 0 and 1 or 0)
    end
    -- As there, loose doors count for little until the rest is right.
    return math.max(area // 3 - used, 0) + math.max(used + parts - 1, 0) + loose / (4 * area)
  end

  local function domain()
    return tables.merge(
      genes.list(genes.integer(0, 15), area),
      { constraints = { joined = faults } }
    )
  end
  local about = ("%d x %d rooms whose doors all meet"):format(width, height)
  return { name = "doors_" .. area, about = about, domain = domain }
end

--- Dials that must each be within a narrow range, with no sign of how far off one is. A small step
--- seldom finds a range, but some random genome has each dial right, and crossover can gather them.
---@param count integer
---@param slack integer how far a dial of 1,000 positions may be from its mark
---@return vagary.variety.Problem
local function dials(count, slack)
  local rng = new_rng(count)
  local marks = tables.map(tables.upto(count), function()
    return rng:integer(50, 950)
  end)
  local function wrong(positions)
    local found = 0
    for i = 1, count do
      found = found + (math.abs(positions[i] - marks[i]) > slack and 1 or 0)
    end
    return found
  end
  local function domain()
    return tables.merge(
      genes.list(genes.integer(1, 1000), count),
      { constraints = { set = wrong } }
    )
  end
  local about = ("%d dials, each right or wrong"):format(count)
  return { name = "dials_" .. count, about = about, domain = domain }
end

---@param problem vagary.variety.Problem
---@return vagary.variety.Problem
local function tuned(problem)
  return tables.merge(problem, { tuned = true })
end

---@type vagary.variety.Problem[]
return {
  tuned(keys { keys = 50, length = 12, free = 12, symbols = 8, seed = 5 }),
  keys { keys = 30, length = 14, free = 20, symbols = 4, seed = 6 },
  tuned(stacks { blocks = 40, side = 7, height = 12, low = 3, apart = 0.36 }),
  stacks { blocks = 28, side = 6, height = 10, low = 2, apart = 0.4 },
  tuned(doors(5, 5)),
  doors(6, 3),
  tuned(dials(24, 30)),
  dials(16, 20),
}
