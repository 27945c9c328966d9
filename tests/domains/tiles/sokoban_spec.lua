local support = require "tests.support"
local vagary = require "vagary"

local tiles = vagary.tiles
local KINDS = { wall = "#", floor = "-", player = "@", crate = "$", target = "." }
local STEPS = { l = -1, r = 1, u = -6, d = 6 } -- in the text of a level of 5 x 5

-- A state is the level's text with only its walls, crates and player. It gives the next, and
-- whether that was a push; or nil.
local function moved(state, step)
  local at = state:find("@")
  local ahead, beyond = at + step, at + 2 * step
  local function put(text, place, symbol)
    return text:sub(1, place - 1) .. symbol .. text:sub(place + 1)
  end
  local function is(place, symbol)
    return place >= 1 and state:sub(place, place) == symbol
  end
  local is_push = is(ahead, "$") and is(beyond, "-")
  if is_push or is(ahead, "-") then
    return put(put(is_push and put(state, beyond, "$") or state, at, "-"), ahead, "@"), is_push
  end
end

local function is_won(level, state)
  for place in level:gmatch("()%.") do
    if state:sub(place, place) ~= "$" then
      return false
    end
  end
  return true
end

-- The fewest moves, by trying all.
local function fewest_moves(level)
  local queue = { (level:gsub("%.", "-")) }
  local moves = { [queue[1]] = 0 }
  for _, state in ipairs(queue) do
    if is_won(level, state) then
      return moves[state]
    end
    for _, step in pairs(STEPS) do
      local after = moved(state, step)
      if after and not moves[after] then
        moves[after], queue[#queue + 1] = moves[state] + 1, after
      end
    end
  end
end

describe("the Sokoban solver", function()
  it("finds a shortest solution exactly where brute force does", function()
    local counts = { player = 1, crate = 2, target = 2, wall = { 0, 3 } }
    local domain, rng = tiles { size = 5, kinds = KINDS, counts = counts }, vagary.rng(1)
    local solved = 0
    for _ = 1, 150 do
      local map = domain.random(rng)
      local level, solution = tostring(map), assert(tiles.sokoban(map))
      assert.same(solution, tiles.sokoban(level))
      assert.is_true(solution.sure)
      assert.equal(fewest_moves(level), solution.moves and #solution.moves)
      local state = level:gsub("%.", "-")
      for move in (solution.moves or ""):gmatch(".") do
        local after, is_push = moved(state, STEPS[move:lower()])
        state = after
        assert.equal(move ~= move:lower(), is_push)
      end
      assert.equal(solution.moves ~= nil, is_won(level, state))
      assert.equal(solution.moves ~= nil, solution.remaining == 0)
      solved = solved + (solution.moves and 1 or 0)
    end
    assert.is_true(solved >= 10)
  end)

  it("reads the usual notation, with things on targets and ragged rows", function()
    assert.equal("drruL", tiles.sokoban("+$ \n   \n*").moves)
  end)

  it("is not sure when it runs out of nodes", function()
    local solution = tiles.sokoban("@      \n $ $ $ \n       \n . . . ", 3)
    assert.same({ sure = false, remaining = solution.remaining }, solution)
    assert.is_true(solution.remaining > 0)
  end)

  it("says what is wrong with a level", function()
    assert.matches("one player, and as many targets", select(2, tiles.sokoban("@$")))
    support.fails(function()
      tiles.sokoban("@$.\n#x#")
    end, "text:2:2: expected one of")
  end)
end)

describe("likeness", function()
  it("is that of Python's difflib, for short texts and for long ones", function()
    if support.shell("command -v python3").status ~= 0 then
      return pending("needs python3")
    end
    local dir <close> = support.folder()
    local rng, lines = vagary.rng(1), {}
    local function text()
      return (" "):rep(rng:pick { 0, 3, 12, 60, 250 }):gsub(" ", function()
        return string.char(97 + rng:integer(0, rng:pick { 2, 25 }))
      end)
    end
    for i = 1, 200 do
      lines[i] = text() .. "," .. text()
    end
    local script = [[
import difflib, sys
for line in sys.stdin: print(difflib.SequenceMatcher(None, *line.strip().split(",")).ratio())]]
    local path = support.write(dir / "pairs", table.concat(lines, "\n"))
    local ratios = support.shell(("python3 -c %s < %s"):format(support.quote(script), path)).out
    local next_ratio = ratios:gmatch("%S+")
    for _, line in ipairs(lines) do
      assert.near(tonumber(next_ratio()), tiles.likeness(line:match("(.*),(.*)")), 1e-12)
    end
  end)
end)

describe("the usual text of a Sokoban level", function()
  it("may have a title and short rows, also as a map", function()
    local level = "; 1\n\n#####\n#@  ###\n# $  .#\n#  ####\n####\n"
    local kinds = { wall = "#", floor = " ", player = "@", crate = "$", target = "." }
    local map = assert(vagary.tiles({ kinds = kinds }).parse(level))
    assert.same({ 7, 5 }, { map.width, map.height })
    assert.equal("dRRR", vagary.tiles.sokoban(level).moves)
    assert.equal("dRRR", vagary.tiles.sokoban(map).moves)
  end)
end)
