-- Pictures of 48 x 48 from a sample that wraps, by its squares of 3 x 3. Neither side is charged
-- for learning those. The answer is how many different ones there are, in the sample for the peer
-- and at most that in our results. $VAGARY_DATA/wfc may hold more samples.
local files = require "vagary.storage.files"
local scenes = require "vagary.output.scenes"
local vagary = require "vagary"

local SIDE, COUNT = 48, 5

local PIPES = [[
............ .####..####. .#..#..#oo#. .#..####oo#. .#.....####. .###.....#..
...#.....#.. ...#.###.#.. ...###o###.. .....###.... ............ ............]]

local function squares_in(pictures)
  local seen, count = {}, 0
  for _, picture in ipairs(pictures) do
    for at = 0, (SIDE - 2) * (SIDE - 2) - 1 do
      local square = tostring(picture:part(at // (SIDE - 2) + 1, at % (SIDE - 2) + 1, 3, 3))
      count, seen[square] = count + (seen[square] and 0 or 1), true
    end
  end
  return count
end

local function row(name, sample, symmetry)
  local function prepare()
    local options = { examples = sample, size = SIDE, edges = false }
    options.mirrored, options.turned = symmetry == 2, symmetry == 8
    local domain, rng, made, pixels = vagary.tiles(options), vagary.rng(1), {}, {}
    for at = 0, sample.width * sample.height - 1 do
      local color = { sample:get(at % sample.width + 1, at // sample.width + 1) }
      table.move(color, 1, 4, #pixels + 1, pixels)
    end
    local function work()
      for i = 1, COUNT do
        made[i] = domain.random(rng)
      end
    end
    local input = { pixels = pixels, width = sample.width, height = sample.height }
    input.side, input.symmetry, input.count = SIDE, symmetry, COUNT
    return work, input, function()
      return { squares_in(made) }
    end
  end
  return {
    name = "A picture like " .. name,
    peer = { "wavefunctioncollapse", "weaving_peer.cjs" },
    per = COUNT,
    prepare = prepare,
    agree = function(ours, theirs)
      return ours[1] <= theirs[1] and ours[1] > theirs[1] / 4
    end,
  }
end

local colors = { ["#"] = "#404860", o = "#e5433f" }
local rows = { row("some pipes", scenes.sprite(PIPES, colors), 8) }
local folder = (os.getenv("VAGARY_DATA") or "none") .. "/wfc/"
for _, name in ipairs(files.list(folder) or {}) do
  local is_upright = name:find("^Flowers") or name:find("^Skyline") or name:find("^Village")
  rows[#rows + 1] = row(name, assert(vagary.image.read(folder .. name)), is_upright and 2 or 8)
end
return rows
