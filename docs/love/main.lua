-- Walks the dungeons that `vagary.export(maps, "dungeons.lua")` wrote into this folder.
-- Start it with `love .`. The arrow keys move: fetch the key, open the door, and take the exit.
local dungeons = require "dungeons"

local SIDE = 24
local STEPS = { left = { -1, 0 }, right = { 1, 0 }, up = { 0, -1 }, down = { 0, 1 } }
local FLOOR, WALL = { 0.85, 0.79, 0.64 }, { 0.21, 0.23, 0.33 }
local COLORS = { key = { 1, 0.7, 0 }, door = { 0.85, 0.2, 0.2 }, exit = { 0.15, 0.65, 0.3 } }

local number, dungeon, pieces, player

--- Puts the player at the start of a dungeon. `pieces[y][x]` is the kind that stands on a tile.
---@param wanted integer
local function enter(wanted)
  number, dungeon, pieces = wanted, dungeons[(wanted - 1) % #dungeons + 1], {}
  for y = 1, dungeon.height do
    pieces[y] = {}
  end
  for _, piece in ipairs(dungeon.pieces) do
    if piece.kind == "start" then
      player = { x = piece.x, y = piece.y, has_key = false }
    else
      pieces[piece.y][piece.x] = piece.kind
    end
  end
  love.window.setTitle("Dungeon " .. number)
end

---@param x integer
---@param y integer
---@return boolean
local function is_wall(x, y)
  return dungeon.rows[y]:sub(x, x) == dungeon.kinds.wall
end

function love.load()
  love.keyboard.setKeyRepeat(true)
  love.window.setMode(dungeons[1].width * SIDE, dungeons[1].height * SIDE)
  enter(1)
end

---@param key string
function love.keypressed(key)
  local step = STEPS[key] or { 0, 0 }
  local x, y = player.x + step[1], player.y + step[2]
  local piece = pieces[y][x]
  if is_wall(x, y) or piece == "door" and not player.has_key then
    return
  end
  player.x, player.y, player.has_key = x, y, player.has_key or piece == "key"
  pieces[y][x] = nil
  if piece == "exit" then
    enter(number + 1)
  end
end

function love.draw()
  for y = 1, dungeon.height do
    for x = 1, dungeon.width do
      love.graphics.setColor(is_wall(x, y) and WALL or COLORS[pieces[y][x]] or FLOOR)
      love.graphics.rectangle("fill", (x - 1) * SIDE, (y - 1) * SIDE, SIDE, SIDE)
    end
  end
  love.graphics.setColor(player.has_key and COLORS.key or { 0.2, 0.45, 0.9 })
  love.graphics.circle("fill", (player.x - 0.5) * SIDE, (player.y - 0.5) * SIDE, 0.4 * SIDE)
end
