local defaults = require "tests.release.lists.defaults"
local lfs = require "lfs"
local stated = require "tests.release.lists.stated"
local support = require "tests.support"
local survey = require "tests.release.survey"
local vagary = require "vagary"

describe("the released defaults", function()
  local probes, dir
  lazy_setup(function()
    probes, dir = require "tests.release.probes", support.folder()
  end)
  lazy_teardown(function()
    local _ <close> = dir
  end)

  -- The stored bytes of a probe's result, when an option has a value or is left out.
  local function result(probe, with, name, value)
    local options = {}
    for _, source in ipairs { probe.small, with or {} } do
      for key, given in pairs(source) do
        options[key] = given
      end
    end
    options[name] = value
    vagary.store.save(dir / "result.vagary", { probe.action(options) })
    return support.read(dir / "result.vagary")
  end

  for _, title in ipairs(survey.keys(defaults)) do
    it("hold in " .. title, function()
      local probe, gone = probes[title], {}
      for _, name in ipairs(survey.keys(defaults[title])) do
        local values = defaults[title][name]
        local unasked = result(probe, values.with, name, nil)
        if result(probe, values.with, name, values[1]) ~= unasked then
          table.insert(gone, ("the default of %s in %s"):format(name, title))
        elseif result(probe, values.with, name, values[2]) == unasked then
          table.insert(gone, ("the effect of %s in %s"):format(name, title))
        end
      end
      survey.expect_none(gone)
    end)
  end

  it("are still those that the reference states", function()
    local rows, heading, gone = {}, nil, {}
    for file in lfs.dir("docs/reference") do
      for line in
        (file:find("%.md$") and support.read("docs/reference/" .. file) or ""):gmatch("[^\n]+")
      do
        heading = line:match("^#+ (.*)") or heading
        rows[("%s of %s"):format(line:match("^| `([%w_]+)%?`"), heading)] = line
      end
    end
    for title, options in pairs(stated) do
      for name, words in pairs(options) do
        local place = ("%s of %s"):format(name, title)
        if not (rows[place] or ""):find(words:gsub("%p", "%%%0") .. "%D") then
          table.insert(gone, "the default " .. place)
        end
      end
    end
    survey.expect_none(gone)
  end)
end)
