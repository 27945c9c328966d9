-- How often each distance agrees with people about which of two levels is more like a third.
--
-- `data` is a folder of games, or one game. A game has its levels as tiles/01.txt and so on. Each
-- NAME.csv beside those has the columns shown, nearer, farther and people, and the folder NAME may
-- hold the pictures that those people saw, as 01.png and so on.
local lfs = require "lfs"
local vagary = require "vagary"

local distances = vagary.distances

local CREDIT = "The published rows, and the judgements of Zelda and Candy Crush, are from Berns, \z
  Volz, Tokarchuk, Snodgrass and Guckelsberger (CHI 2024), whose 456 participants judged the \z
  levels. The weights in looks were chosen with Zelda's judgements in view."

-- Shares of that study's answers, for a game's coloured blocks and then its own pictures.
local PUBLISHED = {
  { "The majority of the other people", zelda = { 0.744, 0.711 }, candy = { 0.700, 0.627 } },
  { "DreamSim (published)", zelda = { 0.747, 0.705 }, candy = { 0.664, 0.605 } },
  { "CLIP (published)", zelda = { 0.649, 0.672 }, candy = { 0.633, 0.567 } },
  { "The best with no network (published)", zelda = { 0.700, 0.633 }, candy = { 0.619, 0.545 } },
}

local experiment = vagary.experiment {
  name = "likeness",
  title = "What people see as alike",
  summary = "The share of people's judgements that each distance agrees with. Chance is 0.5.",
  parameters = {
    { "data", nil, "a folder of judgements; without it, caves that are moved", type = "path" },
    { "epochs", 1000, "of the autoencoder's training", min = 1 },
  },
}
local p, report = experiment.parameters, experiment.report

