local json = require "vagary.storage.json"
local text = require "vagary.storage.text"

local function wide(source, unit)
  return (
    source:gsub(utf8.charpattern, function(character)
      return unit:pack(utf8.codepoint(character))
    end)
  )
end

describe("reading text", function()
  it("gives the same text however an editor saved it", function()
    for _, bytes in ipairs {
      "ab\né\n",
      "\239\187\191ab\r\né\r\n",
      "ab\ré\r",
      wide("\u{FEFF}ab\r\né\r\n", "<I2"),
      wide("\u{FEFF}ab\né\n", ">I2"),
      wide("ab\né\n", "<I2"),
      wide("\u{FEFF}ab\né\n", "<I4"),
    } do
      assert.equal("ab\né\n", text.decode(bytes, "f"))
    end
  end)

  it("names the line of what is not text, or not JSON", function()
    assert.matches("^f:2:1: not UTF%-8", select(2, text.decode("a\n\233\n", "f")))
    assert.matches("^f:2:6: not valid JSON", select(2, json.decode('{\n"a": }', "f")))
    assert.matches("nested more than 100", select(2, json.decode(("["):rep(1e5), "f")))
  end)
end)
