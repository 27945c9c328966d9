local classes = require "vagary.util.classes"
local lazy = require "vagary.util.lazy"
local pretty = require "vagary.command.show.pretty"
local tables = require "vagary.util.tables"

describe("a lazy field", function()
  local loads, module

  before_each(function()
    loads = 0
    package.loaded.lazy_example = nil
    package.preload.lazy_example = function()
      loads = loads + 1
      return { answer = 42 }
    end
    module = { new = tostring }
    lazy.fields(module, { part = "lazy_example" })
    classes.callable(module)
  end)

  it("loads once, and only when it is read", function()
    assert.equal("7", module(7))
    assert.is_nil(module.other)
    assert.equal(0, loads)
    assert.equal(42, module.part.answer)
    assert.equal(module.part, module.part)
    assert.equal(1, loads)
  end)

  it("is listed by pairs", function()
    assert.same({ "new", "part" }, tables.keys(module))
  end)

  it("is shown at the REPL", function()
    assert.matches("part = { answer = 42 }", pretty.text(module, 80), 1, true)
  end)
end)
