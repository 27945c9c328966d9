-- The entries of earlier sittings: a text file of one entry a line, in which a line that starts
-- with a tab continues the entry before it. Each is added as it is entered, so a crash loses none.
local files = require "vagary.storage.files"

local history = {}

local KEPT = 1000

--- $XDG_STATE_HOME/vagary/history, or the same under ~/.local/state.
---@return string?
function history.path()
  local state, home = os.getenv("XDG_STATE_HOME") or "", os.getenv("HOME") or ""
  local folder = state:find("^/") and state or home ~= "" and home .. "/.local/state"
  return folder and folder .. "/vagary/history" or nil
end

---@param entry string
---@return string
local function encoded(entry)
  return entry:gsub("^%s+", ""):gsub("\n", "\n\t") .. "\n"
end

--- The latest entries, oldest first. A file that has grown to twice as many is cut down to them.
---@param path string
---@return string[]
function history.read(path)
  local entries, lines = {}, {}
  for line in (files.kind(path) == "file" and files.read(path) or ""):gmatch("[^\r\n]+") do
    local more = entries[1] and line:match("^\t(.*)")
    entries[#entries + (more and 0 or 1)] = more and entries[#entries] .. "\n" .. more or line
  end
  local latest = table.move(entries, math.max(#entries - KEPT, 0) + 1, #entries, 1, {})
  if #entries >= 2 * KEPT then
    for i, entry in ipairs(latest) do
      lines[i] = encoded(entry)
    end
    pcall(files.write, path, table.concat(lines)) -- `append` reports a file that cannot be written
  end
  return latest
end

--- Adds an entry, or raises an error that says why it cannot.
---@param path string
---@param entry string
function history.append(path, entry)
  files.make_folder(path:match("^(.*)/"))
  files.append(path, encoded(entry))
end

return history
