-- SVG as PDF or PNG, by librsvg's command.
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local format = require "vagary.util.format"

-- With a fixed date in it, the same plot gives the same PDF.
local COMMAND = "SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-0} rsvg-convert --format %s --zoom %s <'%s'"
local NOT_FOUND = 127 -- the shell's status

---@param svg string
---@param path string
---@param ending "pdf"|"png"
---@param zoom number
return function(svg, path, ending, zoom)
  if not context.writes then
    return
  end
  local source = os.tmpname()
  local _ <close> = errors.finally(function()
    os.remove(source)
  end)
  files.write(source, svg)
  local pipe = assert(io.popen(COMMAND:format(ending, format.number(zoom), source)))
  local bytes = pipe:read("a")
  local ok, _, status = pipe:close()
  if status == NOT_FOUND then
    local advice = "install librsvg2-bin (apt) or librsvg (Homebrew), or save as .svg"
    errors.raise("plot:save: a .%s file needs rsvg-convert; %s", ending, advice)
  elseif not ok then
    errors.raise("plot:save: rsvg-convert could not make %s", path)
  end
  files.write(path, bytes)
end
