std = "lua54"
max_line_length = 100
self = false
exclude_files = { "build", "out" }
files["tests"] = { std = "+busted" }
files["docs/love"] = { std = "luajit", globals = { "love" } }
-- Definitions for editors: the functions have arguments and no bodies.
files["lua/vagary/meta"] = { unused = false, unused_args = false, ignore = { "241" } }
