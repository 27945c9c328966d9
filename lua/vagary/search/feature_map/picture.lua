-- The picture of a feature map.
local cells = require "vagary.search.feature_map.cells"
local image = require "vagary.output.image"
local pictures = require "vagary.output.pictures"
local tables = require "vagary.util.tables"

local BACKGROUND, EMPTY = "#0d1017", "#161b26"
local WORST, BEST = { 24, 30, 52 }, { 22, 88, 70 }

--- The two features along which the centroids spread most.
---@param centroids vagary.vector[]
---@return integer, integer
local function widest_features(centroids)
  local spreads, order = {}, {}
  for d = 1, #centroids[1] do
    local sum, squares = 0, 0
    for _, centroid in ipairs(centroids) do
      sum, squares = sum + centroid[d], squares + centroid[d] ^ 2
    end
    spreads[d], order[d] = squares - sum ^ 2 / #centroids, d
  end
  table.sort(order, function(a, b)
    if spreads[a] ~= spreads[b] then
      return spreads[a] > spreads[b]
    end
    return a < b
  end)
  local first, second = order[1], order[2] or order[1]
  return math.min(first, second), math.max(first, second)
end

--- Each cell's place in a sheet, from 0 at the bottom left, and the sheet's columns.
---@param layout vagary.feature_map.Cells
---@return table<integer, integer>? places nil if a cell's number is its place
---@return integer columns
local function arrange(layout)
  local centroids, columns = layout.centroids, math.ceil(math.sqrt(cells.count(layout)))
  if not centroids then
    return nil, #layout.sizes > 1 and layout.sizes[1] or columns
  end
  local function along(d)
    return function(a, b)
      if centroids[a][d] ~= centroids[b][d] then
        return centroids[a][d] < centroids[b][d]
      end
      return a < b
    end
  end
  local across, up = widest_features(centroids)
  local order, places = tables.keys(centroids), {}
  table.sort(order, along(up))
  for start = 0, #order - 1, columns do
    local row = table.move(order, start + 1, math.min(start + columns, #order), 1, {})
    table.sort(row, along(across))
    for i, cell in ipairs(row) do
      places[cell] = start + i - 1
    end
  end
  return places, columns
end

--- A picture made to fit a square, by a whole factor if it grows.
---@param art vagary.image
---@param side integer
---@return vagary.image
local function fitted(art, side)
  local factor = side / math.max(art.width, art.height)
  factor = factor >= 1 and math.floor(factor) or factor
  local function scaled(length)
    return math.max(1, math.floor(length * factor))
  end
  return art:resize(scaled(art.width), scaled(art.height))
end

--- The picture of each filled cell that has one, the longest side, and the range of objectives.
---@param held table
---@param draw? function
---@return table<integer, vagary.image>, integer, number, number
local function survey(held, draw)
  local drawn, longest, low, high = {}, 12, math.huge, -math.huge
  for _, cell in ipairs(tables.keys(held)) do
    local one, worth = held[cell].individual, held[cell].worth
    low, high = math.min(low, worth), math.max(high, worth)
    drawn[cell] = draw and draw(one.artifact)
    if not drawn[cell] and one._drawable and one:_drawable() then
      drawn[cell] = pictures.of(one, "map:draw")
    end
    if drawn[cell] then
      longest = math.max(longest, drawn[cell].width, drawn[cell].height)
    end
  end
  return drawn, longest, low, high
end

--- The side of a cell in pixels. Small pictures are enlarged by a whole factor to about 48 pixels,
--- and large ones are reduced to 96.
---@param longest integer the longest side of any picture
---@return integer
local function default_side(longest)
  if longest < 32 then
    return longest * (48 // longest)
  end
  return math.min(longest, 96)
end

--- The sheet of all cells. The ground of a filled cell runs from WORST to BEST with its objective.
---@param layout vagary.feature_map.Cells
---@param held table<integer, { individual: vagary.Individual, worth: number }>
---@param options { size: integer?, draw: function? }
---@return vagary.image
return function(layout, held, options)
  local places, columns = arrange(layout)
  local count = cells.count(layout)
  local rows = (count + columns - 1) // columns
  local drawn, longest, low, high = survey(held, options.draw)
  local inner = options.size or default_side(longest)
  local pitch = inner + 8
  local sheet = image.new(columns * pitch + 2, rows * pitch + 2, BACKGROUND)
  for cell = 1, count do
    local place, ground = places and places[cell] or cell - 1, EMPTY
    local x, y = 3 + place % columns * pitch, 3 + (rows - 1 - place // columns) * pitch
    if held[cell] then
      local merit = high > low and (held[cell].worth - low) / (high - low) or 0.5
      ground = tables.map(WORST, function(worst, c)
        return math.floor(worst + merit * (BEST[c] - worst))
      end)
    end
    sheet:fill(x, y, pitch - 2, pitch - 2, ground)
    if drawn[cell] then
      local art = fitted(drawn[cell], inner)
      sheet:paste(art, x + (pitch - 2 - art.width) // 2, y + (pitch - 2 - art.height) // 2)
    end
  end
  return sheet
end
