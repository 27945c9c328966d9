-- Tries README.md and every page of docs/ and docs/studies/, each in an empty folder of its own.
--
-- * The ```lua blocks run in order, as one script. A block whose first line is `-- NAME.lua` is
--   instead saved under that name, for the page to require or run; it is run in any case.
-- * Then the `vagary` lines of ```sh blocks run, if they are quick: `list`, `new`, `repl`, and
--   `run` of a custom_* example or of a script that the page has made.
-- * Every other `vagary` line, indented ones too, is checked without being run: its command, its
--   options, and its experiment's name, parameters and values. Paths need not exist. A usage line,
--   with [brackets] or bars, and NAMES in capitals, is passed over.
-- * Every relative link, anchor and picture must lead somewhere.
local files = require "vagary.storage.files"
local manual = require "tests.support.manual"
local support = require "tests.support"

local function pages_in(folder)
  local pages = {}
  for _, name in ipairs(files.list(folder)) do
    pages[#pages + 1] = name:find("%.md$") and folder .. "/" .. name or nil
  end
  return pages
end

describe("the manual", function()
  for _, folder in ipairs { ".", "docs", "docs/studies" } do
    for _, path in ipairs(pages_in(folder)) do
      it(path .. " has examples that work", function()
        assert.equal("", table.concat(manual.failures(path), "\n"))
      end)

      it(path .. " has links that lead somewhere", function()
        assert.equal("", table.concat(manual.broken_links(path), "\n"))
      end)
    end
  end

  it("has a reference whose links lead somewhere", function()
    for _, path in ipairs(pages_in("docs/reference")) do
      assert.equal("", table.concat(manual.broken_links(path), "\n"))
    end
  end)
end)

describe("the check of a page", function()
  local function problems(check, text)
    local dir <close> = support.folder()
    return table.concat(manual[check](support.write(dir / "page.md", text)), "\n")
  end

  it("shares one scope, and names the page's line", function()
    local text =
      "# A\n```lua\nlocal a = 1\n```\nwords\n```lua\nassert(a == 1)\nerror('here')\n```\n"
    assert.matches("page.md:8: here", problems("failures", text))
    assert.matches(
      "page.md:3: saved",
      problems("failures", "```lua\n-- a.lua\nerror('saved')\n```")
    )
  end)

  it("finds a wrong experiment, parameter, value, option or command", function()
    for line, expected in pairs {
      ["vagary run sketchs"] = "no experiment is called",
      ["vagary run sketches run=2"] = '"run"',
      ["build/vagary run sketches runs=0 # none"] = "at least 1",
      ["mpirun -n 2 vagary run sketches --job 2"] = "unknown option",
      ["vagary run custom_domain generations=x"] = "generations",
      ["vagary serve --prot 80"] = "unknown command or option",
      ["vagary lst"] = "unknown command",
    } do
      assert.matches(expected, problems("failures", "```sh\n" .. line .. "\n```"), 1, true)
    end
    assert.matches("at least 1", problems("failures", "    vagary run sketches runs=0"))
    assert.equal(
      "",
      problems("failures", "    vagary run levels corpus='my levels' --seed 2 > log")
    )
  end)

  it("finds a missing file, picture or anchor", function()
    local text =
      "# A b\n[ok](#a-b) [x](gone.md) ![y](gone.png) [z](page.md#c) [w](https://a.example)"
    local found = problems("broken_links", text):gsub("[^\n]*is at ", "")
    assert.equal("gone.md\ngone.png\npage.md#c", found)
  end)
end)
