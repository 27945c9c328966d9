-- An experiment's folder: choosing it, locking it, and making sure that a resumed run may go on.
local check = require "vagary.util.check"
local files = require "vagary.storage.files"
local framed_file = require "vagary.storage.framed_file"
local lfs = require "vagary.storage.lfs"
local parameters = require "vagary.experiment.parameters"
local progress = require "vagary.util.progress"
local system = require "vagary.core.system"
local tables = require "vagary.util.tables"
local value_codec = require "vagary.storage.value_codec"

local folder = {}

local KIND, VERSION, SETTINGS = "settings", 1, "/checkpoint/settings.vagary"
local IN_USE = " is in use by another vagary command"

---@param path string
---@return boolean
local function is_used(path)
  return files.kind(path) ~= nil and #(files.list(path) or { path }) > 0
end

--- The folder to use when none is given: the first free one of out/NAME, out/NAME-2 and so on; or,
--- to resume, the last that is taken.
---@param name string
---@param resume? boolean
---@return string
function folder.choose(name, resume)
  local path, last = "out/" .. name, nil
  for number = 2, math.maxinteger do
    if not is_used(path) then
      break
    end
    path, last = ("out/%s-%d"):format(name, number), path
  end
  return resume and last or path
end

--- Why this command may not have a folder whose lock it has just tried, if it may not.
---@param path string
---@param resume? boolean
---@param state "locked"|"busy"|"unsupported"
---@param is_first boolean whether this command made the folder's checkpoint
---@return string?
local function objection(path, resume, state, is_first)
  if state == "busy" then
    return path .. IN_USE
  elseif not resume and files.kind(path .. SETTINGS) then
    return path .. " holds an earlier run; add --resume to go on with it, or give another --out"
  elseif not resume and state == "unsupported" and not is_first then
    return path
      .. " was opened by another vagary command; if that has ended add --resume, or else give "
      .. "another --out"
  end
end

--- Takes a folder for this process alone, until it ends or the file is closed. Where the file
--- system has no locks, a new folder goes to whichever command makes its checkpoint, and a resumed
--- one is taken on trust.
---@param path string
---@param resume? boolean
---@param must_be_new? boolean whether to leave it alone if another command has made its checkpoint
---@return file*? lock
---@return string? problem
---@return boolean? is_taken whether the problem is that another command came first
function folder.lock(path, resume, must_be_new)
  local ours = files.kind(path .. "/checkpoint/lock")
    or #(files.list(path .. "/checkpoint") or { path }) == 0 and #files.list(path) == 1
    or files.kind(path .. SETTINGS)
  if not ours and is_used(path) then
    return nil, path .. " is not empty; give another --out", true
  end
  files.make_folder(path)
  local is_first = lfs.mkdir(path .. "/checkpoint") ~= nil
  files.make_folder(path .. "/checkpoint") -- which gives the reason, if it is still not there
  if must_be_new and not is_first then
    return nil, path .. IN_USE, true
  end
  local lock, message = io.open(path .. "/checkpoint/lock", "a")
  if not lock then
    if is_first then
      os.remove(path .. "/checkpoint")
    end
    return nil, message
  end
  local state, reason = system.lock(lock)
  message = objection(path, resume, state, is_first)
  if message then
    lock:close()
    return nil, message, not is_first
  elseif state == "unsupported" and not is_first then
    local text = "%s cannot be locked (%s); see that no other vagary command is using it"
    progress.warn(text:format(path, reason))
  end
  return lock
end

--- A checksum of a file, or of the files directly inside a folder.
---@param path string
---@return integer
function folder.checksum(path)
  local sums = tables.map(files.list(path) or { "" }, function(name)
    local file = name == "" and path or path .. "/" .. name
    return name .. system.crc32(files.kind(file) == "file" and files.read(file) or "")
  end)
  return system.crc32(table.concat(sums, "\n"))
end

--- One checksum of several files or folders.
---@param paths string[]
---@return integer
function folder.checksum_all(paths)
  return system.crc32(table.concat(tables.map(paths, folder.checksum), "\n"))
end

--- All that the recorded work depends on.
---@class vagary.experiment.Settings
---@field name string
---@field seed integer
---@field script integer the checksum of the script
---@field values table<string, any>
---@field contents table<string, integer> the checksum of what each path parameter names
---@field listed? table<string, integer> the same for each list of paths. Older folders lack it, so
--- it is no part of the journal's stamp

