-- A default call of `generate` on each of some Tiled maps, and how its five results compare with
-- it.
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local experiment = vagary.experiment {
  name = "real_maps",
  title = "More maps like these",
  summary = "Five maps from each Tiled map, with no options.",
  parameters = {
    { "maps", "docs/village/village.tmx", "Tiled maps, with commas between them" },
    { "runs", 3, "seeds", min = 1 },
  },
}

local function stacks_of(cells)
  local codes, counts = {}, {}
  for at = 1, #cells // 2 do
    codes[at] = ("I2"):unpack(cells, 2 * at - 1)
    counts[codes[at]] = (counts[codes[at]] or 0) + 1
  end
  return codes, counts
end

-- The share of the example's cells that have changed, plain ground aside; that of its stacks kept.
local function compared(example, map)
  local old, counts = stacks_of(example:_cells_in(map.legend))
  local new, kept = stacks_of(map._cells)
  local most, marked, changed = math.max(table.unpack(counts)), 0, 0
  for at, code in ipairs(old) do
    if counts[code] < most then
      marked, changed = marked + 1, changed + (new[at] ~= code and 1 or 0)
    end
  end
  return changed / marked, #tables.keys(kept) / #counts, #counts
end

local rows = {}
for path in experiment.parameters.maps:gmatch("[^,]+") do
  local name, example = path:match("([^/]*)%.%w+$"), assert(vagary.tiles.read(path))
  local row = { name, 0, 0, 1, 1 }
  for run = 1, experiment.parameters.runs do
    local began, seed = os.clock(), experiment.rng:split(name, run):integer(1, 1 << 30)
    local found =
      vagary.generate { domain = vagary.tiles { examples = path }, count = 5, seed = seed }
    row[3] = math.max(row[3], os.clock() - began)
    for _, one in ipairs(found) do
      local changed, kept, stacks = compared(example, one.artifact)
      row[2], row[4], row[5] = stacks, math.min(row[4], changed), math.min(row[5], kept)
    end
    if run == 1 then
      local sheet = vagary.gallery({ example, table.unpack(found) }, { columns = 3 })
      experiment.report:heading(name):figure(sheet, { name = name })
    end
  end
  rows[#rows + 1] = row
end
local COLUMNS = { "map", "stacks", "most_seconds", "least_changed", "least_kept" }
experiment:results(COLUMNS, rows)
experiment.report:table(COLUMNS, rows)
