---@meta

--- A modular ship's genome. It never changes; `tostring` gives its text, `#` its number of
--- commands, and `==` compares two.
---@class vagary.schema

--- A modular ship, as far as it lies on its canvas. Every metric runs from 0 to 1, and n is the
--- sigmoid of `vagary.ships.sigmoid`. Halves and quarters are those of the bounding box. The fields
--- from `top` to `center_of_mass` are the older spelling of `domain.metrics.NAME(ship)`.
---@class vagary.ship
---@field top number f_t: n(area of the top half / area of the bottom half)
---@field middle_x number f_mx: n(area of the middle half of the columns / the rest)
---@field middle_y number f_my: n(area of the middle half of the rows / the rest)
---@field aspect number f_w: n(width / height)
---@field outline number f_o: n(pixels on the outline / pixels on the border of the bounding box)
---@field solidity number f_bb: area / area of the bounding box
---@field mismatch number f_c: the share of the pixels along joints that face no pixel
---@field center_of_mass number from 0 at the nose to 1 at the tail; sideways it is on the axis
---@field width integer of the bounding box
---@field height integer of the bounding box
---@field area integer the pixels of the footprint
---@field weapons integer how many, counting both sides
---@field thrusters integer how many, counting both sides
---@field schema vagary.schema what it was built from
local Ship = {}

--- A grid of the bounding box. "footprint", the default, is every pixel; "outline" and "mismatch"
--- are those that the metrics count; "connected", "overlap", "line_of_fire" and "thruster_path" are
--- those that break the constraint of that name.
---@param which? string
---@return vagary.grid
function Ship:grid(which) end

--- The metrics by name, before the sigmoid.
---@return table<string, number>
function Ship:ratios() end

--- How far the ship is from meeting each constraint, from 0 to 1. `bounds` is the share of the
--- parts' pixels off the canvas. `connected`, `overlap`, `line_of_fire` and `thruster_path` are the
--- shares of the footprint outside its largest segment, under more than one part, in front of a
--- weapon, and behind a thruster. `size`, `weapons` and `thrusters` are shortfalls over the least.
---
--- This is the older spelling of `domain.constraints.NAME(ship)`, which divides each of these by
--- the number of the domain's constraints.
---@return table<string, number>
function Ship:violations() end