--- The names in a folder that match a pattern, in order of their length and then their letters.
---@param folder string
---@param pattern string
---@return string[]
local function names_in(folder, pattern)
  local names = {}
  if lfs.attributes(folder, "mode") == "directory" then
    for name in lfs.dir(folder) do
      names[#names + 1] = not name:find("^%.") and name:lower():find(pattern) and name or nil
    end
  end
  table.sort(names, function(a, b)
    return #a < #b or #a == #b and a < b
  end)
  return names
end

---@param path string
---@return string
local function text_of(path)
  local file <close>, problem = io.open(path, "rb")
  local text = file and file:read("a") or experiment:fail(problem or path .. ": cannot be read")
  return (text:gsub("^\239\187\191", ""))
end

--- The rows of a table, whatever the case of its columns' names.
---@param path string
---@return vagary.Judgement[]
local function judgements_in(path)
  local is_read, rows = pcall(vagary.csv.read, path)
  if not is_read then
    experiment:fail(tostring(rows))
  end
  local judgements = {}
  for i, row in ipairs(rows) do
    judgements[i] = {}
    for column, value in pairs(row) do
      judgements[i][column:lower()] = value
    end
  end
  return judgements
end

--- A game's levels as maps of one domain, which has a kind for each symbol in them.
---@param folder string
---@return vagary.map[]
---@return vagary.Domain
local function maps_in(folder)
  local names, kinds, maps = names_in(folder, "%.txt$"), {}, {}
  for _, name in ipairs(names) do
    for symbol in text_of(folder .. "/" .. name):gmatch("[!-\127\194-\244][\128-\191]*") do
      kinds["kind " .. symbol] = symbol
    end
  end
  if not next(kinds) then
    experiment:fail(folder .. ": expected levels, as 01.txt and so on")
  end
  local read = vagary.tiles({ kinds = kinds }).read
  for i, name in ipairs(names) do
    local map, problem = read(folder .. "/" .. name)
    maps[i] = map or experiment:fail(tostring(problem))
  end
  return maps, vagary.tiles { kinds = kinds, width = maps[1].width, height = maps[1].height }
end

--- A set of judgements, with what they are about.
---@class likeness.Set
---@field game string
---@field name string
---@field judgements vagary.Judgement[]
---@field maps vagary.map[]
---@field domain vagary.Domain
---@field pictures vagary.image[]

---@param folder string
---@param sets likeness.Set[] to add to
local function add_game(folder, sets)
  for _, file in ipairs(names_in(folder, "%.csv$")) do
    local set = { game = folder:match("([^/]+)/*$"), name = file:sub(1, -5), pictures = {} }
    set.judgements = judgements_in(folder .. "/" .. file)
    set.maps, set.domain = maps_in(folder .. "/tiles")
    local is_sound, fault = pcall(vagary.agreement, set.maps, set.judgements)
    if not is_sound then
      local message = "%s/%s: %s; the first row must be shown,nearer,farther,people"
      experiment:fail(message:format(folder, file, tostring(fault):gsub(".*agreement: ", "")))
    end
    for i, name in ipairs(names_in(folder .. "/" .. set.name, "%.png$")) do
      local picture, problem = vagary.image.read(("%s/%s/%s"):format(folder, set.name, name))
      set.pictures[i] = picture or experiment:fail(tostring(problem))
    end
    table.insert(sets, set)
  end
end

--- Judgements that need no people: a cave is more like itself, moved, than like another.
---@return likeness.Set
local function moved_caves()
  local domain, count = vagary.tiles { layout = "caves" }, 12
  local set = { game = "caves", name = "moved", domain = domain }
  set.maps, set.pictures, set.judgements = {}, {}, {}
  for i = 1, count do
    set.maps[i] = domain.random(experiment.rng)
    set.maps[count + i] = domain.parse((tostring(set.maps[i]):gsub("([^\n]+)(....)\n", "%2%1\n")))
    for other = 1, count do
      set.judgements[#set.judgements + 1] = other ~= i
          and { shown = i, nearer = count + i, farther = other }
        or nil
    end
  end
  for i, map in ipairs(set.maps) do
    set.pictures[i] = map:draw()
  end
  return set
end

local sets = { not p.data and moved_caves() or nil }
if p.data then
  add_game(p.data, sets)
  for _, name in ipairs(#sets == 0 and names_in(p.data, ".") or {}) do
    add_game(p.data .. "/" .. name, sets)
  end
  if #sets == 0 then
    experiment:fail(p.data .. ": expected a CSV of judgements, there or in a game's folder")
  end
end

--- The code of DeLeNoX's autoencoder, after it has learnt a set's own levels.
---@param set likeness.Set
---@param epochs integer
---@return fun(map: vagary.map): vagary.vector
local function encoder(set, epochs)
  local inputs, rng = {}, experiment.rng:split("encoder", set.game)
  for i, map in ipairs(set.maps) do
    inputs[i] = set.domain.input(map)
  end
  local net = vagary.network { sizes = { #inputs[1], 64, #inputs[1] }, tied = true, seed = rng }
  local recipe = { epochs = epochs, corruption = 0.1, rate = 0.03, weight_decay = 3e-5, seed = rng }
  net:train(inputs, nil, recipe)
  return function(map)
    return net:encode(set.domain.input(map))
  end
end

--- Each distance's name in words, the items that it is given, and its options.
---@param set likeness.Set
---@return { [1]: string, [2]: any[], [3]: vagary.AgreementOptions }[]
local function contenders(set)
  local maps, input = set.maps, set.domain.input
  return {
    { "Looks, from the tiles", maps, { distance = "looks" } },
    { "Looks, from the picture", set.pictures, { distance = "looks" } },
    {
      "Looks, up to mirror and flip",
      maps,
      { distance = distances.up_to("looks", { "mirror", "flip" }) },
    },
    { "Tiles that differ", maps, { features = input, distance = "hamming" } },
    { "Cosine of the tiles", maps, { features = input, distance = distances.cosine() } },
    { "Patterns of 2 x 2", maps, { distance = distances.patterns() } },
    { "Patterns of 3 x 3", maps, { distance = distances.patterns { size = 3 } } },
    { "Edits of columns", maps, { distance = distances.edit() } },
    { "Compression", maps, { distance = distances.compression() } },
    { "Our autoencoder, trained", maps, { features = encoder(set, p.epochs) } },
    { "Our autoencoder, untrained", maps, { features = encoder(set, 0) } },
  }
end

--- The agreement of looks over the judgements in which one level has no part.
---@param level integer
---@param items any[]
---@param set likeness.Set
---@return number|string
local function without(level, items, set)
  local others = {}
  for _, one in ipairs(set.judgements) do
    local has_part = one.shown == level or one.nearer == level or one.farther == level
    others[#others + 1] = not has_part and one or nil
  end
  return items[1] and others[1] and vagary.agreement(items, others, { distance = "looks" }) or ""
end

local columns, summary, results, left_out = { "Distance" }, {}, {}, {}
for s, set in ipairs(sets) do
  columns[s + 1] = ("%s, %s"):format(set.game, set.name)
  for row, contender in ipairs(contenders(set)) do
    local name, items, options = table.unpack(contender)
    local share = items[1] and vagary.agreement(items, set.judgements, options) or ""
    summary[row] = summary[row] or { name }
    summary[row][s + 1] = share
    table.insert(results, { game = set.game, shown = set.name, distance = name, agreement = share })
  end
  for level = 1, #set.maps do
    local row = { game = set.game, shown = set.name, left_out = level }
    row.tiles, row.picture = without(level, set.maps, set), without(level, set.pictures, set)
    table.insert(left_out, row)
  end
end
for _, published in ipairs(p.data and PUBLISHED or {}) do
  local row = { published[1] }
  for s, set in ipairs(sets) do
    local shares = published[set.game:lower():match("%a+")] or {}
    row[s + 1] = shares[({ blocks = 1, pictures = 2 })[set.name]] or ""
  end
  table.insert(summary, row)
end

for s, set in ipairs(sets) do
  local sheet =
    vagary.gallery(set.pictures[1] and set.pictures or set.maps, { numbered = true, columns = 6 })
  report:figure(sheet, { caption = columns[s + 1] })
end
local NO_PEOPLE =
  "No people judged these: each cave is taken to be more like itself, moved by four \z
  tiles, than like any other. For people's judgements, give data=FOLDER."
report
  :heading("Agreement")
  :table(columns, summary, { digits = 3, caption = p.data and CREDIT or NO_PEOPLE })
local LEFT_OUT = { "game", "shown", "left_out", "tiles", "picture" }
report:heading("Looks, with each level left out"):table(LEFT_OUT, left_out, {
  digits = { tiles = 3, picture = 3 },
  labels = { "Game", "Shown as", "Level left out", "From the tiles", "From the picture" },
  caption = "If a figure rested on one level, it would fall in that level's row.",
})
experiment:results({ "game", "shown", "distance", "agreement" }, results)
experiment:save("left_out.csv", vagary.csv.encode(LEFT_OUT, left_out))
report:links { { "results.csv", "Every distance" }, { "left_out.csv", "Each level left out" } }
