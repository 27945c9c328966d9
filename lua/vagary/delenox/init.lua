local Loop = require "vagary.delenox.loop"
local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local errors = require "vagary.util.errors"
local framed_file = require "vagary.storage.framed_file"
local lazy = require "vagary.util.lazy"
local measures = require "vagary.delenox.measures"
local options = require "vagary.delenox.options"
local seeds = require "vagary.util.seeds"
local tables = require "vagary.util.tables"
local transformation = require "vagary.delenox.transformation"

--- DeLeNoX (Liapis, Martínez, Togelius and Yannakakis 2013): searches for novel content take turns
--- with an autoencoder that learns, from what they found, the features by which novelty is judged.
local delenox = {}

lazy.fields(delenox, {
  figures = "vagary.studies.delenox.figures",
  study = "vagary.studies.delenox.study",
})

--- A new loop, which does nothing until it is stepped. `vagary.delenox { ... }` is the same.
---@param given vagary.DelenoxOptions
---@return vagary.Delenox
function delenox.new(given)
  local settings = options.settle(given)
  local rng = seeds.stream(settings.seed)
  transformation.check(settings, rng:split("check"))
  return setmetatable({
    domain = settings.domain,
    iterations = settings.iterations,
    name = settings.name or settings.mode,
    _settings = settings,
    _summaries = {},
    _state = { rng = rng, history = {}, legacies = {} },
  }, Loop)
end

---@param saved any
local function check_saved(saved)
  check.value(saved.options, "options", "table")
  check.value(saved.functions, "functions", { "table", each = { "string" } })
  check.value(saved.state.rng, "rng", "vagary.rng")
  check.value(saved.state.legacies, "legacies", { "table", each = { "string" } })
  for _, record in ipairs(check.value(saved.state.history, "history", "table")) do
    check.value(record.genomes, "genomes", "table")
    check.value(record.encoder, "encoder", "vagary.network")
  end
end

--- Restores a loop that `loop:save` wrote, to go on exactly as it would have. A file holds no
--- functions, so give the domain again, and any option that held a function. Other options are
--- remembered; give one, such as `iterations`, to change it. If the file is damaged, the one saved
--- before it is used, and the message says so.
---@param path string
---@param given vagary.DelenoxOptions
---@return vagary.Delenox? loop
---@return string? message
function delenox.load(path, given)
  check.value(given, "vagary.delenox.load: options", "table")
  local saved, message = framed_file.read_checkpoint(path, options.kind, options.version)
  if not pcall(check_saved, saved) then
    return nil, saved == nil and message or path .. ": not a DeLeNoX loop"
  end
  for _, name in ipairs(saved.functions) do
    if given[name] == nil then
      errors.raise("vagary.delenox.load: the loop in %s had its own %s; give it again", path, name)
    end
  end
  local loop = delenox.new(tables.merge(saved.options, given))
  loop._state = saved.state
  local ok, problem = pcall(#loop.history > 0 and loop.features or tostring, loop)
  if not ok then
    return nil, ("%s: cannot be restored with this domain: %s"):format(path, problem)
  end
  return loop, message
end

--- The mean share of pixels in which two silhouettes differ, over all pairs. It needs no encoder.
--- Shapes of different sizes are centred in a frame that holds them all. A large set cannot score
--- much over 1/2, which it does when every pixel is solid in half of its shapes.
--- A map's silhouette is its solid tiles. A picture's is what is opaque or, if all is, what is
--- brighter than its mean.
---@param shapes any[] grids, maps, images, or anything with a `grid` or a `draw` method
---@return number
function delenox.pixel_diversity(shapes)
  return measures.pixel_diversity(measures.silhouettes(shapes))
end

--- The effective number of kinds of outline in a set: exp(-sum(p ln p)), where p is how often each
--- 5 x 5 pattern of pixels is found round a pixel of an outline. It needs no encoder, and takes no
--- notice of where a shape lies. Straight edges give few patterns; curves, spikes and spars, many.
---@param shapes any[] as for `pixel_diversity`
---@return number
function delenox.outline_variety(shapes)
  return measures.outline_variety(measures.silhouettes(shapes))
end

return classes.callable(delenox)
