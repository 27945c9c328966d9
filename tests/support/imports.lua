-- Reads which source files use which others, for the checks of the layout.
local files = require "vagary.storage.files"
local tables = require "vagary.util.tables"

local imports = {}

-- The text of each file under a folder whose name matches a pattern, by its path from that folder.
function imports.sources(folder, pattern)
  local found = {}
  local function visit(relative)
    for _, name in ipairs(assert(files.list(folder .. "/" .. relative))) do
      local path = folder .. "/" .. relative .. name
      if files.kind(path) == "directory" then
        visit(relative .. name .. "/")
      elseif name:find(pattern) then
        found[relative .. name] = assert(files.read(path))
      end
    end
  end
  visit("")
  return found
end

-- The library's modules that a Lua text requires, without the "vagary." that starts their names.
-- `require "vagary"` itself gives "". A name that the code completes as it runs is left out.
function imports.required(text)
  local names = {}
  local code = text:gsub("%-%-[^\n]*", "")
  for name in code:gmatch("require[%s(,]*[\"']vagary([%w_.]*)[\"']") do
    if not name:find("%.$") then
      table.insert(names, name:sub(2))
    end
  end
  return names
end

-- The project's headers that a C text includes.
function imports.included(text)
  local paths = {}
  for path in text:gmatch('#include "([^"]+)"') do
    table.insert(paths, path)
  end
  return paths
end

-- For each C file, the other C files that define a function or a constant which it names. Includes
-- cannot show this, since several files may share one header. The copies of a function for each
-- instruction set are named by VG_KERNEL.
function imports.calls(sources)
  local defined_in, code_of = {}, {}
  for path, text in pairs(sources) do
    code_of[path] = text:gsub("/%*.-%*/", "")
    for line in code_of[path]:gmatch("\n(%a[^\n]*)") do
      local name = line:match("VG_KERNEL%((vg_[%w_]+)%)")
        or line:match("^[%w_ *]-(vg_[%w_]+)%(")
        or line:match("^const [%w_ *]-(vg_[%w_]+) =")
      if name and not line:find("^static") and not line:find("^VG_INLINE") then
        defined_in[name] = path
      end
    end
  end
  local graph = {}
  for path, code in pairs(code_of) do
    local used = {}
    for name in code:gmatch("vg_[%w_]+") do
      if defined_in[name] and defined_in[name] ~= path then
        used[defined_in[name]] = true
      end
    end
    graph[path] = tables.keys(used)
  end
  return graph
end

-- One circle in a graph, as "a -> b -> a", or nil if it has none. The graph maps each name to an
-- array of the names that it uses.
function imports.circle(graph)
  local cleared, trail, place_on_trail = {}, {}, {}
  local function visit(name)
    if place_on_trail[name] then
      return table.concat(trail, " -> ", place_on_trail[name]) .. " -> " .. name
    elseif cleared[name] then
      return nil
    end
    table.insert(trail, name)
    place_on_trail[name] = #trail
    for _, used in ipairs(graph[name] or {}) do
      local circle = visit(used)
      if circle then
        return circle
      end
    end
    table.remove(trail)
    place_on_trail[name], cleared[name] = nil, true
    return nil
  end
  for _, name in ipairs(tables.keys(graph)) do
    local circle = visit(name)
    if circle then
      return circle
    end
  end
  return nil
end

return imports
