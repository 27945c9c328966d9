local check = require "vagary.util.check"
local diversity = require "vagary.distance.diversity"
local gallery = require "vagary.output.gallery"
local measures = require "vagary.delenox.measures"
local novelty = require "vagary.distance.novelty"
local plot = require "vagary.output.plot"
local tables = require "vagary.util.tables"

--- The DeLeNoX paper's figures, for any loop.
local figures = {}

---@param loop vagary.Delenox
---@return vagary.DelenoxRecord[]
local function history_of(loop)
  check.value(loop, "loop", "vagary.delenox"):artifacts(0) -- which starts a loop that has not begun
  return loop.history
end

--- The records that have an encoder of their own.
---@param loop vagary.Delenox
---@return vagary.DelenoxRecord[]
local function trainings_of(loop)
  return tables.filter(history_of(loop), function(record)
    return record.losses
  end)
end

---@param record vagary.DelenoxRecord
---@return string
local function name_of(record)
  return record.iteration == 0 and "initial" or tostring(record.iteration)
end

--- A gallery with a labelled column for each record.
---@param records vagary.DelenoxRecord[]
---@param rows integer
---@param column fun(record: vagary.DelenoxRecord): vagary.image[]
---@return vagary.image
local function in_columns(records, rows, column)
  local cells, labels = {}, {}
  for x, pictures in ipairs(tables.map(records, column)) do
    for y = 1, rows do
      cells[(y - 1) * #records + x] = pictures[y] or false
    end
    labels[(rows - 1) * #records + x] = name_of(records[x])
  end
  local scale = cells[1] and cells[1].height < 64 and 2 or 1
  return gallery(cells, { columns = #records, labels = labels, scale = scale })
end

--- The places of points, from the farthest from the others on average to the nearest.
---@param points vagary.vector[]
---@return integer[]
local function by_difference(points)
  local differences = novelty(points, { k = math.max(1, #points - 1) })
  local order = tables.keys(differences)
  table.sort(order, function(a, b)
    return differences[a] > differences[b] or differences[a] == differences[b] and a < b
  end)
  return order
end

--- Figures 5 and 6: a column for each iteration, from the artifact most different from the rest of
--- its set down to the least, under the encoder that drove its search.
---@param loop vagary.Delenox
---@param options? { count?: integer, draw?: function } 6 rows, and the domain's `draw`, by default
---@return vagary.image
function figures.samples(loop, options)
  local history = history_of(loop)
  options = check.options(options, "figures.samples", {
    count = { "integer", default = 6, min = 1, max = 1000 },
    draw = { "function", default = loop.domain.draw, required = true },
  })
  return in_columns(history, options.count, function(record)
    local driver = history[math.max(record.iteration, 1)].encoder
    local order = by_difference(loop:features(record.iteration, driver))
    local artifacts, count, pictures =
      loop:artifacts(record.iteration), math.min(options.count, #order), {}
    for i = 1, count do
      pictures[i] =
        options.draw(artifacts[order[1 + (i - 1) * (#order - 1) // math.max(count - 1, 1)]])
    end
    return pictures
  end)
end

--- Figure 7: the mean distance between the members of each set, under each encoder.
---@param loop vagary.Delenox whose sets are measured
---@param judge? vagary.Delenox whose encoders measure them; the same loop unless given
---@return vagary.plot heatmap whose `values` have a row for each encoder
function figures.diversity(loop, judge)
  local sets, trainings = history_of(loop), trainings_of(judge or loop)
  return plot.heatmap {
    title = "Diversity of the sets: " .. loop.name,
    x_label = "The set of iteration",
    y_label = "The encoder of iteration",
    rows = tables.map(trainings, name_of),
    columns = tables.map(sets, name_of),
    digits = 2,
    values = tables.map(trainings, function(training)
      return tables.map(sets, function(set)
        return diversity(loop:features(set.iteration, training.encoder))
      end)
    end),
  }
end

--- Figure 8: a column for each encoder, with the weights of some of its first layer's units, each
--- scaled from black (lowest) to white. The domain needs `draw_input`.
---@param loop vagary.Delenox
---@param options? { count?: integer } the units to show; 6 by default
---@return vagary.image
function figures.features(loop, options)
  local trainings = trainings_of(loop)
  local rules = { count = { "integer", default = 6, min = 1, max = 4096 } }
  local count = check.options(options, "figures.features", rules).count
  local draw = check.value(loop.domain.draw_input, "the domain's draw_input", "function")
  return in_columns(trainings, count, function(record)
    return tables.map(tables.first(record.encoder:weights(1), count), function(unit)
      local weights, low, high = unit:array(), math.huge, -math.huge
      for _, weight in ipairs(weights) do
        low, high = math.min(low, weight), math.max(high, weight)
      end
      return draw(tables.map(weights, function(weight)
        return high > low and (weight - low) / (high - low) or 0.5
      end))
    end)
  end)
end

--- The loss of each training, epoch by epoch.
---@param loop vagary.Delenox
---@return vagary.plot
function figures.losses(loop)
  return plot.lines {
    title = "Training loss",
    x_label = "Epoch",
    y_label = "Mean squared error",
    log_y = true,
    series = tables.map(trainings_of(loop), function(record)
      return { name = name_of(record), y = record.losses }
    end),
  }
end

--- One field of `loop:summary` by iteration, with a line for each loop.
---@param loops vagary.Delenox[]
---@param field string such as "pixel_diversity"
---@return vagary.plot
function figures.trend(loops, field)
  local title = check.value(field, "field", "string"):gsub("_", " "):gsub("^%l", string.upper)
  return plot.lines {
    title = title,
    x_label = "Iteration",
    width = 480,
    height = 320,
    series = tables.map(check.value(loops, "loops", "table"), function(loop)
      local history = history_of(loop)
      local values = tables.map(history, function(record)
        return loop:summary(record.iteration)[field] or false
      end)
      return { name = loop.name, x = tables.pluck(history, "iteration"), y = values }
    end),
  }
end

---@param report vagary.report
---@param loop vagary.Delenox
local function add_encoders(report, loop)
  if loop.domain.draw_input then
    report:heading("What the encoders learnt"):figure(figures.features(loop), {
      name = "features",
      caption = "The paper's Figure 8. The weights of six units of each encoder.",
    })
  end
  report:heading("Training"):figure(figures.losses(loop), { name = "losses" })
  local rows = tables.map(trainings_of(loop), function(record)
    local least, mean, saturated = measures.spread(loop:features(record.iteration))
    local sizes = record.encoder.sizes
    return {
      name_of(record),
      sizes[#sizes // 2 + 1],
      record.losses[#record.losses] or "",
      least,
      mean,
      saturated,
    }
  end)
  report:table(
    { "encoder", "features", "loss", "least spread", "mean spread", "near 0 or 1" },
    rows,
    {
      caption = "A feature's spread is its standard deviation over the training set: "
        .. "0 if it is dead, and at most 0.5.",
    }
  )
end

--- Adds the paper's Figures 5 to 8 and the training losses to a report. The first loop's encoders
--- are the ones shown, and measure the sets of all.
---@param report vagary.report
---@param loops vagary.Delenox[]
---@param options? { count?: integer, draw?: function } as for `samples`
---@return vagary.report report
function figures.report(report, loops, options)
  check.value(report, "report", "vagary.report")
  local first = check.value(check.value(loops, "loops", "table")[1], "loops[1]", "vagary.delenox")
  local samples = tables.map(loops, function(loop)
    return figures.samples(loop, options)
  end)
  report:heading("Samples of each iteration"):figure(samples, {
    name = "samples",
    labels = tables.pluck(loops, "name"),
    caption = "The paper's Figures 5 and 6. Each column runs from the most different member of a "
      .. "set down to the least, under the encoder that drove its search.",
  })
  local maps = tables.map(loops, function(loop)
    return figures.diversity(loop, first)
  end)
  local values = tables.join(tables.join(tables.pluck(maps, "values")))
  table.sort(values)
  for _, map in ipairs(#maps > 1 and values[1] < values[#values] and maps or {}) do
    map.range = { values[1], values[#values] } -- one scale of colours for all
  end
  report:heading("Every set under every encoder"):figure(maps, {
    name = "diversity",
    caption = "The paper's Figure 7. The mean distance between the features of two members of "
      .. "a set. An encoder drives the search for the next iteration's set.",
  })
  add_encoders(report, first)
  return report
end

return figures
