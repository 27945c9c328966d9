-- The dungeons of the guide to tiles, with about `times` their area and enemies.
local vagary = require "vagary"

-- stylua: ignore
local KINDS = {
  wall = "#", floor = ".", start = "@", exit = ">", enemy = "e", boss = "X", chest = "c",
  red_key = "r", red_lock = "R", blue_key = "b", blue_lock = "B", secret_door = "s",
}
local ARENA = ".......\n.#...#.\n.......\n.#...#.\n.......\n"

return function(times)
  return vagary.tiles {
    layout = "rooms",
    width = math.floor(48 * times ^ 0.5),
    height = math.floor(32 * times ^ 0.5),
    kinds = KINDS,
    counts = { enemy = { 6 * times, 10 * times } },
    plan = {
      { holds = "start" },
      { holds = "red_key" },
      { lock = "red_lock", holds = "blue_key" },
      { lock = "blue_lock", holds = { "boss", "exit" }, template = ARENA },
      { lock = "secret_door", holds = "chest", side = true, count = 2 },
    },
  }
end
