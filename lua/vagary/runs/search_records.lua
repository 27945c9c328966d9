-- The files in which long searches record their work for `--resume`. The script has a folder of
-- them under checkpoint/searches, and so has each run until its result is in the journal. A search
-- has one file, a series of frames whose bodies are only bytes here.
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local framed_file = require "vagary.storage.framed_file"
local progress = require "vagary.util.progress"
local system = require "vagary.core.system"

local KIND, VERSION = "search record", 1

---@class vagary.runs.SearchRecords
---@field private owner string the script or the run whose searches these are
---@field private named table<string, integer> how many files each kind of search has had
---@field private is_broken? boolean whether a write has failed
local SearchRecords = {}
SearchRecords.__index = SearchRecords

---@param owner string
---@return vagary.runs.SearchRecords
function SearchRecords.new(owner)
  return setmetatable({ owner = owner, named = {} }, SearchRecords)
end

--- The folder of these files, once the script has a folder.
---@private
---@return string?
function SearchRecords:folder()
  local path = context.session.path
  local halves = { system.crc32(self.owner), system.crc32(self.owner:reverse()) }
  return path and ("%s/checkpoint/searches/%08x%08x"):format(path, table.unpack(halves))
end

--- The name of the next file for a kind of search. A resumed script is given the same names.
---@param kind string
---@return string
function SearchRecords:next_name(kind)
  self.named[kind] = (self.named[kind] or 0) + 1
  return ("%s-%d.vagary"):format(kind, self.named[kind])
end

--- The bodies in a file, up to any damage. There are none unless the script is being resumed. Under
--- MPI the first rank reads them for all.
---@param name string
---@return string[]
function SearchRecords:read(name)
  if not context.session.resume then
    return {}
  end
  context.session:journal() -- which opens the folder, or refuses to resume in it
  local function read_bodies()
    local path = self:folder() .. "/" .. name
    local bytes, at, bodies = files.read(path, math.maxinteger - 1) or "", 1, {}
    while at <= #bytes do
      local body, after = framed_file.unframe(bytes, at, KIND, VERSION)
      if not body then
        progress.say(("%s: %s; keeping its %d good records"):format(path, after, #bodies))
        files.write(path, bytes:sub(1, at - 1))
        break
      end
      bodies[#bodies + 1], at = body, after
    end
    return bodies
  end
  if context.ranks and not context.in_run then
    return context.ranks.once("a search's record", read_bodies)
  end
  return read_bodies()
end

--- Adds a body to a file, or replaces all that the file holds with it. The search is worth more
--- than its record, so a failure is only a warning.
---@param name string
---@param body string
---@param replaces? boolean
function SearchRecords:write(name, body, replaces)
  local path = context.writes and not self.is_broken and context.session:folder()
  if not path or not files.kind(path) then -- a rank on another machine may not have the folder
    return
  end
  local is_written, problem = pcall(function()
    files.make_folder(self:folder())
    local write = replaces and files.write or files.append
    write(self:folder() .. "/" .. name, framed_file.frame(KIND, VERSION, body))
  end)
  if not is_written then
    errors.pass_on_if_outside(problem)
    self.is_broken = true
    progress.warn("a search's work cannot be recorded for --resume: " .. tostring(problem))
  end
end

--- Removes the files, once their work is no longer needed.
function SearchRecords:discard()
  local folder = context.writes and self:folder()
  if not folder or not files.kind(folder) then
    return
  end
  for _, name in ipairs(files.list(folder) or {}) do
    os.remove(folder .. "/" .. name)
  end
  os.remove(folder)
  if self.owner == "script" then
    os.remove((folder:match("^(.*)/")))
  end
end

return SearchRecords
