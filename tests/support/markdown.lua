-- As much of Markdown as checking the manual takes.
local markdown = {}

-- The anchor that GitHub gives a heading.
function markdown.anchor(heading)
  return (heading:lower():gsub("[^%w\128-\255 _-]", ""):gsub(" ", "-"))
end

local function add_links(links, line, number)
  local words = line:gsub("`[^`]*`", "")
  for _, pattern in ipairs { "%]%(([^)%s]+)", '<img[^>]* src="([^"]+)' } do
    for target in words:gmatch(pattern) do
      links[#links + 1] = { target = target, line = number }
    end
  end
end

-- A page's `blocks` ({ language, line, text }), `links` ({ target, line }) and set of `anchors`. A
-- line that is indented by four spaces is a block of its own, with no language.
function markdown.parse(text)
  local page, block, number = { blocks = {}, links = {}, anchors = {} }, nil, 0
  for line in (text .. "\n"):gmatch("([^\n]*)\n") do
    number = number + 1
    local language, heading = line:match("^%s*```(%w*)"), line:match("^#+ (.*)")
    if language then
      block = not block and { language = language, line = number + 1, text = "" } or nil
      page.blocks[#page.blocks + 1] = block
    elseif block then
      block.text = block.text .. line .. "\n"
    elseif heading then
      page.anchors[markdown.anchor(heading)] = true
    else
      add_links(page.links, line, number)
      if line:find("^    ") then
        page.blocks[#page.blocks + 1] = { language = "", line = number, text = line .. "\n" }
      end
    end
  end
  return page
end

return markdown
