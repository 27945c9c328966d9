local format = require "vagary.util.format"
local plot = require "vagary.output.plot"
local sections = require "vagary.studies.levels.sections"
local stats = require "vagary.studies.stats"
local tables = require "vagary.util.tables"

--- The sections of the report of `vagary run levels`. Each adds itself to a report, and returns
--- what it measured as rows of `{ measure, value }`.
local figures = {}

local add_strips, opening = sections.strips, sections.opening
local mean, measured = sections.mean, sections.measured

--- The corpus: its size, the notes from reading it, and a level of each style.
---@param report vagary.report
---@param corpus vagary.corpus
---@return vagary.levels.Measure[]
function figures.corpus(report, corpus)
  report:heading("The corpus")
  local styles, strips = corpus:styles(), {}
  for i, style in ipairs(tables.keys(styles)) do
    local level = opening(styles[style][1])
    local label = ("%s: one of %d %s"):format(styles[style][1].name, #styles[style], style)
    strips[i] =
      { label, level, { style = style, path = corpus.jumps and level:play().path or nil } }
  end
  local left_out =
    "The jump model does not suit these levels, so playability and repair are left out."
  local notes = tables.join { corpus.notes, { not corpus.jumps and left_out or nil } }
  if #notes > 0 then
    report:text(table.concat(notes, " "))
  end
  local dots = corpus.jumps and " The dots are the path that the playability check found." or ""
  add_strips(report, strips, { name = "corpus", caption = "A level of each style." .. dots })
  local playable = corpus.jumps
    and mean(corpus, function(level)
      return level:play().playable
    end)
  return measured(report, {
    { "levels", #corpus, "Levels", "22" },
    { "corpus_playable_share", playable, "Levels that pass the playability check" },
  })
end

-- The ending of a measure's name, the runs and the method that it averages, and its description.
local RECIPE_ROWS = {
  { "", "default", "dependent", "our recipe" },
  { "_independent", "default", "independent", "our recipe, independent" },
  { "_paper", "paper", "dependent", "paper's recipe" },
  { "_paper_independent", "paper", "independent", "paper's recipe, independent" },
  { "_paper_slower", "slower", "dependent", "paper's recipe at rate 0.1" },
  { "_channels", "tiles", "dependent", "a channel for each type of tile" },
}

--- Reconstruction: the paper's Figures 3 to 5.
---@param report vagary.report
---@param level vagary.level the one to show
---@param trained table<string, vagary.levels.Trained[]> as `study.autoencoders` gives them
---@return vagary.levels.Measure[]
function figures.reconstruction(report, level, trained)
  report:heading("Reconstruction")
  local look, shown = { style = level:style() }, opening(level)
  local function strip(label, name, method)
    local model = trained[name][1].model
    local marked = tables.merge(look, { changes = model:simplify(shown) })
    return { label, model:reconstruct(shown, method), marked }
  end
  add_strips(report, {
    { "solid or not, as the paper encodes it", trained.paper[1].model:simplify(shown), look },
    strip("paper's recipe, independent", "paper", "independent"),
    strip("paper's recipe, dependent", "paper"),
    strip("our recipe", "default"),
    strip("a channel for each type of tile", "tiles"),
  }, { name = "reconstruction", caption = "Figures 3 and 5. Wrong tiles are framed in red." })
  local entries, sweep = {}, {}
  for i, row in ipairs(RECIPE_ROWS) do
    local value = stats.mean(tables.pluck(trained[row[2]], row[3]))
    entries[i] = { "wrong_tiles" .. row[1], value, "Tiles wrong: " .. row[4] }
  end
  for i, each in ipairs(trained.sweep) do
    local units = each.model.hidden[1]
    local description = ("Tiles wrong: windows of one column, %d hidden"):format(units)
    table.insert(entries, { "wrong_tiles_hidden_" .. units, each.dependent, description })
    sweep[i] = { units .. " hidden", each.model:reconstruct(shown), look }
  end
  add_strips(report, sweep, { name = "hidden-sizes", caption = "Figure 4. Windows of one column." })
  return measured(report, entries)
end

--- The windows of up to two levels of each style, placed by a code of two units.
---@param corpus vagary.corpus
---@param model vagary.level_autoencoder
---@return vagary.plot
local function style_map(corpus, model)
  local styles, names = corpus:styles()
  local series = tables.map(names, function(style)
    local shown = tables.first(styles[style], 2)
    local codes = tables.join(tables.map(shown, function(level)
      return model:encode(level)
    end))
    local name = table.concat(tables.pluck(shown, "name"), ", ")
    return { name = name, x = tables.pluck(codes, 1), y = tables.pluck(codes, 2) }
  end)
  local titles =
    { title = "Windows by their two-unit code", x_label = "unit 1", y_label = "unit 2" }
  return plot.scatter(tables.merge(titles, { series = series }))
end

--- Style recognition: the classifier, the paper's Figure 6, and error as a measure of foreignness.
---@param report vagary.report
---@param corpus vagary.corpus
---@param trained table<string, vagary.levels.Trained[]> as `study.autoencoders` gives them
---@param tests vagary.levels.Test[]
---@return vagary.levels.Measure[]
function figures.styles(report, corpus, trained, tests)
  report:heading("Style recognition")
  local series = tables.map(trained.foreign, function(each)
    return { name = "learnt from " .. each.style, y = each.errors }
  end)
  local bars = { title = "How foreign each level is", y_label = "share of tiles wrong" }
  local names = tables.pluck(corpus, "name")
  bars = plot.bars(tables.merge(bars, { categories = names, series = series }))
  local caption = "Figure 6, and the error of an autoencoder that has seen only one style."
  report:figure(
    { style_map(corpus, trained.map[1].model), bars },
    { name = "styles", caption = caption }
  )
  if #tests == 0 then
    report:text("A classifier needs two classes or more, so there is none here.")
    return {}
  end
  report:text(
    ("A classifier names the source of each window: %s. "):format(
      table.concat(tests[1].styles, ", ")
    )
      .. "In the paper's random split, a test window shares columns with training windows."
  )
  local function accuracy(split)
    local tested = tables.filter(tests, function(test)
      return test[split]
    end)
    return mean(tables.pluck(tested, split), tonumber)
  end
  return measured(report, {
    { "style_accuracy", accuracy("random"), "Accuracy, random split", "82%" },
    { "style_accuracy_clean", accuracy("clean"), "Accuracy with no column in both parts" },
  })
end

--- Adds the pictures of a fault, the paper's repair of it, and ours.
---@param report vagary.report
---@param trial vagary.levels.Trial
---@param plain vagary.level_autoencoder
---@param caption string
local function add_repair(report, trial, plain, caption)
  local fault, strips = trial.fault, {}
  local x, style = math.max(1, fault.x + fault.width // 2 - 20), fault.level:style()
  local names = { "broken", "plain autoencoder", "our repair" }
  for i, level in ipairs { fault.level, plain:reconstruct(fault.level), trial.repaired } do
    local outcome = level:play()
    local path = tables.map(outcome.path, function(place)
      return { x = place.x - x + 1, y = place.y }
    end)
    local look = { style = style, path = path, changes = i == 3 and strips[1][2] or nil }
    strips[i] =
      { names[i] .. (outcome.playable and ": passes" or ": fails"), level:crop(x, 40), look }
  end
  add_strips(report, strips, { name = "repair-" .. fault.kind, caption = caption })
end

--- Repair: the paper's Figures 7 and 8, and the trials.
---@param report vagary.report
---@param trials (vagary.levels.Trial|false)[] false where no fault could be made
---@param plain vagary.level_autoencoder trained by the paper's recipe
---@return vagary.levels.Measure[]
function figures.repair(report, trials, plain)
  report:heading("Repair")
  report:text(
    "Each fault makes a level unplayable. The paper passes the level through its autoencoder. We "
      .. "try the proposals of a denoising one, which has not seen that level, where the player is "
      .. "stuck; if none helps, a step is cut by rule."
  )
  trials = tables.filter(trials, function(trial)
    return trial
  end)
  local by_kind = { wall = {}, trench = {} }
  for _, trial in ipairs(trials) do
    table.insert(by_kind[trial.fault.kind], trial)
  end
  local widest = by_kind.trench[1]
  for _, trial in ipairs(by_kind.trench) do
    widest = trial.fault.width > widest.fault.width and trial or widest
  end
  if by_kind.wall[1] then
    add_repair(report, by_kind.wall[1], plain, "Figure 7. The first wall; changes are in red.")
  end
  if widest then
    add_repair(report, widest, plain, "Figure 8. The first of the widest trenches.")
  end
  local function is_repaired(trial)
    return trial.repaired:play().playable
  end
  local function by_plain(trial)
    return trial.plain
  end
  local function by_network(trial)
    return trial.report.playable and trial.report.method == "network"
  end
  local function is_local(trial)
    local fault, how = trial.fault, trial.report
    return how.first and how.first >= fault.x - 8 and how.last < fault.x + fault.width + 8
  end
  local changed = mean(trials, function(trial)
    return trial.report.changed / (trial.repaired.width * trial.repaired.height)
  end)
  local plainly = " repaired by the plain autoencoder"
  return measured(report, {
    { "faults", #trials, "Faults" },
    { "repaired_share", mean(trials, is_repaired), "Repaired" },
    { "repaired_by_network_share", mean(trials, by_network), "Repaired with no step cut by rule" },
    { "repaired_locally_share", mean(trials, is_local), "Repaired within 8 columns of the fault" },
    { "repair_changed_tiles", changed, "Tiles of the level that a repair changes" },
    { "plain_wall_share", mean(by_kind.wall, by_plain), "Walls" .. plainly, "one shown" },
    { "plain_trench_share", mean(by_kind.trench, by_plain), "Trenches" .. plainly, "none" },
  })
end

--- The paper's generation: its Figure 10, and noise that grows along a level.
---@param report vagary.report
---@param generators vagary.level_generator[]
---@param rng vagary.rng
function figures.generation(report, generators, rng)
  report:heading("Generation from noise")
  report:text("The paper's method. Nothing checks these levels, and each window is drawn alone.")
  for _, generator in ipairs(generators) do
    local function strip(label, noise)
      local level = generator:generate { width = sections.columns, noise = noise, seed = rng }
      return { label, level, { style = "overground" } }
    end
    local strips = tables.map({ 0.01, 0.1, 0.3, 0.6 }, function(noise)
      return strip("noise " .. format.number(noise), noise)
    end)
    strips[5] = strip("noise rising from 0 to 2", function(along)
      return 2 * along
    end)
    local name = "noise-" .. generator.network.sizes[2]
    add_strips(report, strips, { name = name, caption = ("Figure 10; %s."):format(generator) })
  end
end

--- The levels that the searches found.
---@param report vagary.report
---@param found vagary.levels.Found[]
---@param jumps boolean whether the jump model suits them
---@return vagary.levels.Measure[]
function figures.search(report, found, jumps)
  report:heading("Generation by search")
  report:text(
    "Each stretch is decoded from the codes of one or two pieces of the corpus, with noise. "
      .. "FINS arranges the stretches into levels that differ from each other and from the corpus."
  )
  for i, each in ipairs(found) do
    local strips = tables.map(each.chosen, function(level, n)
      return { ("generated/%d-%d.txt"):format(i, n), level }
    end)
    add_strips(report, strips, { name = "search-" .. i, caption = ("Search %d."):format(i) })
  end
  local all = tables.join(tables.pluck(found, "levels"))
  local playable = jumps and mean(all, function(level)
    return level:play().playable
  end)
  local function average(field)
    return mean(tables.join(tables.pluck(found, field)), tonumber)
  end
  return measured(report, {
    { "generated_levels", #all, "Feasible levels in the last populations" },
    { "playable_share", playable, "Playable" },
    { "originality", average("originality"), "Runs of 8 columns that are not in the corpus" },
    { "difference", average("differences"), "Tiles that differ between two levels of a search" },
  })
end

--- A user's level, with the style that it is given, and its repair if there is one.
---@param report vagary.report
---@param level vagary.level
---@param findings { style: string?, foreign: number, repaired: vagary.level?, repair: table? }
---@return string summary
function figures.level(report, level, findings)
  local repair, said = findings.repair, {}
  said[1] = ("%s: %s%% of its tiles are reconstructed wrongly."):format(
    level.name or "The level",
    format.fixed(100 * findings.foreign, 2)
  )
  said[#said + 1] = findings.style and ("Its style is %s."):format(findings.style)
  said[#said + 1] = repair
    and (
      not repair.playable and "It is not playable, and could not be repaired."
      or repair.changed == 0 and "It is playable."
      or ("It was not playable; the %s changed %d tiles in columns %d to %d."):format(
        repair.method,
        repair.changed,
        repair.first,
        repair.last
      )
    )
  local summary = table.concat(said, " ")
  local strips = { { "as given", level, { path = repair and level:play().path } } }
  if repair and repair.changed > 0 then
    local look = { changes = level, path = findings.repaired:play().path }
    strips[2] = { "repaired", findings.repaired, look }
  end
  report:heading("Your level"):text(summary)
  add_strips(report, strips, { name = "your-level" })
  return summary
end

return figures
