-- How the PCG Benchmark scores the diversity of a set.
local scoring = {}

--- For each of some maps, the others that are too like it, each with 1 less their difference.
---@param maps vagary.map[]
---@param difference fun(a: vagary.map, b: vagary.map): number
---@return table<integer, number>[] rows
---@return number[] sums
---@return integer[] counts
local function likenesses(maps, difference)
  local rows, sums, counts = {}, {}, {}
  for i, one in ipairs(maps) do
    local row, sum, count = {}, 0, 0
    for j = 1, #maps do
      local likeness = i ~= j and 1 - difference(one, maps[j]) or 0
      if likeness > 0 then
        row[j], sum, count = likeness, sum + likeness, count + 1
      end
    end
    rows[i], sums[i], counts[i] = row, sum, count
  end
  return rows, sums, counts
end

--- Each map's diversity. The one that is most like the others leaves, again and again, and gets 1
--- less the mean of that likeness. Those that stay are all different enough, and get 1.
---@param maps vagary.map[]
---@param difference fun(a: vagary.map, b: vagary.map): number
---@return number[]
function scoring.diversities(maps, difference)
  local rows, sums, counts = likenesses(maps, difference)
  local values = {}
  for i = 1, #maps do
    values[i] = 1
  end
  while true do
    local worst = nil
    for i = 1, #maps do
      if counts[i] > 0 and (not worst or sums[i] > sums[worst] + 1e-9) then
        worst = i
      end
    end
    if not worst then
      return values
    end
    values[worst], counts[worst] = math.min(1 - sums[worst] / (counts[worst] + 1), 1 - 1e-12), 0
    for i = 1, #maps do
      if counts[i] > 0 and rows[i][worst] then
        sums[i], counts[i] = sums[i] - rows[i][worst], counts[i] - 1
      end
    end
  end
end

return scoring
