local support = require "tests.support"
local vagary = require "vagary"

local levels = vagary.levels

local function flat(width, height)
  return levels.parse((("-"):rep(width) .. "\n"):rep(height - 1) .. ("X"):rep(width), {
    scroll = "right",
  })
end

-- The farthest column for a jump 3 high and 5 across, by trying every move from every foothold.
local function brute_force(level)
  local function open(x, y)
    return x >= 1 and x <= level.width and y >= 1 and y <= level.height and level:get(x, y) == "-"
  end
  local function floor(x, y)
    return y < level.height and not open(x, y + 1)
  end
  local seen, reach = {}, 0
  local function fly(x, y, rises)
    rises = floor(x, y) and 3 or rises
    local key = x .. " " .. y .. " " .. rises
    if seen[key] then
      return
    end
    seen[key], reach = true, math.max(reach, x)
    for dx = -1, 1 do
      if rises > 0 and open(x + dx, y - 1) and (open(x, y - 1) or dx ~= 0 and open(x + dx, y)) then
        fly(x + dx, y - 1, rises - 1)
      end
      if floor(x, y) and open(x + dx, y) then
        fly(x + dx, y, 0)
      elseif not floor(x, y) and open(x + dx, y + 1) then
        fly(x + dx, y + 1, 0)
      end
    end
  end
  fly(1, level.height - 1, 0)
  return reach
end

describe("level:play", function()
  it("climbs exactly the height and crosses exactly the gap that it is given", function()
    local ground = flat(40, 12)
    for height = 1, 6 do
      for gap = 1, 14 do
        local jump = { height = height, gap = gap }
        assert.is_true(ground:fill(9, 12 - height, 3, height, "X"):play(jump).playable)
        assert.is_false(ground:fill(9, 11 - height, 3, height + 1, "X"):play(jump).playable)
        assert.is_true(ground:trench(9, gap):play(jump).playable)
        assert.is_false(ground:trench(9, gap + 1):play(jump).playable)
      end
    end
  end)

  it("says how far the player gets", function()
    local outcome = flat(40, 14):wall(21):play()
    assert.same({ false, 20, 0.5 }, { outcome.playable, outcome.reach, outcome.progress })
    assert.same({ x = 20, y = 13 }, outcome.path[#outcome.path])
    assert.matches("stuck after 20 tiles", tostring(outcome))
    assert.same({}, levels.parse("------\n-----X"):play().path)
  end)

  it("agrees with a brute-force search on random levels", function()
    local rng, playable = vagary.rng(1), 0
    for _ = 1, 150 do
      local level = flat(24, 8)
      for _ = 1, 9 do
        local width, height = rng:integer(1, 5), rng:integer(1, 4)
        level =
          level:fill(rng:integer(3, 24), rng:integer(1, 8), width, height, rng:pick { "X", "-" })
      end
      local outcome = level:play { height = 3, gap = 5 }
      assert.equal(brute_force(level), outcome.reach, tostring(level))
      playable = playable + (outcome.playable and 1 or 0)
    end
    assert.is_true(playable > 20 and playable < 130)
  end)

  it("gives the same answer by its flood as by the search that keeps paths", function()
    local core, rng, stuck = require "vagary.core.level", vagary.rng(2), 0
    for _ = 1, 400 do
      local level = flat(30, rng:pick { 3, 10, 10, 10, 64 })
      for _ = 1, 14 do
        local x, y = rng:integer(1, 30), rng:integer(math.max(1, level.height - 9), level.height)
        local symbol = rng:pick { "X", "X", "X", "-", "-", "%", rng:pick { "X", "-", "M", "F" } }
        level = level:fill(x, y, rng:integer(1, 6), rng:integer(1, 6), symbol)
      end
      local height, gap = rng:integer(1, 5), rng:integer(1, 12)
      local function answer(search)
        local ok, reach, at = search(level._tiles, level.height, level.legend._traits, height, gap)
        return { ok, reach, not ok and (at - 1) // level.height }
      end
      assert.same(answer(core.trace), answer(core.play))
      stuck = stuck + (answer(core.play)[1] and 0 or 1)
    end
    assert.is_true(stuck > 100 and stuck < 300)
  end)

  it("gives a path of single steps through open tiles", function()
    for _, level in ipairs(levels.corpus()) do
      local path = level:play().path
      assert.same({ 1, level.width }, { path[1].x, path[#path].x })
      for i = 2, #path do
        local from, to = path[i - 1], path[i]
        assert.equal(1, math.max(math.abs(to.x - from.x), math.abs(to.y - from.y)))
        assert.truthy(level:get(to.x, to.y):find("[-oE|%%]"))
      end
    end
  end)

  it("knows platforms, hazards, starts and goals", function()
    local shaft = flat(12, 10):fill(6, 3, 7, 7, "X")
    assert.is_false(shaft:play().playable)
    assert.is_true(shaft:fill(1, 6, 5, 1, "%"):play().playable)
    assert.is_false(shaft:fill(1, 6, 5, 1, "X"):play().playable)
    assert.is_true(shaft:fill(8, 1, 1, 1, "M"):play().playable)
    assert.is_true(shaft:fill(5, 9, 1, 1, "F"):play().playable)
    local legend = { X = { "solid" }, ["-"] = { "empty" }, ["^"] = { "hazard" } }
    assert.is_false(levels.parse("-----^--\nXXXXXXXX", { legend = legend }):play().playable)
  end)

  it("climbs a level that scrolls up", function()
    local storey = ("----\n"):rep(3) .. "%%%%\n"
    assert.is_true(levels.parse(storey:rep(6)):play().playable)
    assert.equal(5, levels.parse(storey:rep(6)):play({ height = 3 }).reach)
  end)

  it("passes the fifteen Mario levels, and fails them with a wall or a trench", function()
    local folder = support.outside("smb")
    if not folder then
      return pending("needs the Video Game Level Corpus")
    end
    local corpus = levels.corpus(folder)
    assert.equal(15, #corpus)
    for _, level in ipairs(corpus) do
      assert.is_true(level:play().playable, level.name)
      assert.is_false(level:wall(60):play().playable, level.name)
      assert.is_false(level:trench(15, 24):play().playable, level.name)
    end
  end)
end)
