local commands = require "tests.release.lists.commands"
local experiments = require "tests.release.lists.experiments"
local json = require "dkjson"
local lfs = require "lfs"
local support = require "tests.support"
local survey = require "tests.release.survey"
local vagary = require "vagary"

-- Runs the command in a folder, with the words of a line as its arguments, and expects success.
local function run_in(dir, line)
  local command = support.command(table.unpack(survey.words(line)))
  local result = support.shell(("cd %s && %s"):format(support.quote(dir.path), command))
  assert(result.status == 0, ("`vagary %s` failed: %s"):format(line, result.err))
  return result.out
end

local function split_at_commas(text)
  return survey.words((text:gsub(",", " ")))
end

describe("the released command", function()
  it("keeps its subcommands and their flags", function()
    local dir <close> = support.folder()
    for _, line in ipairs(commands.lines) do
      run_in(dir, line)
    end
    local record = json.decode(support.read(dir / "there/run.json"))
    survey.expect_none(survey.class("run.json", { fields = commands.run_json }, { record }))
    assert.equal(7, record.seed)
    assert.equal(1, record.jobs)
  end)

  it("keeps the defaults that its help gives", function()
    for _, default in ipairs(commands.defaults) do
      local help = support.vagary(default[1], "--help").out
      local about = assert(help:match("\n +" .. default[2]:gsub("%-", "%%-") .. " ([^\n]*)"), help)
      assert.matches("(" .. default[3], about, 1, true)
    end
  end)

  it("still lists every experiment", function()
    local listed = {}
    for name in ("\n" .. support.vagary("list").out):gmatch("\n(%S+)") do
      table.insert(listed, name)
    end
    survey.expect_none(survey.lacking(listed, table.concat(survey.keys(experiments), " ")))
  end)
end)

-- What a finished run lacks of the released columns, files and kept values.
local function lacking_in(folder, released)
  local gone = {}
  local function note(kind, names)
    for _, name in ipairs(names) do
      table.insert(gone, ("the %s %s"):format(kind, name))
    end
  end

  local text, first_cells = support.read(folder .. "/results.csv"), {}
  note("column", survey.lacking(split_at_commas(text:match("[^\r\n]*")), released.columns))
  for cell in text:gmatch("\n([^,\n]*)") do
    table.insert(first_cells, cell)
  end
  note("row", survey.lacking(first_cells, released.rows))
  for name, columns in pairs(released.tables or {}) do
    local header = support.read(folder .. "/" .. name):match("[^\r\n]*")
    note(name .. " column", survey.lacking(split_at_commas(header), columns))
  end
  note("kept value", survey.lacking(survey.keys(assert(vagary.open(folder)).kept), released.kept))
  for _, name in ipairs(survey.words(commands.files .. " " .. (released.files or ""))) do
    if not lfs.attributes(folder .. "/" .. name) then
      note("file", { name })
    end
  end
  return gone
end

for _, name in ipairs(survey.keys(experiments)) do
  local released = experiments[name]

  describe("the released experiment " .. name, function()
    it("keeps its parameters and their defaults", function()
      local help, declared = support.vagary("run", name, "--help"), {}
      assert(help.status == 0, help.err)
      for parameter in help.out:gmatch("\n  ([%w_]+=%S*)") do
        -- The variety benchmark runs all its problems, and later ones come after those released.
        table.insert(declared, name == "variety" and parameter:match("^.*,terrain") or parameter)
      end
      survey.expect_none(survey.lacking(declared, released.parameters))
    end)

    for _, parameter in ipairs(survey.keys(released.choices or {})) do
      it("keeps the choices of " .. parameter, function()
        local dir <close> = support.folder()
        local refusal = support.vagary("run", name, parameter .. "=?", "--out", dir / "out").err
        local offered = assert(refusal:match("expected one of (.-), got"), refusal)
        survey.expect_none(survey.lacking(split_at_commas(offered), released.choices[parameter]))
      end)
    end

    for i, run in ipairs(released.runs) do
      it("keeps the columns and files of small run " .. i, function()
        local dir <close> = support.folder()
        support.write(dir / "sketch.txt", "010\n111\n010\n")
        assert(vagary.levels.corpus())[1]:wall(30):save(dir / "broken.txt")
        run_in(dir, ("run %s %s --jobs 1 --out out"):format(name, run.given))
        survey.expect_none(lacking_in(dir / "out", run))
      end)
    end
  end)
end
