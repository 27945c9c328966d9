-- What the text of a cell stands for, and the apostrophe that keeps text from standing for more.
local cells = {}

local OTHER_MARK = { ["."] = ",", [","] = "." }
local WORDS = { ["true"] = true, ["false"] = false, inf = math.huge, ["-inf"] = -math.huge }

-- As they may be typeset in a number: no-break spaces, a minus and an apostrophe.
local TYPESET = { ["\u{A0}"] = " ", ["\u{202F}"] = " ", ["\u{2212}"] = "-", ["\u{2019}"] = "'" }

-- No number is spelt with more bytes than this.
local LONGEST = 400

--- The cell for a table with nothing in it.
cells.empty_table = "{}"

--- The number that a cell spells under a decimal mark, if it does. The other mark, a space or an
--- apostrophe may group its thousands. A code is no number: one that starts with a needless 0, or
--- has more digits than an integer holds.
---@param cell string
---@param mark string
---@return number?
function cells.number(cell, mark)
  cell = #cell <= LONGEST and cell:gsub("[\194\226][\128-\191]+", TYPESET) or ""
  local sign, digits, percent = cell:match("^([-+]?)([%d.,].-) ?(%%?)$")
  if not digits or digits:find("^0%d") then
    return nil
  end
  local whole, rest = digits:match("^([%d '" .. OTHER_MARK[mark] .. "]*)(.*)$")
  local fraction, exponent = rest:match("^%" .. mark .. "(%d*)(.*)$")
  exponent = exponent or rest
  local is_whole = not whole:find("%D") or whole:gsub("%D%d%d%d", "g"):find("^[1-9]%d?%d?g+$")
  if not is_whole or exponent ~= "" and not exponent:find("^[eE][-+]?%d+$") then
    return nil
  end
  local number =
    tonumber(sign .. whole:gsub("%D", "") .. (fraction and "." .. fraction or "") .. exponent)
  if rest == "" and math.type(number) == "float" then
    return nil
  end
  return number and percent ~= "" and number / 100 or number
end

--- Whether we or a spreadsheet could take a text for a formula, a number, a date or a boolean,
--- once it had lost any apostrophes in front.
---@param text string
---@return boolean
local function is_mistakable(text)
  text = text:match("^'*(.*)")
  return WORDS[text:lower()] ~= nil
    or text == cells.empty_table
    or text:find("^ *[-+=@\t\r\n]") ~= nil
    or text:find("^[$(]?%d[-%d .,:/%%)]*$") ~= nil
    or (cells.number(text, ".") or cells.number(text, ",")) ~= nil
end

--- The cell for a text.
---@param text string
---@return string
function cells.guarded(text)
  return is_mistakable(text) and "'" .. text or text
end

--- The text of a cell, without the apostrophe that `cells.guarded` puts in front.
---@param cell string
---@return string
function cells.unguarded(cell)
  return cell:find("^'") and is_mistakable(cell) and cell:sub(2) or cell
end

--- What a cell that is not empty holds.
---@param cell string
---@param mark? string the decimal mark, if it is known
---@return any value
---@return number? other what it would be under a decimal comma, if that is another number
function cells.value(cell, mark)
  local word = WORDS[cell:lower()]
  if word ~= nil then
    return word
  elseif cell == cells.empty_table then
    return {}
  end
  local number, other = cells.number(cell, mark or "."), not mark and cells.number(cell, ",") or nil
  return number or other or cells.unguarded(cell), number and other ~= number and other or nil
end

return cells
