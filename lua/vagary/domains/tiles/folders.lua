-- Which files of a folder are maps or levels, and in what order.
local folders = {}

--- The endings of maps and levels in text.
folders.text_endings = { txt = true, lvl = true, level = true, map = true }

local DOCUMENTS =
  { "readme", "read me", "licen[cs]e", "copying", "notice", "credits", "authors", "changelog" }

--- Whether a file has one of some endings, and is no note such as a README.
---@param name string
---@param endings table<string, boolean>
---@return boolean
function folders.is_map(name, endings)
  for _, start in ipairs(DOCUMENTS) do
    if name:lower():find("%f[%a]" .. start) then
      return false
    end
  end
  return endings[name:lower():match("%.(%w+)$")] or false
end

--- Sorts names as a person would: "Level 2" before "Level 10".
---@param names string[]
function folders.sort(names)
  local keys = {}
  for _, name in ipairs(names) do
    keys[name] = name:gsub("%d+", function(digits)
      return ("0"):rep(12 - #digits) .. digits
    end) .. name
  end
  table.sort(names, function(a, b)
    return keys[a] < keys[b]
  end)
end

return folders
