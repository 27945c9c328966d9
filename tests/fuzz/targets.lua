-- Finds every function of the core and every public one, and records valid calls of them by
-- watching the scenes run.
local files = require "vagary.storage.files"
local host = require "host"
local mutate = require "tests.fuzz.mutate"
local public = require "vagary.util.public"
local scenes = require "tests.fuzz.scenes"
local tables = require "vagary.util.tables"

-- The optional modules listen on the network, so they are not looked at.
local OPTIONAL = { ["http.c"] = true, ["mpi.c"] = true }
-- These fork, start a command or end the process.
local LEFT_OUT = {
  ["core.process.start"] = true,
  ["vagary.program"] = true,
  ["core.worker.spawn"] = true,
  ["vagary.experiment"] = true,
  ["vagary.explore"] = true,
}
-- The calls of a function that are kept, in each scene.
local KEPT = { [1] = true, [2] = true, [30] = true }

local list, by_identity, visited, pool = {}, {}, {}, mutate.pool()

local function add(name, action, class)
  local offset = host.offset(action)
  if not by_identity[offset or action] then
    list[#list + 1] = { name = name, action = action, core = offset, class = class, samples = {} }
    by_identity[offset or action] = list[#list]
  end
  return by_identity[offset or action]
end

local function walk(name, value, class)
  if LEFT_OUT[name] or visited[value] then
    return
  elseif type(value) == "function" then
    add(name, value, class)
  elseif type(value) == "table" then
    visited[value] = true
    for _, key in ipairs(tables.keys(value)) do
      if type(key) == "string" and not key:find("^_%a") then
        walk(name .. "." .. key, value[key], class)
      end
    end
  end
end

local function discover_core(folder)
  for _, file in ipairs(assert(files.list(folder))) do
    local path = folder .. "/" .. file
    if files.kind(path) == "directory" then
      discover_core(path)
    elseif file:find("%.c$") and not OPTIONAL[file] then
      for name in files.read(path):gmatch("\nVG_MODULE%(([%w_]+)%)") do
        walk("core." .. name, (require("vagary.core." .. name)))
      end
    end
  end
end

local function discover(root)
  discover_core(root .. "/src/bind")
  for _, name in ipairs(public) do
    walk("vagary." .. name, (require("vagary." .. name)))
  end
  local registry, names = debug.getregistry(), {}
  for name in pairs(registry) do
    names[name] = type(name) == "string" and name:find("^vagary%.") or nil
  end
  for _, name in ipairs(tables.keys(names)) do
    walk(name, registry[name], name)
  end
end

-- Adds a value to the pool, and the methods of its class to the targets.
local function meet(value)
  local kind = mutate.kind(value)
  if kind:find("^vagary%.") then
    walk(kind, debug.getmetatable(value), kind)
  end
  pool.add(value)
end

local function record(scene)
  local counts, foreign = {}, {}
  debug.sethook(function()
    local action = debug.getinfo(2, "f").func
    if foreign[action] then
      return
    end
    local offset = host.offset(action)
    local target = offset and add(("closure@%x"):format(offset), action) or by_identity[action]
    foreign[action] = not target
    counts[target or counts] = (counts[target or counts] or 0) + 1
    if target and KEPT[counts[target]] then
      local sample = { action = action, n = debug.getinfo(2, "r").ntransfer }
      for i = 1, sample.n do
        sample[i] = select(2, debug.getlocal(2, i))
        meet(sample[i])
      end
      table.insert(target.samples, sample)
    end
  end, "c")
  local made = scene()
  debug.sethook()
  return made
end

-- Gives the targets, each { name, action, core, class, samples }, and a pool of valid values.
return function(root)
  discover(root)
  for _, name in ipairs(tables.keys(scenes)) do
    for _, value in ipairs(record(scenes[name])) do
      meet(value)
    end
  end
  local closed <close> = io.tmpfile()
  pool.add(closed)
  pool.add(coroutine.create(print))
  return list, pool
end
