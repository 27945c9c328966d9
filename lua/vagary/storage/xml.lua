-- XML as a tree of tables, by way of Expat.
local text_faults = require "vagary.storage.text_faults"

local xml = {}

local MAX_DEPTH = 100

--- An element. Its children are its items.
---@class vagary.storage.Element
---@field [integer] vagary.storage.Element
---@field name string
---@field attributes table<string, string>
---@field text string[] the pieces of text directly inside it

--- The root element of a text.
---@param source string as `text.decode` gives it
---@param name string what to call the source in a message
---@return vagary.storage.Element? root
---@return string? message
function xml.parse(source, name)
  local has_expat, lxp = pcall(require, "lxp")
  if not has_expat then
    return nil, name .. ": reading XML needs LuaExpat (Debian's lua-expat, or the rock luaexpat)"
  end
  local open, refusal = { { text = {} } }, nil
  local function refuse(parser, problem)
    refusal = problem
    parser:stop()
  end
  local parser = lxp.new {
    StartElement = function(parser, tag, attributes)
      local child = { name = tag, attributes = attributes, text = {} }
      table.insert(open[#open], child)
      table.insert(open, child)
      if #open > MAX_DEPTH then
        refuse(parser, ("elements are nested more than %d deep"):format(MAX_DEPTH))
      end
    end,
    EndElement = function()
      table.remove(open)
    end,
    CharacterData = function(_, piece)
      table.insert(open[#open].text, piece)
    end,
    -- LuaExpat 1.3 has no callback for the declaration itself.
    StartDoctypeDecl = function(parser)
      if source:find("<!ENTITY", 1, true) then
        refuse(parser, "it declares an entity, and those are not read")
      end
    end,
  }
  parser:setencoding("UTF-8") -- whatever the text says that it was before it was decoded
  local is_sound, problem, line, column = parser:parse(source)
  if is_sound then
    is_sound, problem, line, column = parser:parse()
  end
  if not is_sound then
    return nil, text_faults.at(name, line, column, "not XML: " .. (refusal or problem))
  end
  parser:close()
  return open[1][1]
end

return xml
