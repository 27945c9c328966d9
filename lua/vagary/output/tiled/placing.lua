-- Chooses the names of a tileset's files, so that no other file is lost or changes its meaning.
local files = require "vagary.storage.files"
local json = require "vagary.storage.json"
local markup = require "vagary.output.markup"
local side_files = require "vagary.storage.side_files"

local placing = {}

--- Whether a map or a tileset without a checksum is one that we wrote. Ours have sorted fields,
--- and lack the version that Tiled adds.
---@param bytes string
---@return boolean
function placing.is_ours(bytes)
  local is_xml = bytes:find('^<%?xml[^\n]*\n<%a+ [bch][^\n]* tilewidth="%d+" version="1%.8"')
  local is_json = bytes:find('^{"[bch][^\n]*"type":"%a+","version":"1%.8"[^\n]*\n$')
  return (is_xml or is_json) ~= nil and not bytes:find("tiledversion", 1, true)
end

---@param source string the text of a map or a tileset
---@param name string a file's
---@return boolean
local function refers_to(source, name)
  local escaped, in_json = markup.escape(name), json.exact(markup.text(name)):match('"(.*)"')
  for _, form in ipairs { escaped, (escaped:gsub("&#39;", "'")), in_json } do
    if source:find('"' .. form .. '"', 1, true) or source:find("/" .. form .. '"', 1, true) then
      return true
    end
  end
  return false
end

--- Whether a map or a tileset in a folder, other than those being written, uses one of some files.
---@param folder string
---@param wanted { name: string }[]
---@param maps table<string, boolean> the names of the maps that are being written
---@return boolean
local function are_in_use(folder, wanted, maps)
  local rewritten = {}
  for _, file in ipairs(wanted) do
    rewritten[file.name] = true
  end
  for _, name in ipairs(files.list(folder) or {}) do
    local stays = name:lower():find("%.t[ms][xj]$") and not maps[name] and not rewritten[name]
    local source = stays and files.kind(folder .. name) == "file" and files.read(folder .. name)
    for _, file in ipairs(source and wanted or {}) do
      if
        refers_to(source --[[@as string]], file.name)
      then
        return true
      end
    end
  end
  return false
end

--- Writes a tileset's files and returns true, unless they would replace a file of the user's, or
--- change one that an earlier map still uses.
---@param folder string that ends in "/"
---@param wanted { name: string, bytes: string }[]
---@param maps table<string, boolean> the names of the maps that are being written
---@return boolean
function placing.try(folder, wanted, maps)
  local states, found = {}, {}
  for i, file in ipairs(wanted) do
    states[i] = side_files.state(folder .. file.name, file.bytes, placing.is_ours)
    found[states[i]] = true
  end
  if found.theirs or found.ours and are_in_use(folder, wanted, maps) then
    return false
  end
  for i, file in ipairs(wanted) do
    if states[i] ~= "same" then
      files.write(folder .. file.name, side_files.signed(file.bytes))
    end
  end
  return true
end

return placing
