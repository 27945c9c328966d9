-- make reference
local files = require "vagary.storage.files"
local reference = require "tests.support.reference"

for path, text in pairs(reference.files()) do
  files.write(path, text)
end
for _, path in ipairs(reference.leftovers()) do
  assert(os.remove(path))
end
for _, gap in ipairs(reference.gaps()) do
  io.stderr:write(gap, "\n")
end
