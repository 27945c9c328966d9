-- Drives an exploration as its page does, but with no server between.
local Exploration = require "vagary.command.explore.exploration"
local Saving = require "vagary.command.serve.saving"
local json = require "vagary.storage.json"
local routes = require "vagary.command.explore.routes"
local sources = require "vagary.command.explore.sources"
local support = require "tests.support"
local system = require "vagary.core.system"
local view = require "vagary.command.explore.view"
local work_format = require "vagary.command.explore.work"
local worker = require "vagary.core.worker"

-- A budget of its own makes every step the same on any machine.
local POINTS = [[
local genes = require("vagary").genes
local function in_disc(p)
  return math.max(0, p.x ^ 2 + p.y ^ 2 - RADIUS ^ 2)
end
local domain = genes.record { x = genes.number(-1, 1), y = genes.number(-1, 1) }
return { domain = domain, constraints = { in_disc = in_disc }, evaluations = 600, count = 8 }
]]

local function points(radius)
  return (POINTS:gsub("RADIUS", radius))
end

local function await(page, is_ready)
  local began = system.clock()
  while page:tick() and not is_ready or is_ready and not is_ready() do
    assert(system.clock() - began < 200, "it never happened")
    worker.wait({}, 0.005)
  end
  return view.of(page)
end

local function settled(page)
  await(page)
  return await(page)
end

local function opening(word, work)
  local source = type(word) == "table" and word or assert(sources.named(word))
  return Exploration.new(source, assert(Saving.open(work_format, work, 1)))
end

local function opened(word, work)
  local page = opening(word, work)
  settled(page)
  return page
end

local function post(page, name, given)
  routes.find("/api/" .. name).handle(page, { body = json.exact(given or json.object {}) })
end

local function act(page, name, given)
  post(page, name, given)
  return settled(page)
end

local function save_script(page, text)
  local problem, count = page.problem, #page.work.steps
  support.write(page.source.path, text)
  await(page, function()
    return page.problem and page.problem ~= problem or #page.work.steps > count
  end)
  return settled(page)
end

local function at(page, id)
  return page.edition.cards[id].measures
end

local function star(page, id)
  return act(page, "star", { id = id, is_starred = true })
end

return {
  points = points,
  await = await,
  opening = opening,
  opened = opened,
  post = post,
  act = act,
  save_script = save_script,
  at = at,
  star = star,
}
