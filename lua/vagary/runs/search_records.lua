-- The files in which long searches record their work for `--resume`. The script has a folder of
-- them under checkpoint/searches, and so has each run until its result is in the journal. A search
-- has one file, a series of entries whose bodies are only bytes here.
--
-- If a run's searches may be lengthened later, their last entries go into the journal with its
-- result, and serve in place of files when it is done again.
local Calls = require "vagary.runs.calls"
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local framed_file = require "vagary.storage.framed_file"
local progress = require "vagary.util.progress"
local system = require "vagary.core.system"
local value_codec = require "vagary.storage.value_codec"

local KIND, VERSION, HEAD = "search record", 2, "<c1s4s4"

---@class vagary.runs.SearchEntry
---@field kind string a letter
---@field body string
---@field identity? string that of the search; version 1 has none
---@field probes? string genomes to judge again, and their verdicts

---@alias vagary.runs.Produce fun(add: fun(entry: vagary.runs.SearchEntry))

---@class vagary.runs.SearchRecords
---@field ends? table<string, vagary.runs.SearchEntry[]> by file name, if they are to be kept
---@field private owner string the script or the run whose searches these are
---@field private calls table<string, vagary.runs.Calls> by the kind of search
---@field private earlier table<string|integer, any> the entries of an earlier try, by file name;
--- and in order, the ends that version 1 of the journal kept
---@field private is_broken? boolean whether a write has failed
local SearchRecords = {}
SearchRecords.__index = SearchRecords

---@param owner string
---@param ends? string what the journal has of the run's searches, or "", if they may be lengthened
---@return vagary.runs.SearchRecords
function SearchRecords.new(owner, ends)
  local records = { owner = owner, calls = {}, ends = ends and {} }
  records.earlier = ends and ends ~= "" and value_codec.decode(ends) or {}
  return setmetatable(records, SearchRecords)
end

--- The folder of these files, once the script has a folder.
---@private
---@return string?
function SearchRecords:folder()
  local path = context.session.path
  local halves = { system.crc32(self.owner), system.crc32(self.owner:reverse()) }
  return path and ("%s/checkpoint/searches/%08x%08x"):format(path, table.unpack(halves))
end

--- The entries in a file, up to any damage.
---@param path string
---@return vagary.runs.SearchEntry[]
local function read_entries(path)
  local bytes, at, entries = files.read(path, math.maxinteger - 1) or "", 1, {}
  while at <= #bytes do
    local body, after, version = framed_file.unframe(bytes, at, KIND, VERSION)
    if not body then
      progress.say(("%s: %s; keeping its %d good records"):format(path, after, #entries))
      files.write(path, bytes:sub(1, at - 1))
      break
    end
    local entry, start = { kind = body:sub(1, 1) }, 2
    if version > 1 then
      entry.kind, entry.identity, entry.probes, start = HEAD:unpack(body)
    end
    entry.body = body:sub(start)
    entries[#entries + 1], at = entry, after
  end
  return entries
end

--- The calls of a kind, with those that an earlier try recorded.
---@private
---@param kind string
---@return vagary.runs.Calls
function SearchRecords:calls_of(kind)
  if not self.calls[kind] then
    local folder, recorded = context.session.resume and self:folder(), {}
    for _, name in ipairs(folder and files.list(folder) or {}) do
      if name:find("^" .. kind .. "%-%d+%.vagary$") then
        self.earlier[name] = read_entries(folder .. "/" .. name)
      end
    end
    for name, entries in pairs(self.earlier) do
      local number = tonumber(tostring(name):match("^" .. kind .. "%-(%d+)"))
      if number then
        local is_released = entries[1] ~= nil and not entries[1].identity
        recorded[number] = not is_released and (entries[1] and entries[#entries].identity or "")
      end
    end
    self.calls[kind] = Calls.new(recorded)
  end
  return self.calls[kind]
end

--- The name of the file for a search, and the entries that an earlier try of it wrote.
---@param kind string
---@param identity vagary.runs.Identity
---@param doubt fun(last: vagary.runs.SearchEntry): string? gives a reason against a likely file
---@return string name
---@return vagary.runs.SearchEntry[]
function SearchRecords:claim(kind, identity, doubt)
  if context.session.resume then
    context.session:journal() -- which opens the folder, or refuses to resume in it
  end
  local function name_of(number)
    return ("%s-%d.vagary"):format(kind, number)
  end
  return Calls.agreed(function()
    local name = name_of(self:calls_of(kind):claim(identity, function(number)
      local entries = self.earlier[name_of(number)]
      return doubt(entries[#entries])
    end))
    local entries = self.earlier[name] or {}
    self.earlier[name] = nil
    return name, entries
  end)
end

--- Where version 1 of the journal has the next search end, if the search still has the same mark.
---@param mark_of fun(): string? gives none for a search whose end that version would not have kept
---@return table? saved
function SearchRecords:released_end(mark_of)
  local mark = self.earlier[1] ~= nil and mark_of()
  local earlier = mark and table.remove(self.earlier, 1)
  return earlier and earlier.mark == mark and value_codec.decode(earlier.saved) or nil
end

--- Keeps the last entries of a search for the journal, if it wants them.
---@param name string
---@param produce vagary.runs.Produce
function SearchRecords:keep_end(name, produce)
  if self.ends then
    local entries = {}
    produce(function(entry)
      entries[#entries + 1] = entry
    end)
    self.ends[name] = entries
  end
end

--- Adds entries to a file, or replaces all that the file holds with them. The search is worth more
--- than its record, so a failure is only a warning.
---@param name string
---@param produce vagary.runs.Produce
---@param replaces? boolean
function SearchRecords:write(name, produce, replaces)
  local path = context.writes and not self.is_broken and context.session:folder()
  if not path or not files.kind(path) then -- a rank on another machine may not have the folder
    return
  end
  path = self:folder() .. "/" .. name
  local temporary = path .. ".partial"
  local is_written, problem = pcall(function()
    files.make_folder(self:folder() --[[@as string]])
    os.remove(temporary)
    produce(function(entry)
      local body = HEAD:pack(entry.kind, entry.identity, entry.probes) .. entry.body
      files.append(replaces and temporary or path, framed_file.frame(KIND, VERSION, body))
    end)
    if replaces then
      assert(os.rename(temporary, path))
    end
  end)
  if not is_written then
    os.remove(temporary)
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
