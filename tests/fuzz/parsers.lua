-- Gives each reader spoilt copies of valid input, and uses what it accepts. A reader must answer
-- quickly with a value or a clear message. Stored files get a right checksum, so that the damage
-- reaches the code behind it. An input that is accepted may be spoilt further.
local files = require "vagary.storage.files"
local framed_file = require "vagary.storage.framed_file"
local journal = require "vagary.runs.journal"
local json = require "vagary.storage.json"
local mutate = require "tests.fuzz.mutate"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"
local text = require "vagary.storage.text"
local trial = require "tests.fuzz.trial"
local vagary = require "vagary"
local value_codec = require "vagary.storage.value_codec"
local work = require "vagary.command.serve.work"

local SECONDS = 3

local function read(path)
  return assert(files.read(path))
end

local function utf16(ascii)
  return "\255\254" .. ascii:gsub(".", "%0\0")
end

-- A reader of files as a reader of bytes.
local function through(path, reader, ...)
  local extra = { ... }
  return function(bytes)
    local file = assert(io.open(path, "wb"))
    assert(file:write(bytes) and file:close())
    return reader(path, table.unpack(extra))
  end
end

local function spoil_json(source, rng, pool)
  local value = rng:chance(0.6) and json.decode(source, "seed")
  local ok, spoilt = pcall(json.encode, value and mutate.value(value, rng, pool))
  return value and ok and spoilt or mutate.bytes(source, rng)
end

-- Most changes to the bytes of XML get no farther than its parser, so this changes attributes too.
local function spoil_xml(source, rng)
  local odd = { "", "0", "-1", "1.5", "1e99", "nan", "4294967296", "base64", "wall", "x" }
  return rng:chance(0.3) and mutate.bytes(source, rng)
    or source:gsub('="[^"]*"', function()
      return rng:chance(0.03) and '="' .. rng:pick(odd) .. '"'
    end)
end

local function spoil_stored(bytes, rng, pool)
  local kind, version, size, start = ("<s1I2I8"):unpack(bytes, 9)
  local body = bytes:sub(start, start + size - 1)
  if rng:chance(0.05) then
    return mutate.bytes(bytes, rng)
  end
  local ok, value = pcall(value_codec.decode, body)
  if ok and type(value) == "table" and rng:chance(0.7) then
    ok, value = pcall(value_codec.encode, mutate.value(value, rng, pool))
    body = ok and value or body
  else
    body = mutate.bytes(body, rng)
  end
  return framed_file.frame(kind, version, body)
end

-- Only what a file could hold reaches `__unpack`.
local function spoil_packed(value, rng, pool)
  local ok, bytes = pcall(value_codec.encode, mutate.value(value, rng, pool))
  local decoded, spoilt = pcall(value_codec.decode, ok and bytes or "")
  return decoded and spoilt
end

