-- One run of a script: what the command was told, and the folder and journal once they are needed.
local context = require "vagary.util.context"
local errors = require "vagary.util.errors"
local files = require "vagary.storage.files"
local folder = require "vagary.experiment.folder"
local journal = require "vagary.runs.journal"
local lfs = require "vagary.storage.lfs"
local parameters = require "vagary.experiment.parameters"
local progress = require "vagary.util.progress"
local system = require "vagary.core.system"
local version = require "vagary.version"

---@class vagary.experiment.Session
---@field name string
---@field script? string its path
---@field words string[] the `key=value` arguments
---@field out? string
---@field resume? boolean
---@field edited? boolean
---@field describe? boolean whether to stop at the declaration, for `list` and `--help`
---@field declared table[]
---@field values table<string, any>
---@field timings table[]
---@field began number
---@field experiment? vagary.Experiment
---@field path? string the folder, once it is open
---@field has_no_folder? boolean whether it could not be opened for a search
---@field lock? file*
---@field book? vagary.runs.Journal
---@field script_checksum? integer
local Session = {}
Session.__index = Session

---@param fields table
---@return vagary.experiment.Session
function Session.new(fields)
  fields.words, fields.declared, fields.values = fields.words or {}, {}, {}
  fields.timings, fields.began, fields.seed = {}, system.clock(), context.seed
  return setmetatable(fields, Session)
end

--- An error that the command prints as one line, with no traceback.
local Refusal = {
  __tostring = function(refusal)
    return refusal.refusal
  end,
}

---@param message string
function Session.refuse(message)
  error(setmetatable({ refusal = message }, Refusal))
end

---@return vagary.experiment.Settings
function Session:settings()
  local contents, listed = {}, {}
  for _, one in ipairs(self.declared) do
    local value = self.values[one.name]
    contents[one.name] = one.type == "path" and type(value) == "string" and folder.checksum(value)
      or nil
    if one.type == "path" and type(value) == "table" then
      listed[one.name] = folder.checksum_all(value)
    end
  end
  return {
    name = self.name,
    seed = self.seed,
    script = self.script and folder.checksum(self.script) or 0,
    values = self.values,
    contents = contents,
    listed = listed,
  }
end

--- What may differ between two tries that share their work, and so change what functions hold.
---@return integer script its checksum
---@return string era the library's version and build, and the parameters that may be raised
---@return string lists those of them that are lists, and may gain items
function Session:era()
  self.script_checksum = self.script_checksum or self.script and folder.checksum(self.script) or 0
  local core = package.searchpath("vagary", package.cpath)
  local parts, lists = { version, core and lfs.attributes(core, "size") or 0 }, {}
  for _, one in ipairs(self.declared) do
    local value = self.values[one.name]
    if one.extends then
      table.insert(type(value) == "table" and lists or parts, parameters.show_exactly(value))
    end
  end
  return self.script_checksum, table.concat(parts, " "), table.concat(lists, " ")
end

-- Commands that start together, as the tasks of a cluster's job do, all try the same free name
-- first. One of them gets it each time round.
local MOST_RIVALS = 10000

--- Locks the folder that was given, or else one of our choice.
---@return string path
---@return string? problem
function Session:take_folder()
  local must_be_new = not self.out and not self.resume
  local path, problem, is_taken
  for _ = 1, MOST_RIVALS do
    path = self.out or folder.choose(self.name, self.resume)
    self.lock, problem, is_taken = folder.lock(path, self.resume, must_be_new)
    if not (is_taken and must_be_new) then
      break
    end
  end
  return path, problem
end

--- Locks the folder and checks it. Gives its path and its journal's bytes, or nil and a problem.
---@param settings vagary.experiment.Settings
---@return string? path
---@return string bytes_or_problem
function Session:claim(settings)
  local path, problem = self.path, nil
  if not self.lock then
    path, problem = self:take_folder()
  end
  problem = problem or folder.conflict(path, settings, self.declared, self.edited)
  local file = path .. "/checkpoint/journal.vagary"
  if problem or not files.kind(file) then
    return not problem and path or nil, problem or ""
  end
  local bytes, message = files.read(file, math.maxinteger - 1)
  return bytes and path, bytes or message --[[@as string]]
end

--- The folder, for a long search to record its work in. It is opened if it has not been, without
--- a word to the other MPI ranks. If that fails the script goes on, with a warning.
---@return string?
function Session:folder()
  if self.path or self.has_no_folder or not context.writes then
    return self.path
  end
  local settings = self:settings()
  local is_opened, problem = pcall(function()
    local path, refusal = self:claim(settings)
    folder.record(path or error(refusal, 0), settings)
    self.path = path
  end)
  if not is_opened then
    errors.pass_on_if_outside(problem)
    self:close()
    self.has_no_folder = true
    progress.warn("this script cannot be resumed: " .. tostring(problem))
  end
  return self.path
end

--- The journal. The first call opens the folder; under MPI the first rank does so for all.
---@return vagary.runs.Journal
function Session:journal()
  if not self.book then
    local settings, path, bytes = self:settings(), nil, ""
    if context.writes then
      path, bytes = self:claim(settings)
    end
    if context.ranks then
      path, bytes = context.ranks.share(path, bytes)
    end
    local book = path
      and journal.open(
        path .. "/checkpoint/journal.vagary",
        bytes,
        folder.stamps(settings, self.declared)
      )
    if not book or book.foreign then
      Session.refuse(
        book and ("cannot resume %s: its work was done with other parameters"):format(path) or bytes
      )
    end
    folder.record(path, settings)
    self.path, self.book = path, book
  end
  return self.book
end

--- Gives the folder up. If the script failed before it had done anything, nothing is left behind.
function Session:close()
  if self.lock then
    folder.tidy(self.path, not self.out)
    self.lock:close()
    self.lock = nil
    self.path = self.path and files.kind(self.path .. "/checkpoint") and self.path or nil
  end
end

return Session
