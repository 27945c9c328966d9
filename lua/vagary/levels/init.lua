local corpus = require "vagary.levels.corpus"
local legend = require "vagary.levels.legend"
local reader = require "vagary.levels.reader"

--- Tile levels and their autoencoders, after Jain, Isaksen, Holmgård and Togelius (2016).
local levels = {}

--- Reads a text level, one character a tile. The default legend has the symbols of the Video Game
--- Level Corpus and the Mario AI Framework. A symbol that the legend omits is kept, counts as empty
--- space, and is named in `level.unknown`.
---@param path string
---@param options? vagary.levels.ReadOptions
---@return vagary.level? level
---@return string? message the file, the line and what is wrong
function levels.read(path, options)
  return reader.read(path, options)
end

--- The level in a text, as `read` would find it in a file.
---@param text string
---@param options? vagary.levels.ReadOptions
---@return vagary.level? level
---@return string? message the line and what is wrong
function levels.parse(text, options)
  return reader.parse(text, options)
end

--- Reads the levels in a folder, or one file, with the JSON legend that lies there unless another
--- is given. Levels of different heights are aligned at the bottom; `notes` says what was done.
---@param path? string our own twelve levels unless given
---@param options? vagary.levels.ReadOptions
---@return vagary.corpus? corpus
---@return string? message the file, the line and what is wrong
function levels.corpus(path, options)
  return corpus.read(path, options)
end

--- A legend from a JSON file or a table, such as `{ X = { "solid" }, ["-"] = { "empty" } }`.
---@param source? string|table the default legend unless given
---@return vagary.legend? legend
---@return string? message the file, the line and what is wrong
function levels.legend(source)
  return legend.from(source)
end

return levels
