---@meta

--- A read-only array of finite numbers: `#v`, `v[i]`, `ipairs(v)` and `==` work.
---@class vagary.vector
---@field [integer] number
local Vector = {}

--- The numbers as a plain array.
---@return number[]
function Vector:array() end
