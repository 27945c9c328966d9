-- The released domains, with the names of their fields, constraints and metrics.
-- Entries are never removed or changed: programs rely on them.
return {
  hulls = {
    fields = "constraints draw draw_input express features input metrics mutate random sturdy",
    constraints = "connected height width axis body edge",
    metrics = "area center_of_mass height outline solidity width",
  },
  levels = {
    fields = "constraints crossover draw express features metrics mutate random",
    constraints = "original playable",
    metrics = "coins density enemies gaps originality pipes",
  },
  ships = {
    fields = [[
      boost constraints draw draw_input express features input metrics mutate objective random
    ]],
    constraints = "bounds connected line_of_fire overlap size thruster_path thrusters weapons",
    metrics = "aspect center_of_mass middle_x middle_y mismatch outline solidity top",
  },
  sketches = {
    fields = [[
      constraints crossover distance draw draw_input features input metrics mutate random repair
      seeded
    ]],
    constraints = "connected counts",
    metrics = [[
      base_distance corridors resource_distance resource_fairness symmetry wall_share
      distance_fairness
    ]],
  },
  sprites = {
    fields = "boost constraints draw draw_input express features input metrics mutate random",
    constraints = "colorful connected height open width",
    metrics = "area height outline plainness solidity width",
  },
  terrain = {
    fields = "constraints distance draw express features metrics mutate random repair",
    constraints = "matches",
    metrics = "coast height land relief roughness",
  },
  tiles = {
    fields = [[
      constraints crossover distance draw draw_input features input metrics mutate parse random read
    ]],
    constraints = "connected counts doorways fixed rooms templates",
    metrics = "chokepoints dead_ends longest_path openness symmetry",
  },
}
