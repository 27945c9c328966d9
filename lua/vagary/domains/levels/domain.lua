-- Levels as a search domain. A genome is a style and a sequence of stretches.
local autoencoder = require "vagary.domains.levels.autoencoder"
local check = require "vagary.util.check"
local corpus = require "vagary.domains.levels.corpus"
local drawing = require "vagary.domains.levels.drawing"
local ends = require "vagary.domains.levels.ends"
local errors = require "vagary.util.errors"
local fitting = require "vagary.domains.levels.fitting"
local genomes = require "vagary.domains.levels.genomes"
local level = require "vagary.domains.levels.level"
local measures = require "vagary.domains.levels.measures"
local memo = require "vagary.storage.memo"
local play = require "vagary.domains.levels.play"
local progress = require "vagary.util.progress"
local seeds = require "vagary.util.seeds"
local size = require "vagary.domains.size"
local stretches = require "vagary.domains.levels.stretches"
local tables = require "vagary.util.tables"
local tidy = require "vagary.domains.levels.tidy"

local domain = {}

--- What kind of levels to search for.
---@class vagary.levels.Options
---@field corpus? string|vagary.level|vagary.level[] a folder or levels; ours unless given
---@field autoencoder? vagary.level_autoencoder one with "tiles" channels is trained unless given
---@field width? integer a level's length, at least 24; that of the corpus's longest, up to 128
---@field height? integer must be that of the corpus. For levels that scroll up the two change
--- places, and a `width` on its own is the older spelling of their length
---@field size? integer short for a square, which needs a corpus of that height
---@field styles? string[] of "overground", "underground" and "treetops"; all that the corpus has
---@field jump? vagary.levels.Jump|false false leaves out the constraint `playable`, as does a game
--- that the check does not fit
---@field blend? number the chance that a stretch tries to lay two pieces over each other; 0.8
---@field noise? number the variance of the noise added to a stretch's codes; 0.01 unless given
---@field copy? integer the most columns in a row that may match the corpus; 24 unless given
---@field seed? integer|vagary.rng for training the autoencoder; 1 unless given

local SHORTEST, USUAL, LONGEST = 24, 128, 1 << 14
local STYLES = { "overground", "underground", "treetops" }
local RULES = tables.merge(size.rules(), {
  corpus = corpus.rule,
  autoencoder = { "vagary.level_autoencoder" },
  styles = { "table", each = { "string", choices = STYLES } },
  jump = { "table|boolean" },
  blend = { "number", default = 0.8, min = 0, max = 1 },
  noise = { "number", default = 0.01, min = 0 },
  copy = { "integer", default = 24, min = 1 },
  seed = seeds.rule,
})

