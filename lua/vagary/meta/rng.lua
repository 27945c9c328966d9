---@meta

--- A seeded stream of random numbers, made by `vagary.rng`.
---@class vagary.rng
local Rng = {}

--- A number from `a` up to `b`; from 0 up to 1 if neither is given.
---@param a? number
---@param b? number
---@return number
function Rng:uniform(a, b) end

--- A number from a normal distribution.
---@param mean? number 0 unless given
---@param sd? number the standard deviation, 1 unless given
---@return number
function Rng:normal(mean, sd) end

--- An integer from `a` to `b`, both included.
---@param a integer
---@param b integer
---@return integer
function Rng:integer(a, b) end

--- True with the given probability.
---@param probability number
---@return boolean
function Rng:chance(probability) end

--- One item of an array.
---@generic T
---@param items T[]
---@return T
function Rng:pick(items) end

--- Puts an array in random order, in place, and returns it.
---@generic T
---@param items T[]
---@return T[]
function Rng:shuffle(items) end

--- An independent stream. With keys, such as a run's number, the same keys give the same stream
--- and this one does not advance. With none, each call gives another.
---@param ... integer|string
---@return vagary.rng
function Rng:split(...) end

--- A stream that will give the same numbers as this one.
---@return vagary.rng
function Rng:copy() end
