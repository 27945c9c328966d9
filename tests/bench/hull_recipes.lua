-- The table of recipes in docs/studies/networks.md: how well each trains the hull autoencoder.
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local hulls = require "tests.support.hull_inputs"(1300, 60)
local known, unseen = tables.first(hulls, 1000), table.move(hulls, 1001, 1300, 1, {})

local RECIPES = {
  { "SGD, rate 1", { optimizer = "sgd", rate = 1 } },
  { "Adam, rate 0.001", { rate = 0.001 } },
  { "Adam, rate 0.03", { rate = 0.03 } },
  { "Adam, rate 0.03, weight decay 3e-6", { rate = 0.03, weight_decay = 3e-6 } },
  { "The same in mixed precision", { rate = 0.03, weight_decay = 3e-6, precision = "mixed" } },
  { "Untied, Adam, rate 0.003", { rate = 0.003 }, untied = true },
}

-- The least deviation of a feature, and the share of all values within 0.02 of 0 or 1.
local function spread(codes)
  local least, extreme = math.huge, 0
  for feature = 1, #codes[1] do
    local values = tables.pluck(codes, feature)
    least = math.min(least, vagary.stats.deviation(values))
    extreme = extreme
      + #tables.filter(values, function(value)
        return math.abs(value - 0.5) > 0.48
      end)
  end
  return least, extreme / (#codes * #codes[1])
end

print("| Recipe | Error, trained on | Error, unseen | Least deviation | Near 0 or 1 |")
print("|---|---|---|---|---|")
for _, recipe in ipairs(RECIPES) do
  local net = vagary.network { sizes = { 1225, 64, 1225 }, tied = not recipe.untied }
  net:train(known, nil, tables.merge({ epochs = 1000, batch = 200, corruption = 0.1 }, recipe[2]))
  local least, extreme = spread(net:encode_all(known))
  local row = "| %s | %.3f | %.3f | %.2f | %.0f%% |"
  print(row:format(recipe[1], net:loss(known), net:loss(unseen), least, 100 * extreme))
end
