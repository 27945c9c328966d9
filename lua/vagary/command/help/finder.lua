-- Finds what a name or an everyday word refers to.
local catalogue = require "vagary.command.help.catalogue"
local tables = require "vagary.util.tables"
local topics = require "vagary.command.help.topics"

local finder = {}

--- A lower-case word without the ending of a plural. It need not be a real word, so long as the
--- singular and the plural give the same.
---@param word string
---@return string
local function singular(word)
  if word:find("..ies$") then
    return word:sub(1, -4) .. "y"
  elseif word:find("sses$") or word:find("[cs]hes$") or word:find("xes$") then
    return word:sub(1, -3)
  elseif word:find(".[^s]s$") then
    return word:sub(1, -2)
  end
  return word
end

--- The words of a text in lower case and in the singular, with one space between them.
---@param text string
---@return string
function finder.plain(text)
  local words = {}
  for word in text:lower():gmatch("%w+") do
    words[#words + 1] = singular(word)
  end
  return table.concat(words, " ")
end

--- The entry with a name, in which "vagary." may be left out and ":" and "." are alike.
---@param name string
---@return vagary.help.Entry?
function finder.entry(name)
  local all, wanted = catalogue.get().entries, name:gsub(":", ".")
  for _, kinds in ipairs { "module function value", "class alias" } do
    for _, entry in ipairs(all) do
      local title = entry.title:gsub(":", ".")
      if kinds:find(entry.kind) and (title == wanted or title == "vagary." .. wanted) then
        return entry
      end
    end
  end
end

--- A copy of a field, named with its class.
---@param class vagary.help.Entry
---@param field vagary.help.Item
---@return vagary.help.Item
local function in_full(class, field)
  return tables.merge(field, { name = class.title .. "." .. field.name })
end

--- The entry with a name, or else the field with one such as "SearchOptions.seed".
---@param name string
---@return vagary.help.Entry|vagary.help.Item|nil
function finder.target(name)
  local entry = finder.entry(name)
  local owner, key = name:match("^(.+)%.([^.]+)$")
  if entry or not owner then
    return entry
  end
  local class = finder.entry(owner)
  local field = class and catalogue.named(catalogue.fields(class), key)
  return class and field and in_full(class, field)
end

--- What the topic that has a word or a phrase points to.
---@param plain string as `finder.plain` gives it
---@return (vagary.help.Entry|vagary.help.Item)[]
local function of_topic(plain)
  local targets = {}
  for _, topic in ipairs(topics) do
    for word in topic.words:gmatch("[^,]+") do
      if finder.plain(word) == plain then
        for name in topic.see:gmatch("%S+") do
          targets[#targets + 1] = finder.target(name)
        end
        return targets
      end
    end
  end
  return targets
end

--- What the topics advise. A phrase that has no topic takes that of its first word that has one.
---@param query string
---@return (vagary.help.Entry|vagary.help.Item)[]
local function advice(query)
  local targets = of_topic(finder.plain(query))
  local is_phrase = query:find("%S%s+%S") ~= nil
  if targets[1] or not is_phrase then
    return targets
  end
  for word in finder.plain(query):gmatch("%S+") do
    targets = of_topic(word)
    if targets[1] then
      break
    end
  end
  return targets
end

---@class vagary.help.Matches
---@field advised (vagary.help.Entry|vagary.help.Item)[] what the word's topic points to
---@field named vagary.help.Entry[] the entries that have it as a name, whole names first
---@field fields vagary.help.Item[] the fields that have it as a name, or take it as a value
---@field mentions vagary.help.Entry[] the other entries whose title or text holds it
---@field field_mentions vagary.help.Item[] the other fields whose text holds it

--- Adds the fields of an entry that match.
---@param found vagary.help.Matches
---@param entry vagary.help.Entry
---@param plain string
local function match_fields(found, entry, plain)
  local as_value = '"' .. plain:gsub(" ", "_") .. 's?"'
  for _, field in ipairs(entry.fields) do
    if finder.plain(field.name) == plain or field.text:lower():find(as_value) then
      table.insert(found.fields, in_full(entry, field))
    elseif (" " .. finder.plain(field.text) .. " "):find(" " .. plain .. " ", 1, true) then
      table.insert(found.field_mentions, in_full(entry, field))
    end
  end
end

--- All that a word or a phrase may refer to, in any case, and singular or plural.
---@param query string
---@return vagary.help.Matches
function finder.matches(query)
  local plain, whole_names, last_names = finder.plain(query), {}, {}
  local found =
    { advised = advice(query), named = {}, fields = {}, mentions = {}, field_mentions = {} }
  if plain == "" then
    return found
  end
  for _, entry in ipairs(catalogue.get().entries) do
    local title = finder.plain(entry.title)
    local has_last_name = entry.kind ~= "class" and finder.plain(entry.name or "") == plain
    if title == plain or title == "vagary " .. plain then
      table.insert(entry.kind == "class" and last_names or whole_names, entry)
    elseif has_last_name then
      table.insert(last_names, entry)
    elseif (" " .. title .. " " .. finder.plain(entry.text)):find(" " .. plain, 1, true) then
      table.insert(found.mentions, entry)
    end
    match_fields(found, entry, plain)
  end
  found.named = tables.join { whole_names, last_names }
  return found
end

return finder
