local framed_file = require "vagary.storage.framed_file"
local support = require "tests.support"
local vagary = require "vagary"
local value_codec = require "vagary.storage.value_codec"
local work = require "vagary.command.serve.work"

local FIXTURE = support.read("tests/fixtures/terrain-work-1.vagary")

describe("a saved piece of work", function()
  it("opens from version 1, and goes on", function()
    local piece = work.decode(FIXTURE)
    local state = piece.state
    assert.same({ 2, 7, "0?1\n011\n011\n" }, { state.at, state.seed, tostring(state.draft) })
    assert.same(
      { "continue", { step = 1, candidate = 2 } },
      { state.steps[2].action, state.steps[2].from }
    )
    local place = { step = 2, candidate = 1 }
    assert.equal(0, piece:candidate(place).missed)
    assert.equal(FIXTURE, piece:encode())
    piece:generate("refine", piece:candidate(place).map, place)
    assert.same({ 3, 8, false }, { state.at, #piece:candidates(3), piece.saved })
  end)

  it("has previews that are near the true heights, for old candidates and new", function()
    local piece = work.decode(FIXTURE)
    piece:generate("retry", vagary.terrain.templates.S1)
    for _, step in ipairs { 3, 1, 3 } do
      local place = { step = step, candidate = 2 }
      local shown, exact = piece:preview(place, 130), piece:candidate(place):finish(130)
      for at = 0, 130 * 130 - 1, 7 do
        local x, y = at % 130 + 1, at // 130 + 1
        assert.near(exact:get(x, y), shown:get(x, y), 0.02)
      end
    end
    assert.equal(1, piece:preview({ step = 1, candidate = 1 }, 1).width)
  end)

  it("is refused if it contradicts itself", function()
    for message, spoil in pairs {
      ["the step in view"] = function(state)
        state.at = 3
      end,
      ["step 1: from: there is no candidate 1 in step 2"] = function(state)
        state.steps[1].from = { step = 2, candidate = 1 }
      end,
      ["step 2: selected"] = function(state)
        state.steps[2].selected = 9
      end,
      ["step 1: networks[2]: expected a vagary.cppn"] = function(state)
        state.steps[1].networks[2] = "x"
      end,
      ["2 inputs and 1 output"] = function(state)
        state.steps[1].networks[1] = vagary.cppn { inputs = 3 }
      end,
      ["the draft: expected a vagary.terrain.sketch"] = function(state)
        state.draft = { level = 1 }
      end,
    } do
      local state = work.decode(FIXTURE).state
      spoil(state)
      support.fails(function()
        work.decode(framed_file.frame("terrain work", 1, value_codec.encode(state)))
      end, message)
    end
    support.fails(function()
      work.decode(framed_file.frame("terrain work", 2, ""))
    end, "version 2")
  end)

  it("is refused or usable after any damage behind a good checksum", function()
    local body, rng, opened = framed_file.unframe(FIXTURE, 1, "terrain work", 1), vagary.rng(1), 0
    for _ = 1, 400 do
      local at = rng:integer(1, #body)
      local damaged = body:sub(1, at - 1) .. string.char(rng:integer(0, 255)) .. body:sub(at + 1)
      local ok, piece = pcall(work.decode, framed_file.frame("terrain work", 1, damaged))
      for step = 1, ok and #piece.state.steps or 0 do
        assert.equal(2, piece:candidates(step)[1].map.level)
      end
      opened = opened + (ok and 1 or 0)
    end
    assert.is_true(opened > 20 and opened < 380)
  end)
end)
