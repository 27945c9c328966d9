-- The released routes of `vagary serve`. Entries are never removed or changed: programs rely on
-- them.
local SKETCH = '{"sketch": "010111010"}'
local FIRST = '{"step": 1, "candidate": 1}'

return {
  -- Each of these succeeds, when they are sent in this order to a server that has saved work open.
  requests = {
    { "GET /" },
    { "HEAD /" },
    { "GET /api.js" },
    { "GET /base.css" },
    { "GET /chooser.js" },
    { "GET /dom.js" },
    { "GET /editor.js" },
    { "GET /icon.svg" },
    { "GET /layout.css" },
    { "GET /main.js" },
    { "GET /model.js" },
    { "GET /tiles.js" },
    { "GET /api/work" },
    { "GET /terrain.vagary" },
    { "GET /terrain/1/1/heightmap.png?size=5" },
    { "GET /terrain/1/1/heightmap.raw?size=5" },
    { "GET /terrain/1/1/relief.png?size=5" },
    { "GET /terrain/1/1/tiles.txt" },
    { "POST /api/select", body = FIRST },
    { "POST /api/visit", body = '{"step": 1}' },
    { "POST /api/edit", body = FIRST },
    { "POST /api/continue", body = FIRST },
    { "POST /api/refine", body = FIRST },
    { "POST /api/retry", body = '{"step": 1}' },
    { "POST /api/draft", body = SKETCH },
    { "POST /api/generate", body = SKETCH },
    { "POST /api/open", body = "010\n111\n010\n" },
    { "POST /api/new", body = "{}" },
  },
  -- The answer of /api/work, and the items of its `steps` and `candidates`.
  work = { fields = "token saved palettes templates draft at steps sketch candidates" },
  step = { fields = "action from selected level" },
  candidate = { fields = "map missed painted" },
}
