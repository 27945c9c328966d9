-- The tables and figures of the study of visual styles.
local format = require "vagary.util.format"
local gallery = require "vagary.output.gallery"
local plot = require "vagary.output.plot"
local published = require "vagary.studies.ships.published"
local stats = require "vagary.studies.stats"
local tables = require "vagary.util.tables"

local figures = {}

local METHODS = { fi2pop = "FI-2pop", fins = "FINS", fins_all = "FINS all" }
local AXES = {
  B = { "top", "aspect" },
  O = { "outline", "solidity" },
  H = { "middle_y", "middle_x" },
  S = { "1 − middle_y", "1 − top" },
}

-- A table's columns: the measure, its heading, and its digits.
local QUALITY = {
  { "feasible", "Feasible", 1 },
  { "best", "Best", 2 },
  { "first_term", "Its first term", 2 },
  { "second_term", "Second term", 2 },
  { "third_term", "1 − mismatch", 2 },
}
local DIVERSITY = {
  { "nearest_neighbor", "Nearest neighbour", 3 },
  { "inter_cluster", "Inter-cluster", 3 },
  { "intra_cluster", "Intra-cluster", 3 },
  { "cluster_size", "Cluster size", 1 },
  { "dunn", "Dunn index", 2 },
}

---@param row vagary.ships.Row
---@return string
local function method_of(row)
  return METHODS[row.method] or row.method
end

