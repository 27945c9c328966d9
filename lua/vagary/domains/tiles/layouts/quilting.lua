-- How maps in a Tiled map's art are bred. With hundreds of stacks, weaving from nothing gives
-- little but plain ground. So a map starts as an example, and has rectangles of the examples sewn
-- into it.
local core = require "vagary.core.patterns"
local new_rng = require "vagary.rng"
local tables = require "vagary.util.tables"

-- A new map takes up to one step for each of this many cells, and keeps one for each of that many.
local CELLS_A_STEP, CELLS_A_PATCH = 8, 60

-- A new map starts from one of this many shuffles of an example, if its flaw is no more than
-- MENDABLE and ends as no more than SLIGHT. Otherwise it starts from the example as it is.
local SHUFFLES, MENDABLE, SLIGHT = 4, 0.3, 0.15

-- A new map takes far longer than in the other layouts, and is good as it is. So this is the
-- default budget of `generate`: in all, and for each result.
local EVALUATIONS, EVALUATIONS_TO_CONNECT = { least = 64, each = 8 }, { least = 512, each = 64 }

-- The steps that a mutation may take to find one that is kept.
local TRIES = 2

--- The cells of an example at the top left of a larger rectangle.
---@param map vagary.map
---@param width integer
---@param height integer
---@return string
local function padded(map, width, height)
  local size, below = 2 * map.height, ("\0\0"):rep(height - map.height)
  local columns = tables.map(tables.upto(map.width), function(x)
    return map._cells:sub((x - 1) * size + 1, x * size) .. below
  end)
  return table.concat(columns) .. ("\0\0"):rep(height * (width - map.width))
end

--- For each place along a side of a map, one along an example's, from 0. Both ends are the
--- example's, and its middle is cut out or repeated.
---@param length integer the map's
---@param given integer the example's
---@return integer[]
local function fitted(length, given)
  local half, rim = math.min(length, given) // 2, given // 8
  return tables.map(tables.upto(length), function(at)
    if at <= half or at > length - half then
      return at <= half and at - 1 or given - (length - at) - 1
    end
    return rim + (at - 1 - rim) % (given - 2 * rim)
  end)
end

--- An example's cells cut or stretched to a size. They may not fit together at the seams.
---@param map vagary.map
---@param width integer
---@param height integer
---@return string
local function stretched(map, width, height)
  local rows, cells = fitted(height, map.height), {}
  for _, x in ipairs(fitted(width, map.width)) do
    for _, y in ipairs(rows) do
      local at = 2 * (x * map.height + y)
      cells[#cells + 1] = map._cells:sub(at + 1, at + 2)
    end
  end
  return table.concat(cells)
end

--- Some cells with their left and right parts exchanged, and then in each of a few bands, the top
--- and the bottom. That moves what is too large for a patch.
---@param cells string
---@param width integer
---@param height integer
---@param rng vagary.rng
---@param unmoved number the chance that a band stays at its height, as what is at an edge must
---@return string
local function shuffled(cells, width, height, rng, unmoved)
  local across, down, columns = rng:integer(width // 6, width - 1 - width // 6), 0, {}
  for x = 0, width - 1 do
    local from = (x + across) % width
    if x == 0 or from == 0 then
      down = rng:uniform() < unmoved and 0 or rng:integer(height // 6, height - 1 - height // 6)
    end
    local column = cells:sub(2 * from * height + 1, 2 * (from + 1) * height)
    columns[x + 1] = column:sub(2 * down + 1) .. column:sub(1, 2 * down)
  end
  return table.concat(columns)
end

---@param settings vagary.tiles.Settings
---@param rules userdata
---@param patterns userdata
---@param woven fun(rng: vagary.rng, hint: string): string gives a whole map, or raises an error
---@return vagary.tiles.Layout
return function(settings, rules, patterns, woven)
  local examples, area = settings.examples, settings.width * settings.height
  local stride = math.max(table.unpack(tables.pluck(examples, "width")))
  local height = math.max(table.unpack(tables.pluck(examples, "height")))
  local sheet = table.concat(tables.map(examples, function(example)
    return padded(example, stride, height)
  end))
  local function quilted(cells, rng, steps, enough, mate)
    return core.quilt(rules, cells, rng, patterns, sheet, stride, height, steps, enough, mate)
  end

  local hints, starts = {}, {}

  local function patched(cells, rng)
    return quilted(cells, rng, area // CELLS_A_STEP + 20, area // CELLS_A_PATCH + 4)
  end

  local layout = { evaluations = settings.connected and EVALUATIONS_TO_CONNECT or EVALUATIONS }
  function layout.random(rng)
    local i = rng:integer(1, #examples)
    hints[i] = hints[i] or stretched(examples[i], settings.width, settings.height)
    for try = 1, SHUFFLES do
      local hint = shuffled(hints[i], settings.width, settings.height, rng, (try - 1) / SHUFFLES)
      local cells = core.weave(rules, nil, rng, patterns, 1, 1, hint)
      if cells and select(2, quilted(cells, rng, 0, 0)) <= MENDABLE then
        local mended, flaw = patched(cells, rng)
        if flaw <= SLIGHT then
          return mended
        end
      end
    end
    starts[i] = starts[i] or woven(new_rng(i), hints[i])
    return (patched(starts[i], rng))
  end
  function layout.mutate(parent, rng)
    return (quilted(parent._cells, rng, TRIES, 1))
  end
  function layout.crossover(one, other, rng)
    return (quilted(one._cells, rng, TRIES, 1, other._cells))
  end
  return layout
end
