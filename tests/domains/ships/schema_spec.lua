local framed_file = require "vagary.storage.framed_file"
local support = require "tests.support"
local vagary = require "vagary"

local function parse(text)
  local schema, message = vagary.ships.parse(text)
  return schema or error(message)
end
local PAPER = "UT15 [RN01] UB12UB11 [RN01RB08 [UW02] DT02] UB05UC12 [RW00]"

local function count(schema, pattern)
  return select(2, tostring(schema):gsub(pattern, ""))
end

describe("a ship's schema", function()
  it("parses and prints the paper's example", function()
    assert.equal(PAPER:gsub(" ", ""), tostring(parse(PAPER)))
    assert.equal(11, #parse(PAPER))
    assert.equal(parse(PAPER), parse(PAPER:gsub(" ", "\n\t")))
    assert.not_equal(parse("UT01"), parse("UT02"))
  end)

  it("drops brackets that change nothing, and pads numbers", function()
    assert.equal("UT01[RN02][DB03]UC120", tostring(parse("U T 1 [] [[RN2] DB003] UC120")))
  end)

  it("gives the line and column of a fault", function()
    for text, message in pairs {
      [""] = "text:1:1: expected a direction (U, D, L or R), got the end",
      ["[UT01]"] = 'text:1:1: expected a direction (U, D, L or R), got "["',
      ["UT01 UX02"] = 'text:1:7: expected a kind of part (B, C, N, T or W), got "X"',
      ["UT01UB"] = "text:1:7: expected a part's number, got the end",
      ["UT1000"] = "text:1:6: expected a part's number of at most 999",
      ["UT01[RN01"] = 'text:1:10: expected "]", got the end',
      ["UT01]"] = 'text:1:5: expected a direction (U, D, L or R), got "]"',
      ["UT01\n é"] = 'text:2:2: expected a direction (U, D, L or R), got "é"',
      [("UB00"):rep(1001)] = "text:1:4001: expected at most 1000 commands",
      ["UB00" .. ("["):rep(1001)] = "text:1:1005: expected at most 1000 open brackets",
    } do
      support.fails(function()
        parse(text)
      end, message)
    end
  end)

  it("survives damaged text, and prints what parses so that it parses the same", function()
    local rng, parsed = vagary.rng(1), 0
    local pieces = { "[", "]", "UB01", "RN2", "LW999", "DT03", " ", "UC00", "[RB01]", "7", "U" }
    local domain = vagary.ships()
    for _ = 1, 20000 do
      local text = "UT00"
      for _ = 1, rng:integer(0, 9) do
        text = text .. pieces[rng:integer(1, #pieces)]
      end
      local ok, schema = pcall(parse, text)
      if ok then
        parsed = parsed + 1
        assert(schema == parse(tostring(schema)), text)
        local built, child = pcall(domain.mutate, schema, rng)
        assert(built and child == parse(tostring(child)) or child:find("has no"), text)
      else
        assert(schema:find("text:%d+:%d+: "), text)
      end
    end
    assert.is_true(parsed > 2000)
  end)

  it("reads its stored fixture", function()
    assert.equal(parse(PAPER), (framed_file.read("tests/fixtures/schema-1.vagary", "value", 1)))
  end)
end)

describe("ship mutation", function()
  local domain = vagary.ships()
  local START = parse("UT01UB04[RN01RB01[UW02]DT00]UB03UC00")

  local function each_child(mutation, check)
    local rng = vagary.rng(1)
    for _ = 1, 300 do
      check(domain.mutate(START, rng, mutation))
    end
  end

  it("removes one or more commands, but not the nose or the tail", function()
    local lengths = {}
    each_child("remove", function(child)
      lengths[#child] = true
      assert.matches("^UT01.*UC00$", tostring(child))
    end)
    assert.same({ [3] = true, [4] = true, [5] = true, [7] = true }, lengths)
  end)

  it("changes the number of exactly one command", function()
    each_child("change", function(child)
      local changed = 0
      for at, name in tostring(START):gmatch("()(%u%u%d+)") do
        changed = changed + (tostring(child):sub(at, at + 3) ~= name and 1 or 0)
      end
      assert.equal(1, changed)
      assert.equal(tostring(START):gsub("%d", ""), (tostring(child):gsub("%d", "")))
    end)
  end)

  it("expands vertically or horizontally", function()
    local longer, wider = 0, 0 -- a mutation that finds no place in 24 tries changes nothing
    each_child("expand_vertically", function(child)
      assert.equal(count(START, "R"), count(child, "R"))
      longer = longer + (#child == #START + 1 and 1 or 0)
    end)
    each_child("expand_horizontally", function(child)
      wider = wider + (count(child, "R") > count(START, "R") and 1 or 0)
    end)
    assert.is_true(longer > 290 and wider > 290)
  end)

  it("applies one to four mutations", function()
    -- With one part of each kind and no room to grow, only removal has any effect.
    local parts = require("tests.support.ships").library {}
    local plain, rng, lost = vagary.ships { parts = parts, max_commands = 3 }, vagary.rng(1), {}
    local long = parse("UT00" .. ("UB00"):rep(9) .. "UC00")
    for _ = 1, 80000 do
      local bodies = #long - #plain.mutate(long, rng)
      lost[bodies + 1] = bodies
    end
    assert.same({ 0, 1, 2, 3, 4 }, lost)
  end)

  it("keeps schemas well formed and within the limit, and leaves the parent alone", function()
    local small, rng, longest = vagary.ships { max_commands = 12 }, vagary.rng(2), 0
    local schema = small.random(rng)
    for _ = 1, 5000 do
      local before = tostring(schema)
      local child = small.mutate(schema, rng)
      assert(before == tostring(schema) and child == parse(tostring(child)), before)
      schema, longest = child, math.max(longest, #child)
    end
    assert.equal(12, longest)
  end)
end)
