-- A small pure-Lua domain for the specs of the search, and helpers around it.
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local points = {}

-- The methods that take any domain.
points.methods = tables.filter(require("vagary.search.methods").names, function(name)
  return name ~= "cma_mae"
end)

-- Under the other methods, `population` is the offspring of a generation.
function points.has_fixed_size(method)
  return method ~= "map_elites" and method ~= "spread"
end

-- Points on a lattice, so that ties and duplicates are common. `changes` replaces fields.
function points.domain(changes)
  return tables.merge({
    random = function(rng)
      return { rng:integer(0, 9), rng:integer(0, 9) }
    end,
    mutate = function(p, rng)
      return { p[1] + rng:integer(-1, 1), p[2] + rng:integer(-1, 1) }
    end,
    features = function(p)
      return p
    end,
    distance = "manhattan",
    objective = function(p)
      return p[1] // 2 - 10
    end,
    constraints = {
      near = function(p)
        return math.max(0, math.abs(p[1]) + math.abs(p[2]) - 9) / 16
      end,
    },
  }, changes)
end

-- A short search. `changes` replaces options, and `domain` the domain's fields.
function points.search(changes, domain)
  local options = { domain = points.domain(domain), population = 20, generations = 6, k = 4, l = 2 }
  return vagary.search(tables.merge(options, changes))
end

function points.apart(a, b)
  return math.abs(a[1] - b[1]) + math.abs(a[2] - b[2])
end

-- A method on the public protocol: each place keeps the better of its member and that one's child.
points.climbers = {
  start = function()
    return { best = {} }
  end,
  ask = function(state, context)
    return tables.map(tables.upto(context.population), function(i)
      return state.best[i] and context.child(state.best[i]) or context.random()
    end)
  end,
  tell = function(state, judged)
    local best = tables.copy(state.best)
    for i, one in ipairs(judged) do
      best[i] = best[i] and best[i].violation < one.violation and best[i] or one
    end
    return { best = best }
  end,
  members = function(state)
    return state.best
  end,
}

-- All that can be seen of a search, as plain values.
function points.seen(search)
  local function plain(individuals)
    return tables.map(individuals or {}, function(one)
      return { one.id, one.genome[1], one.genome[2], one.violation, one.score, one.objective }
    end)
  end
  local archive, second = search:archive()
  return { plain(search:individuals()), plain(archive), plain(second), search.history }
end

return points
