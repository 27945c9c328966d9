-- Reads the `---` comments of a Lua file, each with the declaration below it.
local files = require "vagary.storage.files"

local comments = {}

--- A parameter, a result or a field.
---@class vagary.help.Item
---@field name string
---@field type string
---@field text string
---@field optional? boolean

--- A declaration, or a comment that stands alone.
---@class vagary.help.Block
---@field text string
---@field line integer of the declaration
---@field params vagary.help.Item[]
---@field returns vagary.help.Item[]
---@field fields vagary.help.Item[]
---@field type? string from `@type`, or what an alias stands for
---@field class? string
---@field parent? string
---@field alias? string
---@field owner? string the table that it is declared in
---@field name? string
---@field arguments? string[] if it declares a function
---@field method? boolean whether that takes `self`
---@field runtime? string the `__name` of a class

--- Splits a type from the words after it. A type may hold spaces: `fun(a: any): number`.
---@param text string
---@return string type
---@return string rest
local function split_type(text)
  local depth = 0
  for at, character in text:gmatch("()([%s%(%){}<>%[%]])") do
    if character:find("%S") then
      depth = depth + (character:find("[%({<%[]") and 1 or -1)
    elseif depth == 0 and not text:sub(at - 1, at + 1):find("^[:,|]") then
      return text:sub(1, at - 1), text:sub(at + 1)
    end
  end
  return text, ""
end

---@param text string "name type description"
---@return vagary.help.Item
local function named_item(text)
  local name, optional, rest = text:match("^([^%s?]*)(%??)%s*(.*)")
  local kind, words = split_type(rest)
  return { name = name, type = kind, text = words, optional = optional == "?" }
end

---@param items vagary.help.Item[]
---@param item vagary.help.Item
---@return vagary.help.Item
local function added(items, item)
  items[#items + 1] = item
  return item
end

-- Each gives what the lines that follow it continue, if that is not the block's own text.
---@type table<string, fun(block: vagary.help.Block, text: string): table?>
local TAGS = {
  param = function(block, text)
    return added(block.params, named_item(text))
  end,
  field = function(block, text)
    local scope = text:match("^(%a+) %S+ %S")
    local hidden = scope == "package" or scope == "private" or text:find("^_")
    return added(hidden and {} or block.fields, named_item(text))
  end,
  ["return"] = function(block, text)
    local kind, rest = split_type(text)
    local name, words = rest:match("^([%w_.]*)[%s#]*(.*)")
    return added(block.returns, { name = name, type = kind, text = words })
  end,
  class = function(block, text)
    block.class, block.parent = text:match("^[%w_.]+"), text:match("^[%w_.]+%s*:%s*([%w_.]+)")
  end,
  alias = function(block, text)
    block.alias, block.type = text:match("^(%S+)%s*(.*)")
  end,
  type = function(block, text)
    block.type = split_type(text)
  end,
}

--- Fills in what a line of code declares.
---@param block vagary.help.Block
---@param code string the line, and as many more as a function's arguments take
local function declare(block, code)
  local path, arguments = code:match("^%s*function ([%w_.:]+)(%b())")
  if not path then
    path, arguments = code:match("^%s*local function ([%w_]+)(%b())")
  end
  if not path then
    path = code:match("^%s*local ([%w_]+)") or code:match("^%s*([%w_.]+) =")
    arguments = code:match("^[^\n=]*= function(%b())") or code:match("^return function(%b())")
    block.runtime = code:match('^[^\n]*classes%.new%("([^"]+)') or code:match('__name = "([^"]+)')
  end
  if path then
    block.owner, block.name = path:match("^(.*)[.:]"), path:match("[%w_]*$")
    block.method = path:find(":") ~= nil
  end
  block.arguments = arguments and {}
  for name in (arguments or ""):gmatch("[%w_.]+") do
    table.insert(block.arguments, name)
  end
end

---@return vagary.help.Block
local function new_block()
  return { text = "", line = 0, params = {}, returns = {}, fields = {} }
end

---@class vagary.help.Source
---@field [integer] vagary.help.Block
---@field at table<integer, vagary.help.Block> by the line of the declaration
---@field returned? string the local that the file returns

--- Every commented declaration in a text, and every one that starts a line.
---@param text string
---@return vagary.help.Source
function comments.parse(text)
  local source, block, open, number = { at = {} }, nil, nil, 0
  for start, line in (text .. "\n"):gmatch("()([^\n]*)\n") do
    number = number + 1
    local words = not line:find("^%s*%-%-%-%-") and line:match("^%s*%-%-%- ?(.-)%s*$")
    if words then
      local tag, rest = words:match("^@(%w+)%s*(.*)")
      if not block or (tag == "class" or tag == "alias") and (block.class or block.alias) then
        block, open = added(source, new_block()), nil
      end
      if tag then
        open = TAGS[tag] and TAGS[tag](block, rest)
      else
        local target = open or block
        target.text = target.text .. (target.text == "" and "" or "\n") .. words
      end
    elseif block or line:find("^[%a_]") then
      block = block or added(source, new_block())
      declare(block, line:find("%($") and text:sub(start, start + 500) or line)
      block.line, source.at[number], block = number, block, nil
      source.returned = line:match("^return .-([%w_]+)%)?$") or source.returned
    end
  end
  return source
end

--- The comments of a file; none if it cannot be read.
---@param path string
---@return vagary.help.Source
function comments.read(path)
  return comments.parse(files.kind(path) == "file" and files.read(path, 1 << 24) or "")
end

return comments
