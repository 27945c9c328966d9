-- LuaFileSystem, without the global `lfs` that loading it makes. A host's own `require "lfs"` still
-- makes that global, and a host that forbids new globals is not troubled.
if package.loaded.lfs then
  return package.loaded.lfs
end

local before = rawget(_G, "lfs")
rawset(_G, "lfs", false)
local ok, lfs = pcall(require, "lfs")
rawset(_G, "lfs", before)
package.loaded.lfs = nil
return ok and lfs or error(lfs, 0)
