---@meta _
-- Written by `make reference` from the `---` comments in lua/vagary. Edit those.

---@class vagary
local vagary = {}

vagary.agreement = require "vagary.agreement"

vagary.atlas = require "vagary.atlas"
---@param items any[]
---@param options? vagary.atlas.Options
---@return vagary.atlas
function vagary.atlas(items, options) end

vagary.cluster = require "vagary.cluster"

vagary.combine = require "vagary.combine"

vagary.compare = require "vagary.compare"
vagary.compare.qd = require "vagary.studies.qd"
vagary.compare.variety = require "vagary.studies.variety"

vagary.cppn = require "vagary.cppn"
---@param options? vagary.CppnOptions
---@return vagary.cppn
function vagary.cppn(options) end

vagary.csv = require "vagary.csv"

vagary.delenox = require "vagary.delenox"
vagary.delenox.figures = require "vagary.studies.delenox.figures"
vagary.delenox.study = require "vagary.studies.delenox.study"
---@param given vagary.DelenoxOptions
---@return vagary.Delenox
function vagary.delenox(given) end

vagary.distances = require "vagary.distances"
---@param points any[]
---@param options? { distance: vagary.Distance }
---@return number[][]
function vagary.distances(points, options) end

vagary.diversity = require "vagary.diversity"

vagary.experiment = require "vagary.experiment"
---@param options vagary.ExperimentOptions
---@return vagary.Experiment
function vagary.experiment(options) end

vagary.explore = require "vagary.explore"
---@param subject table
---@param options? vagary.ExploreOptions
---@return vagary.Individual[]
function vagary.explore(subject, options) end

vagary.export = require "vagary.export"

vagary.feature_map = require "vagary.feature_map"
---@param options? vagary.FeatureMapOptions
---@return vagary.FeatureMap
function vagary.feature_map(options) end

vagary.gallery = require "vagary.gallery"

vagary.generate = require "vagary.generate"

vagary.genes = require "vagary.genes"

vagary.grid = require "vagary.grid"
---@param width integer
---@param height integer
---@return vagary.grid
function vagary.grid(width, height) end

vagary.help = require "vagary.help"

vagary.hulls = require "vagary.hulls"
---@param options? vagary.HullsOptions
---@return vagary.Domain
function vagary.hulls(options) end

vagary.image = require "vagary.image"

vagary.levels = require "vagary.levels"
vagary.levels.figures = require "vagary.studies.levels.figures"
vagary.levels.study = require "vagary.studies.levels.study"
---@param options? vagary.levels.Options
---@return table
function vagary.levels(options) end

vagary.looks = require "vagary.looks"

vagary.network = require "vagary.network"
---@param options vagary.NetworkOptions
---@return vagary.network
function vagary.network(options) end

vagary.novelty = require "vagary.novelty"

vagary.open = require "vagary.open"

vagary.pick = require "vagary.pick"

vagary.plot = require "vagary.plot"

vagary.program = require "vagary.program"

vagary.report = require "vagary.report"
---@param title string
---@return vagary.report
function vagary.report(title) end

vagary.rng = require "vagary.rng"

vagary.runs = require "vagary.runs"

vagary.search = require "vagary.search"
---@param options vagary.SearchOptions
---@return vagary.Search
function vagary.search(options) end

vagary.ships = require "vagary.ships"
vagary.ships.study = require "vagary.studies.ships.study"
---@param options? vagary.ShipsOptions
---@return vagary.Domain
function vagary.ships(options) end

vagary.show = require "vagary.show"

vagary.sketches = require "vagary.sketches"
vagary.sketches.study = require "vagary.studies.sketches.study"
---@param options? vagary.SketchesOptions
---@return vagary.Domain
function vagary.sketches(options) end

vagary.sprites = require "vagary.sprites"
---@param options? vagary.SpritesOptions
---@return vagary.Domain
function vagary.sprites(options) end

vagary.stats = require "vagary.stats"

vagary.store = require "vagary.store"

vagary.study = require "vagary.study"

vagary.terrain = require "vagary.terrain"
vagary.terrain.study = require "vagary.studies.terrain.study"
---@param options? vagary.terrain.DomainOptions
---@return vagary.Domain
function vagary.terrain(options) end

vagary.tiled = require "vagary.tiled"
---@param rows integer[][]
---@param tiles vagary.image[]
---@param options? vagary.tiled.Options
---@return vagary.tiled
function vagary.tiled(rows, tiles, options) end

vagary.tiles = require "vagary.tiles"
vagary.tiles.benchmark = require "vagary.studies.tiles.benchmark"
---@param options? vagary.tiles.Options
---@return vagary.tiles.Domain
function vagary.tiles(options) end

vagary.variety = require "vagary.variety"

vagary.vector = require "vagary.vector"
