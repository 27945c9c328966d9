local check = require "vagary.util.check"
local classes = require "vagary.util.classes"
local errors = require "vagary.util.errors"
local framed_file = require "vagary.storage.framed_file"

--- Exact files of any value but a function: numbers, strings, tables with shared parts and cycles,
--- genomes, individuals, networks. A file has a version and a checksum, and loading runs no code.
local store = {}

local KIND, VERSION = "value", 1

--- Writes a value to a file.
---@param path string
---@param value any
function store.save(path, value)
  framed_file.write(path, KIND, VERSION, check.value(value, "value", "any"))
end

--- Reads a value that `store.save` wrote.
---@param path string
---@return any value
---@return string? message why the file could not be read
function store.load(path)
  local value, message = framed_file.read(path, KIND, VERSION)
  return value, value == nil and tostring(message) or nil
end

--- Names a metatable of your own, so that tables keep it in files and when they come back from a
--- worker. Register it before saving or loading.
---@generic T: table
---@param name string
---@param metatable T
---@return T metatable
function store.register(name, metatable)
  if check.value(name, "name", "string"):find("^vagary%.") then
    errors.expected("name", 'a name that does not start with "vagary."', name)
  end
  return classes.register(name, check.value(metatable, "metatable", "table"))
end

return store