--- Strings for the journal: one for what may never change, one for what lengthens searches.
---@param settings vagary.experiment.Settings
---@param declared table[]
---@return string stamp
---@return string lengths
function folder.stamps(settings, declared)
  local fixed, lengths = {}, {}
  for _, one in ipairs(declared) do
    local value = settings.contents[one.name] or settings.values[one.name]
    fixed[one.name] = not one.extends and parameters.show(value) or nil
    lengths[#lengths + 1] = one.extends == "searches" and parameters.show(value) or nil
  end
  local stamp = system.crc32(value_codec.encode { settings.name, settings.seed, fixed })
  return ("%x"):format(stamp), table.concat(lengths, " ")
end

--- Whether a parameter is a greater number than it was, or a list that has lost no item.
---@param old any
---@param new any
---@return boolean
local function has_grown(old, new)
  if type(old) == "table" and type(new) == "table" then
    return #tables.distinct(tables.join { new, old }) == #tables.distinct(new)
  end
  return type(old) == "number" and type(new) == "number" and new > old
end

--- What forbids going on from work done under the settings `before`, if anything does.
---@param before vagary.experiment.Settings
---@param now vagary.experiment.Settings
---@param declared table[]
---@param edited? boolean whether the user vouches for an edited script
---@return string?
local function difference(before, now, declared, edited)
  if before.name ~= now.name then
    return ("it holds a run of %s, not of %s"):format(before.name, now.name)
  elseif before.seed ~= now.seed then
    return ("--seed was %s and is now %s"):format(before.seed, now.seed)
  end
  for _, one in ipairs(declared) do
    local old, new = before.values[one.name], now.values[one.name]
    local was, is = parameters.show_exactly(old), parameters.show_exactly(new)
    local raised = one.extends and has_grown(old, new)
    local changed = before.contents[one.name] ~= now.contents[one.name]
      or type(before.listed) == "table" and before.listed[one.name] ~= now.listed[one.name]
    if changed and was == is then
      return ("%s: what %s holds has changed"):format(one.name, is)
    elseif was ~= is and not raised then
      local hint = one.extends and "; it may only be raised" or ""
      return ("%s was %s and is now %s%s"):format(
        one.name,
        was == "" and "not given" or was,
        is == "" and "not given" or is,
        hint
      )
    end
  end
  if before.script ~= now.script and not edited then
    return "the script has changed; if its finished work still holds, add --edited"
  end
end

local SHAPE = { "table", fields = { values = { "table" }, contents = { "table" } } }

--- Why the folder's work cannot be resumed under these settings, if it cannot.
---@param path string
---@param settings vagary.experiment.Settings
---@param declared table[]
---@param edited? boolean
---@return string?
function folder.conflict(path, settings, declared, edited)
  if files.kind(path .. SETTINGS) then
    local before, message = framed_file.read_checkpoint(path .. SETTINGS, KIND, VERSION)
    if message then -- the journal's own stamps still keep other settings out
      progress.say(message)
    end
    if before ~= nil and not pcall(check.value, before, "settings", SHAPE) then
      return ("cannot resume %s: %s does not hold a run's settings"):format(path, path .. SETTINGS)
    end
    local problem = before and difference(before, settings, declared, edited)
    return problem and ("cannot resume %s: %s"):format(path, problem)
  end
end

--- Notes the settings that the folder's work is done under.
---@param path string
---@param settings vagary.experiment.Settings
function folder.record(path, settings)
  framed_file.write_checkpoint(path .. SETTINGS, KIND, VERSION, settings)
end

--- Removes a folder's checkpoint if there is no work in it and nothing beside it.
---@param path? string
---@param is_chosen? boolean whether `folder.choose` gave the path, so that the folder may go too
function folder.tidy(path, is_chosen)
  local alone = path and #(files.list(path) or {}) == 1
  local has_work = alone
    and (
      files.kind(path .. "/checkpoint/journal.vagary") or files.kind(path .. "/checkpoint/searches")
    )
  if alone and not has_work then
    os.remove(path .. SETTINGS)
    os.remove(path .. SETTINGS .. ".previous")
    os.remove(path .. "/checkpoint/lock")
    os.remove(path .. "/checkpoint")
    if is_chosen then
      os.remove(path)
      os.remove((path:match("^(.*)/"))) -- which fails unless that is empty
    end
  end
end

return folder
