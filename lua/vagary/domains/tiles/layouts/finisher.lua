local canvas = require "vagary.core.canvas"

--- The last steps of a layout that paints its terrain tile by tile: it sets the fixed tiles, joins
--- the open areas if they must be one, and mends the counts. With `anew`, those are drawn afresh.
---@param settings vagary.tiles.Settings
---@param rules userdata
---@param chamber integer a pocket of fewer tiles than this is filled in
---@param is_wide boolean whether tunnels are two tiles across
---@return fun(tiles: string, rng: vagary.rng, anew?: boolean): string
return function(settings, rules, chamber, is_wide)
  return function(tiles, rng, anew)
    tiles = settings.mended(canvas.impose(rules, tiles, rng))
    if settings.connected then
      tiles = canvas.join(rules, tiles, rng, chamber, is_wide)
    end
    return canvas.settle(rules, settings.mended(tiles), rng, anew)
  end
end