local function spoil_png(bytes, rng)
  local chunks, at = {}, 9
  while at + 11 <= #bytes do
    local size = (">I4"):unpack(bytes, at)
    chunks[#chunks + 1], at = bytes:sub(at + 4, at + 7 + size), at + 12 + size
  end
  local chosen = rng:integer(1, #chunks)
  chunks[chosen] = chunks[chosen]:sub(1, 4) .. mutate.bytes(chunks[chosen]:sub(5), rng)
  return bytes:sub(1, 8)
    .. table.concat(tables.map(chunks, function(chunk)
      return (">I4"):pack(#chunk - 4) .. chunk .. (">I4"):pack(system.crc32(chunk))
    end))
end

local function open_journal(bytes)
  local book = journal.open("journal", bytes, "", "")
  for _, key in ipairs(tables.keys(book.entries)) do
    book.entries[key] = value_codec.decode(book.entries[key].result or "\0")
  end
  return book
end

-- Each reader is { function of bytes, seeds, spoil }, and `raises` if it refuses by an error.
local function text_readers(example)
  local level, map = tostring(example "vagary.level"), tostring(example "vagary.sketch")
  local legend = '{"tiles": {"X": ["solid", "ground"], "-": ["empty"], "E": ["enemy"]}}'
  local manifest = json.encode {
    image = "image.png",
    background = { 0, 0, 0 },
    palettes = { a = { 0, 0 }, b = { 1, 1 } },
    parts = tables.map({ "body", "cockpit", "connector", "thruster", "weapon" }, function(kind, i)
      return { kind = kind, number = 0, x = i, y = 0, w = 3, h = 4 }
    end),
  }
  local function with_legend(path)
    return vagary.levels.parse(level, { legend = path })
  end
  local function named(decode)
    return function(bytes)
      return decode(bytes, "input")
    end
  end
  local zones = "010\n1?1\n010\n"
  local tiles = vagary.tiles { kinds = example("vagary.map").legend.kinds }
  local as_kinds = vagary.tiles({ kinds = assert(vagary.tiles.read "map.tmx").legend.kinds }).read
  local function own_art(path)
    local own, message = vagary.tiles.read(path)
    if own then
      own:part(1, 1, 2, 2):save("output.tmj"):save("output.tmx")
    end
    return own, message
  end
  return {
    own_tmj = { through("input.tmj", own_art), { read "map.tmj" }, spoil_json },
    own_tmx = { through("input.tmx", own_art), { read "map.tmx", read "own.tmx" }, spoil_xml },
    grid = { vagary.grid.parse, { "##..#\n#..##\n" } },
    json = { named(json.decode), { manifest, '[1.5e3, "\\u00e9\\n", [[true]]]' }, spoil_json },
    legend = { through("legend.json", with_legend), { legend }, spoil_json },
    level = { vagary.levels.parse, { level, utf16(level), ("-X\n"):rep(20) } },
    manifest = { through("sheet.json", vagary.ships.parts), { manifest }, spoil_json },
    map = { tiles.parse, { tostring(example "vagary.map") } },
    map_sketch = { vagary.sketches.parse, { map, utf16(map) } },
    png = { through("input.png", vagary.image.read), { read "image.png" }, spoil_png },
    schema = { vagary.ships.parse, { tostring(example "vagary.schema") } },
    terrain_sketch = { vagary.terrain.parse, { zones, utf16(zones), ("0123?0123\n"):rep(9) } },
    text = { named(text.decode), { "a\r\nb", utf16 "ab\n", "\0\0\254\255\0\0\0a" } },
    tmj = { through("input.tmj", as_kinds), { read "map.tmj" }, spoil_json },
    tmx = { through("input.tmx", as_kinds), { read "map.tmx" }, spoil_xml },
  }
end

local function stored_readers(fixtures)
  local hulls = vagary.hulls { width = 13 }
  local search = { domain = hulls, objective = hulls.metrics.area }
  local elites = tables.merge(search, {
    features = vagary.combine.features(hulls.metrics, { "area", "solidity" }),
  })
  local numbers = { domain = vagary.genes.numbers(3, -1, 1) }
  local function reader(paths, load, options)
    local seeds = tables.map(paths, function(path)
      return read(path .. ".vagary")
    end)
    return { through("input.vagary", load, options), seeds, spoil_stored, raises = options }
  end
  local values = tables.map({ "value", "ship", "grid", "cppn", "hull" }, function(name)
    return fixtures .. name .. "-1"
  end)
  local saved_work, records = "terrain-work-1.vagary", "run-1/checkpoint/journal.vagary"
  return {
    checkpoint = reader({ "fins", "local_competition" }, vagary.search.load, search),
    checkpoint_of_elites = reader({ "map_elites" }, vagary.search.load, elites),
    checkpoint_of_emitters = reader({ "cma_mae" }, vagary.search.load, numbers),
    delenox = reader({ "delenox" }, vagary.delenox.load, { domain = hulls }),
    exploration = {
      require("vagary.command.explore.work").decode,
      { read(fixtures .. "exploration-1.vagary"), read(fixtures .. "exploration-2.vagary") },
      spoil_stored,
      raises = true,
    },
    journal = { open_journal, { read(fixtures .. records) }, spoil_stored, raises = true },
    level_model = reader({ "coder", "generator", "repairer", "classifier" }, vagary.levels.load),
    network = reader({ "network" }, vagary.network.load),
    store = reader(values, vagary.store.load),
    terrain_work = { work.decode, { read(fixtures .. saved_work) }, spoil_stored, raises = true },
  }
end

-- One reader for each class in the pool that has `__unpack`.
local function unpackers(pool)
  local readers = {}
  for _, kind in ipairs(pool.kinds) do
    local class = debug.getmetatable(pool.of[kind][1]) or {}
    if class.__unpack then
      local seeds = tables.map(tables.first(pool.of[kind], 8), function(object)
        return (class.__pack(object))
      end)
      local spoil = type(seeds[1]) == "string" and mutate.bytes or spoil_packed
      readers["unpack:" .. kind] = { class.__unpack, seeds, spoil, raises = true, weight = 3 }
    end
  end
  return readers
end

local function attempt(label, reader, input)
  local result = trial.call(label, reader[1], { input, n = 1 }, { seconds = SECONDS })
  if result.slow then
    trial.fault(label, ("no answer in %d seconds"):format(SECONDS))
  elseif not result.ok and not reader.raises and not result.starved then
    trial.fault(label, "an error in place of nil and a message: " .. tostring(result[1]))
  elseif not result.ok or result[1] == nil then
    trial.expect_clear(label, result[result.ok and 2 or 1])
  end
  return result.ok and result[1] or nil
end

local function fuzz(name, reader, rounds, rng, pool, use)
  local seeds, accepted = reader[2], {}
  for _, seed in ipairs(seeds) do
    assert(attempt(name, reader, seed), name .. " refuses a valid input")
  end
  for round = 1, rounds * (reader.weight or 1) do
    local from = #accepted > 0 and rng:chance(0.3) and accepted or seeds
    local input = (reader[3] or mutate.bytes)(rng:pick(from), rng, pool)
    local label = ("%s round %d: %s"):format(name, round, trial.show(input))
    local value = attempt(label, reader, input)
    if value then
      use(label, value)
      accepted[#accepted + 1] = type(input) == "string" and #input < 10000 and input or nil
    end
  end
end

return function(options)
  local targets, pool = require "tests.fuzz.targets"(options.root)
  local streams = vagary.rng(options.seed)
  local function example(kind)
    return pool.of[kind][1]
  end
  local fixtures = options.root .. "/tests/fixtures/"
  local readers = tables.merge(text_readers(example), stored_readers(fixtures), unpackers(pool))
  pool.storable = true
  for _, name in ipairs(tables.keys(readers)) do
    if options.wants(name) then
      local rng = streams:split(name)
      local use = require "tests.fuzz.use"(targets, rng:split("use"), 4)
      fuzz(name, readers[name], options.rounds, rng, pool, use)
    end
  end
end
