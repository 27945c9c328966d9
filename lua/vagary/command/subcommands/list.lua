-- vagary list
local scripts = require "vagary.command.scripts"

local list = { summary = "Describe the built-in experiments." }

function list.configure() end

---@return integer status
function list.run()
  for _, name in ipairs(scripts.names()) do
    local found = assert(scripts.describe(assert(scripts.load(name))))
    print(("%-19s %s"):format(name, found.described.summary or ""))
  end
  print("\n`vagary run NAME --help` lists an experiment's parameters.")
  return 0
end

return list