--- The stock of each style wanted, and the names of those styles.
---@param levels vagary.level[] as the model sees them
---@param source vagary.level[] the same levels upright, which is how their styles are told
---@param wanted? string[]
---@param maker vagary.levels.Maker
---@return table<string, vagary.levels.Stock>
---@return string[]
local function stocks_of(levels, source, wanted, maker)
  local stocks = {}
  for _, style in ipairs(wanted or STYLES) do
    local members = {}
    for i, each in ipairs(source) do
      members[#members + 1] = each:style() == style and levels[i] or nil
    end
    if wanted and #members == 0 then
      errors.raise("levels: styles: the corpus has no %s level", style)
    end
    stocks[style] = #members > 0 and stretches.stock(members, maker) or nil
  end
  if not next(stocks) then
    errors.raise("levels: styles: expected at least one")
  end
  return stocks, tables.keys(stocks)
end

--- One stock of all the levels, under the name of each style, and the first of those names. The
--- styles are Mario's, and would only split the corpus of another game at random.
---@param levels vagary.level[]
---@param maker vagary.levels.Maker
---@return table<string, vagary.levels.Stock>
---@return string[]
local function pooled_stock(levels, maker)
  local stocks, stock = {}, stretches.stock(levels, maker)
  for _, style in ipairs(STYLES) do
    stocks[style] = stock
  end
  return stocks, { STYLES[1] }
end

--- The constraints. Each violation is at most 1/2, so that their sum is at most 1.
---@param levels vagary.level[] the corpus as the autoencoder sees it
---@param jump? vagary.levels.Jump
---@param copy integer
---@return table<string, fun(level: vagary.level): number>
local function constraints(levels, jump, copy)
  local copied = measures.copies(levels, copy + 1)
  return {
    original = function(artifact)
      return copied(artifact) / 2
    end,
    playable = jump and function(artifact)
      return (1 - play.outcome(artifact, jump).progress) / 2
    end,
  }
end

--- The moves that levels are checked with, if they are checked.
---@param given? vagary.levels.Jump|boolean
---@param source vagary.level[]
---@return vagary.levels.Jump?
local function jump_for(given, source)
  if given then
    play.insist(source[1].legend, "levels: jump")
    return play.jump(given ~= true and given or nil, "levels: jump")
  end
  local misfit = given == nil and fitting.misfit(source)
  if misfit then
    progress.warn(("levels are not checked for playability: %s. %s"):format(misfit, play.advice))
  end
  return given == nil and not misfit and play.jump(nil, "levels: jump") or nil
end

--- The ends that suit a game. Only a level that is crossed to its far side needs plain ones.
---@param encoding vagary.levels.Channels
---@param jump? vagary.levels.Jump
---@return vagary.levels.Ends
local function ends_for(encoding, jump)
  local rules = jump and play.rules(encoding.legend, jump)
  if rules and encoding.scroll == "up" then
    return ends.floored(encoding.legend, rules.height)
  end
  return ends.plain(rules and rules.goal == "end" and ends.lead or 0)
end

--- The length that the options ask for, along the way that the player travels, if they ask for one.
--- The other side cannot be chosen: it is the breadth of the corpus.
---@param options table already checked
---@param breadth integer
---@param scroll "right"|"up"
---@return integer?
local function length_of(options, breadth, scroll)
  local width, height = size.given(options, "levels")
  local sides, along, across = { width = width, height = height }, "width", "height"
  if scroll == "up" and height then
    along, across = "height", "width"
  end
  if sides[across] and sides[across] ~= breadth then
    errors.expected("levels: " .. across, ("that of the corpus, %d"):format(breadth), sides[across])
  end
  local rule = { "integer", min = SHORTEST, max = LONGEST, optional = true }
  return check.value(sides[along], "levels: " .. along, rule)
end

--- The tiles in a level.
---@param length? integer
---@param levels vagary.level[]
---@return integer
local function area_of(length, levels)
  local longest = SHORTEST
  for _, each in ipairs(levels) do
    longest = math.max(longest, each.width)
  end
  local area = (length or math.min(longest, USUAL)) * levels[1].height
  return check.value(area, "levels: the tiles in a level", { "integer", max = level.max_area })
end

local our_model -- trained once for the default domain

---@param options vagary.levels.Options
---@param source vagary.level[]
---@return vagary.level_autoencoder
local function model_for(options, source)
  local ours = not (options.corpus or options.autoencoder or options.seed)
  local seed = options.seed or 1
  local function train()
    return autoencoder.new { corpus = source, channels = "tiles", seed = seed }
  end
  local model = options.autoencoder
    or ours and our_model
    or type(seed) == "number" and memo({ source, seed }, train)
    or train()
  our_model = ours and model or our_model
  return model
end

--- The domain.
---@param given? vagary.levels.Options
---@param join? vagary.levels.Join in place of the decoder, for the study's baseline
---@return table
function domain.new(given, join)
  local options = check.options(given, "levels", RULES)
  local source = corpus.levels(options.corpus, "levels: corpus")
  local jump = jump_for(options.jump, source)
  local model = model_for(options, source)
  local encoding, height = model._encoding, model.height
  local unmarked = ends.unmarker(encoding.legend)
  local levels = tables.map(source, function(each)
    local simple = encoding:simplified(each)
    return simple:_splice(1, unmarked(simple._tiles))
  end)
  local maker = { model = model, blend = options.blend, noise = options.noise }
  maker.needs, maker.join = tidy.needs(levels, encoding.scroll), join or stretches.decoded
  local is_for_jumps = corpus.is_for_jumps(source)
  local stocks, styles
  if options.styles or is_for_jumps then
    stocks, styles = stocks_of(levels, source, options.styles, maker)
  else
    stocks, styles = pooled_stock(levels, maker)
  end
  local length = length_of(options, height, encoding.scroll)
  local area, frame = area_of(length, levels), ends_for(encoding, jump)
  local self = genomes.operators(stocks, styles, maker, area - frame.columns * height)
  local started = not (jump and is_for_jumps) and ends.starter(encoding, jump)
  function self.express(genome)
    local tiles = unmarked(table.concat(genome.stretches))
    tiles = frame.around(tiles, stocks[genome.style], (area - #tiles) // height)
    local made = level.new(tiles, height, { legend = encoding.legend }):_turned(encoding.scroll)
    return started and started(made) or made
  end
  self.draw = drawing.level
  self.constraints = constraints(levels, jump, options.copy)
  self.features, self.metrics = measures.features, measures.metrics(levels)
  return self
end

return domain
