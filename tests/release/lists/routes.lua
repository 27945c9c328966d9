-- The released routes of `vagary serve` and `vagary explore`.
-- Entries are never removed or changed: programs rely on them.
local SKETCH = '{"sketch": "010111010"}'
local FIRST = '{"step": 1, "candidate": 1}'
local BOX = '{"box": [{"name": "openness", "low": 0, "high": 1}]}'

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
    { "GET /frame.css" },
    { "GET /history.js" },
    { "GET /requests.js" },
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

  explore = {
    -- Each of these succeeds, when they are sent in this order and each waits for the last's work.
    requests = {
      { "GET /" },
      { "GET /api.js" },
      { "GET /base.css" },
      { "GET /cards.js" },
      { "GET /constraints.js" },
      { "GET /content.css" },
      { "GET /dom.js" },
      { "GET /frame.css" },
      { "GET /history.js" },
      { "GET /icon.svg" },
      { "GET /layout.css" },
      { "GET /main.js" },
      { "GET /pictures.js" },
      { "GET /range.js" },
      { "GET /requests.js" },
      { "GET /scatter.js" },
      { "GET /status.js" },
      { "GET /why.js" },
      { "GET /api/view" },
      { "GET /api/range?x=openness&y=symmetry" },
      { "GET /api/pictures?ids=1" },
      { "POST /api/star", body = '{"id": 1, "is_starred": true}' },
      { "POST /api/select", body = '{"id": 1}' },
      { "POST /api/point", body = '{"id": 1}' },
      { "POST /api/like", body = '{"closeness": 0.5}' },
      { "POST /api/other", body = "{}" },
      { "POST /api/region", body = BOX },
      { "POST /api/longer", body = "{}" },
      { "POST /api/stop", body = "{}" },
      { "POST /api/visit", body = '{"step": 1}' },
      { "POST /api/take", body = '{"format": "atlas"}' },
      { "POST /api/take", body = '{"format": "json"}' },
      { "POST /api/take", body = '{"format": "lua"}' },
      { "POST /api/take", body = '{"format": "tiled"}' },
      { "POST /api/take", body = '{"format": "png"}' },
      { "GET /favourites.zip" },
      -- It ends a page that was opened at the prompt, and the command refuses it.
      { "POST /api/done", body = "{}", status = 400 },
    },
    -- The answer of /api/view after those, its `step`, and the items of its `steps` and `items`.
    view = {
      fields = [[
        token version title is_watched is_loading is_busy can_breed formats saved_in steps step
        starred download items
      ]],
    },
    step = { fields = "number results evaluations failures" },
    steps = { fields = "number action is_repeat from count first" },
    items = { fields = "id stamp width height broken measures" },
    range = { fields = "names x y points" },
  },
}
