-- Random sampling, the baseline: every genome is new. The population is the best so far, and the
-- archive holds all that was feasible, so that `pick` and `front` choose from everything it has
-- seen.
local check = require "vagary.util.check"
local individual = require "vagary.search.individual"
local ranked = require "vagary.search.methods.ranked"
local ranking = require "vagary.core.ranking"
local tables = require "vagary.util.tables"

local ARCHIVE_LIMIT = 10000

local INDIVIDUALS = { "table", each = { "vagary.individual" } }
local STATE = { "table", fields = { members = INDIVIDUALS, archive = INDIVIDUALS } }

---@param settings vagary.search.Settings
---@return vagary.search.Algorithm
return function(settings)
  local method = { kind = "random", rescored_by = { "archive_limit" } }

  function method.start()
    return { members = {}, archive = {} }
  end

  function method.ask(_, context)
    return tables.map(tables.upto(context.population), context.random)
  end

  function method.tell(state, judged, context)
    for _, one in ipairs(judged) do
      one.score = one.violation > 0 and 1 - one.violation or one.objective or 0
    end
    local divided = ranked.divide(tables.join { state.members, judged }, 2)
    local members =
      tables.join { ranking.sort(divided[1], "score"), ranking.sort(divided[2], "score") }

    -- After `set`, the members are told again beside the earlier archive.
    local found = ranked.divide(individual.union { context._earlier.archive, judged }, 2)[1]
    local archive = tables.join { state.archive, found }
    local forgotten = math.max(#archive - (settings.archive_limit or ARCHIVE_LIMIT), 0)
    return {
      members = tables.first(members, context.population),
      archive = table.move(archive, forgotten + 1, #archive, 1, {}),
    }
  end

  function method.members(state)
    return state.members
  end

  function method.archive(state)
    return state.archive
  end

  function method.unpack(stored)
    return check.value(stored, "state", STATE)
  end

  return method --[[@as vagary.search.Algorithm]]
end
