-- The paper's visual styles (equations 3 to 11). To add one, copy one.
--
-- An objective is the mean of its terms, as in the paper's tables. The features are those same
-- terms, so the search's default Euclidean distance over them is the style's distance.
local styles = {}

-- Wide, with its weight at the front.
styles.B = {
  objective = function(ship)
    return (ship.top + ship.aspect + (1 - ship.mismatch)) / 3
  end,
  features = function(ship)
    return { ship.top, ship.aspect, 1 - ship.mismatch }
  end,
}

-- Boxy, yet with an intricate outline.
styles.O = {
  objective = function(ship)
    return (ship.outline + ship.solidity + (1 - ship.mismatch)) / 3
  end,
  features = function(ship)
    return { ship.outline, ship.solidity, 1 - ship.mismatch }
  end,
}

-- Gathered along its two centre lines.
styles.H = {
  objective = function(ship)
    return (ship.middle_y + ship.middle_x + (1 - ship.mismatch)) / 3
  end,
  features = function(ship)
    return { ship.middle_y, ship.middle_x, 1 - ship.mismatch }
  end,
}

-- Sponsons at the sides, with its weight at the back.
styles.S = {
  objective = function(ship)
    return ((1 - ship.middle_y) + (1 - ship.top) + (1 - ship.mismatch)) / 3
  end,
  features = function(ship)
    return { 1 - ship.middle_y, 1 - ship.top, 1 - ship.mismatch }
  end,
}

-- D_all, over the seven metrics. Its objective is the term that every style shares: neat joints.
styles.all = {
  objective = function(ship)
    return 1 - ship.mismatch
  end,
  features = function(s)
    return { s.top, s.aspect, s.middle_x, s.middle_y, s.solidity, s.outline, s.mismatch }
  end,
}

return styles
