-- Starts busted under the interpreter that runs this file; the packaged command may be Lua 5.1.
require "busted.runner" { standalone = false, output = "tests/support/summary.lua" }
