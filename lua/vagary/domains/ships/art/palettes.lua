-- The colours of the built-in parts. Each material is a ramp of five tones from dark to light,
-- whose shadows lean to blue and whose lights lean to yellow. `ink` draws outlines.
local STEEL = { "#232838", "#3c445a", "#606b84", "#939fb5", "#d2dbe8" }

return {
  {
    name = "cobalt",
    ink = "#0b0f24",
    hull = { "#18235a", "#234298", "#3169cf", "#559af0", "#a2d6ff" },
    trim = { "#39436b", "#8390b5", "#bcc8e0", "#e2ebf7", "#ffffff" },
    mark = { "#6b3a1c", "#c47a1e", "#f2b233", "#ffd966", "#fff3b8" },
    metal = STEEL,
    glass = { "#5a2410", "#b04e14", "#f08c1e", "#ffc94d", "#fffbe0" },
    glow = { "#1b4fc4", "#1f93f0", "#4fd8ff", "#b0f6ff", "#ffffff" },
  },
  {
    name = "ember",
    ink = "#1a0a16",
    hull = { "#47122e", "#851d38", "#c4303a", "#ee5f45", "#ffab7d" },
    trim = { "#54353c", "#a3806f", "#d6b898", "#f2dfbd", "#fffbe8" },
    mark = { "#1c1626", "#2c2538", "#3f374e", "#5b526b", "#877e96" },
    metal = { "#272131", "#443c50", "#6b6276", "#9e95a5", "#dcd5dc" },
    glass = { "#0b3a4a", "#0f7380", "#1fb8b0", "#7cf0d4", "#f0fff8" },
    glow = { "#c92f1c", "#f7701e", "#ffb637", "#ffec8a", "#ffffff" },
  },
  {
    name = "frost",
    ink = "#10131f",
    hull = { "#3d4560", "#8490ad", "#b9c4d8", "#e0e8f2", "#ffffff" },
    trim = { "#1a2033", "#2c3754", "#435378", "#66799f", "#9aaecb" },
    mark = { "#66201c", "#bd421e", "#f2702a", "#ff9f4f", "#ffd5a0" },
    metal = STEEL,
    glass = { "#10245c", "#1750b0", "#2b93ee", "#82dcff", "#f4feff" },
    glow = { "#5a2fd0", "#8a5cff", "#b9a0ff", "#e4dcff", "#ffffff" },
  },
  {
    name = "moss",
    ink = "#0a1414",
    hull = { "#16332e", "#27593a", "#47873f", "#7db84f", "#cbe88a" },
    trim = { "#1c2226", "#313b40", "#4c595c", "#738280", "#a9b8ae" },
    mark = { "#63481a", "#b58f24", "#ebcb3a", "#fbec78", "#fffdd0" },
    metal = { "#22292e", "#3d484e", "#647274", "#99a7a3", "#d9e2d8" },
    glass = { "#43124f", "#8c1f7c", "#d8409e", "#ff92c6", "#fff0f8" },
    glow = { "#0f8f6a", "#25cf7a", "#86f58c", "#d9ffc2", "#ffffff" },
  },
}