--- The rows of each style, in the order of first appearance. A group's place picks its palette.
---@param rows vagary.ships.Row[]
---@return vagary.ships.Row[][]
local function by_style(rows)
  local groups, named = {}, {}
  for _, row in ipairs(rows) do
    if not named[row.style] then
      named[row.style] = {}
      groups[#groups + 1] = named[row.style]
    end
    table.insert(named[row.style], row)
  end
  return groups
end

---@param row table
---@param column table
---@return string
local function mean_and_deviation(row, column)
  local name, digits = column[1], column[3]
  local mean, deviation = format.fixed(row[name], digits), format.fixed(row[name .. "_sd"], digits)
  return row[name] == row[name] and ("%s (%s)"):format(mean, deviation) or "–"
end

---@param report vagary.report
---@param rows vagary.ships.Row[]
---@param columns table[]
---@param caption string
local function add_table(report, rows, columns, caption)
  local cells = tables.map(rows, function(row)
    local paper, line = (published[row.style] or {})[row.method], { row.style, method_of(row) }
    for i, column in ipairs(columns) do
      local note = paper and "paper " .. mean_and_deviation(paper, column)
      line[i + 2] = { mean_and_deviation(row, column), note = note }
    end
    return line
  end)
  local headings = tables.join { { "Style", "Method" }, tables.pluck(columns, 2) }
  report:table(headings, cells, { caption = caption })
end

---@param report vagary.report
---@param groups vagary.ships.Row[][]
---@param domain vagary.Domain
local function add_champions(report, groups, domain)
  local pictures, labels = {}, {}
  for m = 1, #groups[1] do
    for palette, group in ipairs(groups) do
      local row = group[m] or {}
      pictures[#pictures + 1] = row.champion
          and domain.express(row.champion):draw { palette = palette }
        or false
      labels[#pictures] = row.style and ("%s, %s"):format(row.style, method_of(row)) or ""
    end
  end
  report:figure(gallery(pictures, { columns = #groups, labels = labels }), {
    name = "figure-3",
    scale = 2,
    caption = "Figure 3. The fittest ship of all the runs, for each method and style.",
  })
end

---@param report vagary.report
---@param group vagary.ships.Row[]
local function add_ranges(report, group)
  local style = group[1].style
  local axes = AXES[style] or { "first feature", "second feature" }
  local range = AXES[style] and { 0, 1 }
  local plots = tables.map(group, function(row)
    return plot.expressive_range {
      title = ("%s, %s"):format(style, method_of(row)),
      x = row.x,
      y = row.y,
      x_label = axes[1],
      y_label = axes[2],
      x_range = range,
      y_range = range,
      bins = 25,
      width = 340,
      height = 310,
    }
  end)
  report:figure(plots, {
    name = "figure-4-" .. style,
    caption = ("Figure 4, style %s. Where the last ships of all the runs lie."):format(style),
  })
end

---@param report vagary.report
---@param group vagary.ships.Row[]
---@param palette integer
---@param domain vagary.Domain
local function add_medoids(report, group, palette, domain)
  local columns, pictures, labels = 1, {}, {}
  for _, row in ipairs(group) do
    columns = math.max(columns, #row.medoids)
  end
  for _, row in ipairs(group) do
    for i = 1, columns do
      local schema = row.medoids[i]
      pictures[#pictures + 1] = schema and domain.express(schema):draw { palette = palette }
        or false
      labels[#pictures] = schema and method_of(row) or ""
    end
  end
  local caption = "Figure 5, style %s. The medoids of the run whose clusters lie furthest apart."
  report:figure(gallery(pictures, { columns = columns, labels = labels }), {
    name = "figure-5-" .. group[1].style,
    caption = caption:format(group[1].style),
  })
end

--- Each two methods of a style, compared on one measure.
---@param groups vagary.ships.Row[][]
---@param measure string
---@return table[] tests { style, a, b, difference, p, normality }
local function compare(groups, measure)
  local tests = {}
  for _, group in ipairs(groups) do
    for i, a in ipairs(group) do
      for j = i + 1, #group do
        local ours, theirs = a.samples[measure], group[j].samples[measure]
        tests[#tests + 1] = {
          a.style,
          ("%s − %s"):format(method_of(a), method_of(group[j])),
          a[measure] - group[j][measure],
          (stats.welch(ours, theirs)),
          math.min(stats.shapiro_wilk(ours), (stats.shapiro_wilk(theirs))),
        }
      end
    end
  end
  for i, p in ipairs(stats.bonferroni(tables.pluck(tests, 4))) do
    tests[i][4] = { p, strong = p < 0.05 }
  end
  return tests
end

---@param report vagary.report
---@param groups vagary.ships.Row[][]
---@param column table
local function add_tests(report, groups, column)
  local tests = compare(groups, column[1])
  local caption = "%s: Welch's tests, with Bonferroni's correction; bold is under 0.05. "
    .. "Normality is the lesser Shapiro–Wilk p of the two; if it is small, the test is rough."
  if #tests > 0 then
    local headings = { "Style", "Methods", "Difference", "p", "Normality" }
    report:table(headings, tests, { caption = caption:format(column[2]) })
  end
end

---@param rows vagary.ships.Row[]
---@param domain vagary.Domain
---@return { name: string, ship: vagary.ship, image: vagary.image }[]
function figures.sprites(rows, domain)
  local sprites = {}
  for palette, group in ipairs(by_style(rows)) do
    for _, row in ipairs(group) do
      for i = row.champion and 0 or 1, #row.medoids do
        local ship = domain.express(row.medoids[i] or row.champion)
        local name = ("%s-%s-%s.png"):format(row.style, row.method, i > 0 and i or "best")
        sprites[#sprites + 1] =
          { name = name, ship = ship, image = ship:draw { palette = palette } }
      end
    end
  end
  return sprites
end

---@param report vagary.report
---@param rows vagary.ships.Row[]
---@param domain vagary.Domain
function figures.add_all(report, rows, domain)
  local groups = by_style(rows)
  if #groups == 0 then
    return
  end
  local note = " Means over the runs, with deviations in brackets. The paper's values are for"
    .. " its own sheet of parts, with 50 runs of 100 generations of 100."
  report:heading("Quality")
  add_champions(report, groups, domain)
  add_table(
    report,
    rows,
    QUALITY,
    "Table 1. The feasible ships, and the best, at the end of a run." .. note
  )
  report:heading("Diversity")
  for palette, group in ipairs(groups) do
    add_medoids(report, group, palette, domain)
  end
  add_table(
    report,
    rows,
    DIVERSITY,
    "Table 2. The spread of a run's last ships, and their clusters." .. note
  )
  report:heading("Expressive range")
  for _, group in ipairs(groups) do
    add_ranges(report, group)
  end
  report:heading("Significance")
  add_tests(report, groups, QUALITY[2])
  add_tests(report, groups, DIVERSITY[1])
  if rows[1].medoids[1] then
    report
      :heading("The metrics")
      :figure(domain.express(rows[1].medoids[1]):draw { explain = true }, {
        name = "figure-2",
        caption = "Figure 2. What each metric weighs, in red, on one ship.",
      })
  end
end

return figures
