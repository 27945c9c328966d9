local catalogue = require "vagary.command.help.catalogue"
local files = require "vagary.storage.files"
local reference = require "tests.support.reference"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

-- The types of the core that no public function hands out.
local PRIVATE = {
  cell_tree = true,
  distance_square = true,
  distance_table = true,
  number_space = true,
  process = true,
  room_catalogue = true,
  shipyard = true,
  snapshot = true,
  strategy = true,
  tile_patterns = true,
  tile_rules = true,
  vector_not_finite = true,
  worker = true,
}

describe("the reference", function()
  it("documents every public name, method and C field", function()
    assert.equal("", table.concat(reference.gaps(), "\n"))
    assert.equal(#require "vagary.util.public", #catalogue.get().modules)
  end)

  it("has a class for every type of the core", function()
    local of, missing = catalogue.get().of, {}
    for name, metatable in pairs(debug.getregistry()) do
      local is_ours = type(metatable) == "table" and rawget(metatable, "__methods")
      if
        is_ours
        and type(name) == "string"
        and not PRIVATE[name:match("[^.]*$")]
        and not (of[name] or {}).page
      then
        missing[#missing + 1] = name
      end
    end
    assert.same({}, missing)
  end)

  it("documents the fields that real objects have", function()
    local search = vagary.search { domain = vagary.ships(), population = 20, generations = 2 }:run()
    local individual, corpus = search:individuals()[1], vagary.levels.corpus()
    local picture = individual:draw()
    local objects = { search, individual, search:map(), corpus, corpus[1], corpus[1]:play() }
    table.insert(objects, vagary.atlas { picture })
    table.insert(objects, vagary.tiled({ { 1 } }, { picture }))
    table.insert(objects, vagary.report("A title"))
    table.insert(objects, vagary.cluster.medoids({ { 0, 1 }, { 1, 0 } }, 2))
    table.insert(objects, corpus.legend)
    table.insert(objects, vagary.ships.parts())
    local missing = {}
    for _, object in ipairs(objects) do
      local class = assert(catalogue.find(object), tostring(object))
      for _, key in ipairs(tables.join { tables.keys(object), getmetatable(object).__fields }) do
        local is_public = type(key) == "string" and not key:find("^_")
        if is_public and not catalogue.named(catalogue.fields(class), key) then
          missing[#missing + 1] = class.title .. "." .. key
        end
      end
    end
    assert.same({}, missing)
  end)

  it("is up to date; if not, run `make reference`", function()
    local stale = reference.leftovers()
    for path, text in pairs(reference.files()) do
      stale[#stale + 1] = files.read(path) ~= text and path or nil
    end
    assert.equal("", table.concat(stale, " "))
  end)
end)
