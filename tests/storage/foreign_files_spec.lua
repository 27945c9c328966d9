local framed_file = require "vagary.storage.framed_file"
local individual = require "vagary.search.individual"
local support = require "tests.support"
local vagary = require "vagary"
local value_codec = require "vagary.storage.value_codec"

-- Rewrites a stored file with a right checksum, after `change` has had its value.
local function altered(from, to, kind, change)
  local value, version = assert(framed_file.read(from, kind, math.maxinteger))
  change(value)
  framed_file.write(to, kind, version, value)
  return to
end

describe("a whole file that Vagary did not write", function()
  it("is refused as bytes in plain words", function()
    for bytes, reason in pairs {
      ["\5abc"] = "it ends too soon",
      ["\6\9\0\0\0abc"] = "it ends too soon",
      ["\8\0\0\0\0\1\0\0\0\0\2"] = "a key of a table is nil or NaN",
    } do
      assert.same({ false, reason }, { pcall(value_codec.decode, bytes) })
    end
  end)

  it("is refused as a level model by the part that is wrong", function()
    local dir <close> = support.folder()
    local path = altered(
      "tests/fixtures/level-model-1.vagary",
      dir / "m",
      "level model",
      function(m)
        m.network = 3
      end
    )
    local model, message = vagary.levels.load(path)
    assert.is_nil(model)
    assert.matches("model.network: expected a vagary.network, got 3", message, 1, true)
  end)

  it("is refused as a search by the part that is wrong", function()
    local dir <close> = support.folder()
    local options = { domain = vagary.sketches(), population = 4, generations = 1 }
    vagary.search(options):run():save(dir / "good")
    for reason, change in pairs {
      ["state.tally: expected a table, got 3"] = function(saved)
        saved.standing.tally = 3
      end,
      ["an individual has no valid objective"] = function(saved)
        individual.within(saved.standing)[2].objective = "high"
      end,
      ["history: expected a table, got 3"] = function(saved)
        saved.history = 3
      end,
    } do
      local path = altered(dir / "good", dir / "bad", "search", change)
      assert.matches(reason, select(2, vagary.search.load(path, options)), 1, true)
    end
  end)
end)
