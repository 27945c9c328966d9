local maps = require "tests.support.maps"
local vagary = require "vagary"

local MAPS = 1000 -- too many for the processor to learn their branches

local function prepare()
  local domain, rng = maps.dungeons(), vagary.rng(1)
  local dungeons, texts, steps = {}, {}, {}
  for i = 1, MAPS do
    dungeons[i] = domain.random(rng)
    texts[i] = tostring(dungeons[i])
  end
  local function work()
    for i = 1, MAPS do
      steps[i] = dungeons[i]:distance("start", "exit") or -1
    end
  end
  return work, { maps = texts }, steps
end

-- Breadth first over a flat array, whose border is solid. Its ends are found before the timing.
local function plain_lua(given)
  local prepared, steps = {}, {}
  for i, text in ipairs(given.maps) do
    local is_open = {}
    for at, symbol in text:gmatch("()(.)") do
      is_open[at] = symbol ~= "#"
    end
    prepared[i] = { is_open, text:find("\n"), text:find("@"), (text:find(">")) }
  end
  local function distance(is_open, stride, from, to)
    local offsets, seen, queue, first, last =
      { -1, 1, -stride, stride }, { [from] = 0 }, { from }, 1, 1
    while first <= last and not seen[to] do
      local at = queue[first]
      for i = 1, 4 do
        local other = at + offsets[i]
        if is_open[other] and not seen[other] then
          last = last + 1
          seen[other], queue[last] = seen[at] + 1, other
        end
      end
      first = first + 1
    end
    return seen[to] or -1
  end
  local function work()
    for i, arguments in ipairs(prepared) do
      steps[i] = distance(table.unpack(arguments))
    end
  end
  return work, steps
end

local function row(peer)
  return { name = "A path across a 32 × 24 dungeon", peer = peer, per = MAPS, prepare = prepare }
end

return {
  row { "SciPy's csgraph, with the graph built before", "tiles_peer", "distances" },
  row { "plain Lua", plain_lua },
}
