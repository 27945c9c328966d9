local classes = require "tests.release.lists.classes"
local domains = require "tests.release.lists.domains"
local names = require "tests.release.lists.names"
local support = require "tests.support"
local survey = require "tests.release.survey"
local vagary = require "vagary"

-- Runs Lua in a fresh interpreter, where nothing has been required yet.
local function run_fresh(source)
  local result = support.shell(support.lua .. " -e " .. support.quote(source))
  assert(result.status == 0, result.err)
end

-- It uses `pairs` before any index, since an index might fill in a member that loads on first use.
local REQUIRED_ALONE = [[
  local name = %q
  local module = require("vagary." .. name)
  local survey = require "tests.release.survey"
  survey.expect_none(survey.module(name, module, survey.by_pairs))
  survey.expect_none(survey.module(name, module, survey.by_index))
  assert(rawequal(module, require("vagary")[name]), "vagary." .. name .. " is another value")
]]

describe("the released modules", function()
  for _, name in ipairs(survey.keys(names)) do
    it("keep vagary." .. name, function()
      assert(vagary[name], "released, but gone: vagary." .. name)
      survey.expect_none(survey.module(name, vagary[name], survey.by_index))
    end)

    it(('keep require "vagary.%s", whose members pairs lists'):format(name), function()
      run_fresh(REQUIRED_ALONE:format(name))
    end)
  end

  it("are all listed by pairs(vagary), beside the version", function()
    run_fresh [[
      local survey = require "tests.release.survey"
      local released = table.concat(survey.keys(require "tests.release.lists.names"), " ")
      survey.expect_none(survey.lacking(survey.keys(require "vagary"), released .. " version"))
    ]]
    assert.is_string(vagary.version)
  end)
end)

describe("the released classes", function()
  local objects
  lazy_setup(function()
    objects = require "tests.release.objects"
  end)

  for _, class in ipairs(survey.keys(classes)) do
    -- These two need a run of the command, and have a test of their own below.
    if class ~= "Experiment" and class ~= "Run" then
      it("keep the members of " .. class, function()
        survey.expect_none(survey.class(class, classes[class], objects[class]))
      end)
    end
  end

  it("keep their operators", function()
    local vector, schema, sketch = objects.vector[1], objects.schema[1], objects.sketch[1]
    assert.equal(2, #vector)
    assert.equal(2, vector[2])
    assert.equal(vector, vagary.vector(vector:array()))
    assert.same({ -1, -4 }, (-((vector * 4 - vector + 0) / 3) ^ 2):array())
    assert.equal(objects.map[1], vagary.tiles().parse(tostring(objects.map[1])))
    assert.equal(3, #schema)
    assert.equal(schema, vagary.ships.parse(tostring(schema)))
    assert.equal(sketch, vagary.sketches.parse(tostring(sketch)))
    assert.equal(3, vagary.grid.parse(tostring(objects.grid[1])):area())
    assert.equal(0, objects.level[1]:difference(vagary.levels.parse(tostring(objects.level[1]))))
  end)

  it("keep the members of Experiment and Run", function()
    local dir <close> = support.folder()
    local script = [[
      local classes = require "tests.release.lists.classes"
      local survey = require "tests.release.survey"
      local vagary = require "vagary"
      local experiment = vagary.experiment { name = "members" }
      survey.expect_none(survey.class("Experiment", classes.Experiment, { experiment }))
    ]]
    local result = support.vagary("run", support.write(dir / "a.lua", script), "--out", dir / "out")
    assert(result.status == 0, result.err)
    survey.expect_none(survey.class("Run", classes.Run, { assert(vagary.open(dir / "out")) }))
  end)
end)

describe("the released domains", function()
  -- The domain of levels would otherwise train an autoencoder. The others have some of their
  -- constraints only when an option asks for them.
  local function options_of(name)
    if name == "levels" then
      return { autoencoder = vagary.levels.autoencoder { channels = "tiles", epochs = 1 } }
    elseif name == "ships" then
      return { min_weapons = 1, min_thrusters = 1 }
    elseif name == "terrain" then
      return { sketch = vagary.terrain.templates.L1 }
    elseif name == "hulls" then
      return { sturdy = true }
    elseif name == "tiles" then
      return {
        layout = "rooms",
        kinds = { wall = "#", floor = ".", door = "+" },
        counts = { door = 1 },
        pinned = { { 5, 5, "floor" } },
        templates = "...\n...\n...",
      }
    end
    return {}
  end

  for _, name in ipairs(survey.keys(domains)) do
    it("keep the fields, constraints and metrics of " .. name, function()
      local domain, released = vagary[name](options_of(name)), domains[name]
      survey.expect_none(survey.class(name, released, { domain }))
      for _, part in ipairs { "constraints", "metrics" } do
        local title = name .. "." .. part
        survey.expect_none(survey.class(title, { fields = released[part] }, { domain[part] }))
      end
    end)
  end
end)
