-- Writes ZIP files whose members are stored as they are, which suits PNG files and short texts.
local system = require "vagary.core.system"

local zip = {}

-- The version that can read it, the flag for names in UTF-8, no compression, and 1 January 1980.
local COMMON = ("<I2I2I2I2I2"):pack(10, 0x800, 0, 0, 0x21)

--- The bytes of a ZIP file, of under 4 GB and 65,536 members.
---@param members { name: string, bytes: string }[]
---@return string
function zip.encode(members)
  local entries, index, offset = {}, {}, 0
  for i, member in ipairs(members) do
    local name, bytes = member.name, member.bytes
    local header = COMMON .. ("<I4I4I4I2I2"):pack(system.crc32(bytes), #bytes, #bytes, #name, 0)
    entries[i] = "PK\3\4" .. header .. name .. bytes
    index[i] = "PK\1\2\10\0" .. header .. ("<I2I2I2I4I4"):pack(0, 0, 0, 0, offset) .. name
    offset = offset + #entries[i]
  end
  local listed = table.concat(index)
  local ending = ("<I2I2I2I2I4I4I2"):pack(0, 0, #members, #members, #listed, offset, 0)
  return table.concat(entries) .. listed .. "PK\5\6" .. ending
end

return zip
