-- The vagary command. Each module in subcommands/ has `summary`, `configure` and `run`.
local argparse = require "argparse"
local context = require "vagary.util.context"
local converters = require "vagary.command.converters"
local version = require "vagary.version"

local NAMES = { "run", "list", "new", "repl", "explore", "serve", "help" }

local parser = argparse("vagary", "Searches for game content that is both valid and varied.")
parser:command_target("command"):help_max_width(100)
parser:flag("--version", "Show the version and exit."):action(function()
  print("vagary " .. version)
  os.exit(0)
end)

for _, name in ipairs(NAMES) do
  local command = require("vagary.command.subcommands." .. name)
  command.configure(parser:command(name, command.summary))
end

if #arg == 0 then
  print(parser:get_help())
  os.exit(2)
end

context.warns = true
local parsed, arguments = parser:pparse(converters.join_negatives(arg))
if not parsed then
  local flag = arg[1] == "run" and arguments:match("^unknown option '%-%-([%w_]+)'$")
  local hint = flag and (" (a script's parameter is written %s=VALUE)"):format(flag) or ""
  io.stderr:write("vagary: ", (arguments:gsub("\n", "; ")), hint, "\n")
  os.exit(2)
end
local status = require("vagary.command.subcommands." .. arguments.command).run(arguments)
io.stdout:flush()
require("vagary.runs.child").close_all()
os.exit(status or 0)
