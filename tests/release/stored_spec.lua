local stored = require "tests.release.lists.stored"
local support = require "tests.support"
local survey = require "tests.release.survey"

describe("what the release stored", function()
  it("keeps its bytes in the fixtures", function()
    local dir <close> = support.folder()
    local list = support.write(dir / "checksums", stored.checksums)
    local result = support.shell("cd tests && sha256sum --check --quiet " .. support.quote(list))
    assert(result.status == 0, result.out .. result.err)
  end)

  -- The interpreter is fresh, so that loading has to find each class by its name alone.
  for _, file in ipairs { "classes-1.vagary", "classes-2.vagary" } do
    it("still loads every class in " .. file, function()
      local source = ([[
        local objects = assert(require("vagary.store").load("tests/release/%s"))
        for name, object in pairs(objects) do
          if getmetatable(object) then
            print(name)
          end
        end
      ]]):format(file)
      local result = support.shell(support.lua .. " -e " .. support.quote(source))
      assert(result.status == 0, result.err)
      survey.expect_none(survey.lacking(survey.words(result.out), stored[file]))
    end)
  end
end)
