-- One guarded call, and the faults found so far.
local context = require "vagary.util.context"
local host = require "host"
local tables = require "vagary.util.tables"

local trial = {}

local faults, targets, calls, accepted = {}, {}, 0, 0

-- What Lua says when code meets a value that nobody checked.
local RAW = {
  "attempt to %a+",
  "bad argument #",
  "bad 'for'",
  "'for' %a+ ?%a* must be",
  "has no integer representation",
  "index is N?n?[ia][lN]",
  "invalid value %(",
  "stack overflow",
  "too many results",
}

-- A short account of some values.
function trial.show(value, depth)
  depth = depth or 0
  if type(value) == "string" then
    return (("%q"):format(value:sub(1, 60)):gsub("[^ -~]", "?"))
  elseif type(value) ~= "table" and type(value) ~= "userdata" then
    return type(value) == "function" and "function" or tostring(value)
  elseif getmetatable(value) or depth > 2 then
    return "<" .. ((debug.getmetatable(value) or {}).__name or "table") .. ">"
  end
  local parts = {}
  for key, item in next, value do
    parts[#parts + 1] = (math.type(key) and "" or tostring(key) .. "=")
      .. trial.show(item, depth + 1)
    if #parts == 8 then
      break
    end
  end
  return "{" .. table.concat(parts, ", ") .. "}"
end

-- Notes a fault, once for each place in the code that it comes from.
function trial.fault(label, message)
  local key = message:match("[%w_/]+%.lua:%d+: attempt")
    or label:match("^%S*") .. message:sub(1, 50)
  if not faults[key] then
    faults[key] = true
    print(
      ("%s\n    %s ... %s"):format(message:match("[^\n]*"), label:sub(1, 150), label:match("%S*$"))
    )
  end
end

-- Notes a message that a user could not act on.
function trial.expect_clear(label, message)
  if type(message) ~= "string" then
    return trial.fault(label, "no message, but " .. trial.show(message))
  end
  for _, pattern in ipairs(RAW) do
    if message:find(pattern) then
      return trial.fault(label, message)
    end
  end
end

local function outcome(starved, slow, blocks, ok, ...)
  return { starved = starved, slow = slow, blocks = blocks, ok = ok, n = select("#", ...), ... }
end

-- Calls `action` with the packed `arguments`; it writes no file. `limits` may hold `seconds`, and
-- `lua` or `c`, the allocation to fail. Gives the results, with `ok`, `slow`, `starved`, `blocks`.
function trial.call(label, action, arguments, limits)
  limits = limits or {}
  context.writes = false
  local seconds, lua, c = limits.seconds or 0.05, limits.lua or 0, limits.c or 0
  local result =
    outcome(host.try(label, seconds, lua, c, action, table.unpack(arguments, 1, arguments.n)))
  context.writes = true
  targets[label:match("^%S*")] = true
  calls, accepted = calls + 1, accepted + (result.ok and result[1] ~= nil and 1 or 0)
  return result
end

function trial.finish(name)
  local keys = tables.keys(faults)
  local summary = "%s: %d targets, %d calls, %d gave a value, %d faults"
  print(summary:format(name, #tables.keys(targets), calls, accepted, #keys))
  assert(#keys == 0, "the fuzzer found faults")
end

return trial
