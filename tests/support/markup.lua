-- Checks of XML and HTML with an independent parser.
local support = require "tests.support"

local markup = {}

-- Text that every writer must keep as text.
markup.awkward = [[<script>alert("é") & 'x'</script> =SUM(A1) 100%]]

function markup.available()
  return support.shell("command -v xmllint").status == 0
end

-- The value of an XPath expression over a file, which must be well-formed XML.
function markup.query(path, expression)
  local line = ("xmllint --nonet --xpath %s %s"):format(
    support.quote(expression),
    support.quote(path)
  )
  local result = support.shell(line)
  assert(result.status == 0, result.err)
  return (result.out:gsub("\n$", ""))
end

return markup
