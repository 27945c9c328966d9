-- vagary help
local command = { summary = "Explain a name of the library, or look for a word." }

---@param parser table
function command.configure(parser)
  parser:argument("word", "Such as generate, search:run or parallel."):args("*")
end

---@param arguments table
---@return integer status
function command.run(arguments)
  require("vagary").help(table.concat(arguments.word, " "))
  return 0
end

return command
